package ual.codegen.allocate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;

/**
 * Proves an allocation right. It runs the back end's instructions and the allocated steps side by side on symbolic
 * values, to a fixed point, and requires every operand, argument and result to be where the step takes it from. It
 * trusts nothing of the allocator's: liveness serves only to forget, which can never hide a fault.
 */
final class Checker {
    private final Body body;
    private final Ints[] liveOut;
    private final List<List<Rewriter.Traced>> traces;
    private final Map<MachineFunction, Convention> conventions;
    private final Convention own;
    private final RegisterSet owned;
    private final BitSet returning;
    private final Deque<Integer> saved = new ArrayDeque<>();
    private Holdings state = new Holdings(new HashMap<>());
    private int block;

    Checker(
            Body body,
            Ints[] liveOut,
            List<List<Rewriter.Traced>> traces,
            Map<MachineFunction, Convention> conventions,
            RegisterSet owned) {
        this.body = body;
        this.liveOut = liveOut;
        this.traces = traces;
        this.conventions = conventions;
        this.owned = owned;
        own = Objects.requireNonNull(conventions.get(body.function));
        returning = body.returningBlocks();
    }

    /** Throws {@link IllegalStateException} at the first fault. */
    void check() {
        Holdings[] entries = new Holdings[traces.size()];
        own.parameters()
                .forEach((index, location) -> state.set(
                        location, state.valueOf(body.function.parameters().get(index))));
        entries[0] = state;
        BitSet pending = new BitSet();
        pending.set(0);
        while (!pending.isEmpty()) {
            block = pending.nextSetBit(block) >= 0 ? pending.nextSetBit(block) : pending.nextSetBit(0);
            pending.clear(block);
            state = entries[block].meet(entries[block]);
            if (!runBlock()) {
                continue;
            }
            Set<Object> live = new HashSet<>();
            for (int i = 0; i < liveOut[block].size(); i++) {
                live.add(new Virtual(liveOut[block].get(i)));
            }
            state.forget(holder -> holder instanceof Virtual && !live.contains(holder));
            for (int i = 0; i < body.successors[block].size(); i++) {
                int successor = body.successors[block].get(i);
                Holdings before = entries[successor];
                entries[successor] = (before == null ? state : before).meet(state);
                if (before == null || !before.saysTheSameAs(entries[successor])) {
                    pending.set(successor);
                }
            }
        }
    }

    /** Says whether control may reach the block's end. */
    private boolean runBlock() {
        List<MachineInstruction> instructions =
                body.function.blocks().get(block).instructions();
        List<Rewriter.Traced> trace = traces.get(block);
        int next = 0;
        while (next < trace.size() && trace.get(next).origin() < 0) {
            runCopies(trace.get(next++).step());
        }
        for (int index = 0; index < instructions.size(); index++) {
            MachineInstruction instruction = instructions.get(index);
            boolean isDone = false;
            for (; next < trace.size() && trace.get(next).origin() == index; next++) {
                Step step = trace.get(next).step();
                if (step instanceof Step.Perform perform) {
                    runOperation((MachineInstruction.Perform) instruction, perform);
                } else if (step instanceof Step.Call && !runCall((MachineInstruction.Call) instruction)) {
                    saved.clear();
                    return false;
                } else if (step instanceof Step.Return) {
                    List<Source> results = ((MachineInstruction.Return) instruction).results();
                    for (int i = 0; i < results.size(); i++) {
                        requireIn(results.get(i), own.results().get(i));
                    }
                } else {
                    runCopies(step);
                }
                isDone |= step instanceof Step.Perform || step instanceof Step.Call || step instanceof Step.Return;
            }
            if (!isDone) {
                runWithoutStep(instruction);
            }
            require(saved.isEmpty(), "what was saved is not restored");
        }
        return true;
    }

    private void runWithoutStep(MachineInstruction instruction) {
        if (instruction instanceof MachineInstruction.Move move) {
            List<Integer> values = new ArrayList<>();
            move.sources().forEach(source -> values.add(state.valueOf(source)));
            for (int i = 0; i < values.size(); i++) {
                state.set(move.targets().get(i), values.get(i));
            }
            return;
        }
        require(
                instruction instanceof MachineInstruction.Perform perform
                        && !perform.operation().hasEffect(),
                "an effect is dropped");
        for (MachineOperand operand : ((MachineInstruction.Perform) instruction).operands()) {
            if (operand.role().writes()) {
                operand.parts().forEach(part -> state.set(part, state.newValue()));
            }
        }
    }

    private void runCopies(Step step) {
        if (step instanceof Step.Transfer transfer) {
            destroy(transfer.free());
            List<Integer> values = new ArrayList<>();
            transfer.copies().forEach(copy -> values.add(state.valueOf(copy.from())));
            Set<Location> targets = new HashSet<>();
            for (int i = 0; i < values.size(); i++) {
                Location to = transfer.copies().get(i).to();
                require(
                        targets.add(to)
                                && !(to instanceof Location.Register register
                                        && transfer.free().contains(register.number())),
                        "a target of a transfer is also used otherwise");
                write(to, values.get(i));
            }
        } else if (step instanceof Step.Save save) {
            save.locations().forEach(location -> saved.push(state.valueOf(location)));
        } else if (step instanceof Step.Restore restore) {
            for (int i = restore.locations().size() - 1; i >= 0; i--) {
                write(restore.locations().get(i), saved.pop());
            }
        }
    }

    private void runOperation(MachineInstruction.Perform instruction, Step.Perform step) {
        List<MachineOperand> operands = instruction.operands();
        for (int i = 0; i < operands.size(); i++) {
            MachineOperand operand = operands.get(i);
            Location location = step.operands().get(i);
            require(
                    location instanceof Location.Register register
                            ? operand.allowed().contains(register.number())
                            : operand.mayBeInMemory() && !(location instanceof Immediate),
                    "an operand is where it may not be");
            for (int half = 0;
                    operand.role() == MachineOperand.Role.EARLY_WRITE
                            && half < operand.parts().size();
                    half++) {
                write(above(location, half), state.newValue());
            }
        }
        for (int i = 0; i < operands.size(); i++) {
            List<Source> parts = operands.get(i).parts();
            for (int half = 0; operands.get(i).role().reads() && half < parts.size(); half++) {
                requireIn(parts.get(half), above(step.operands().get(i), half));
            }
        }
        destroy(instruction.clobbers());
        Set<Location> targets = new HashSet<>();
        for (int i = 0; i < operands.size(); i++) {
            List<Source> parts = operands.get(i).parts();
            for (int half = 0; operands.get(i).role().writes() && half < parts.size(); half++) {
                Location location = above(step.operands().get(i), half);
                require(targets.add(location), "two results share a register");
                define(parts.get(half), location);
            }
        }
    }

    /** Says whether the callee may give the results. */
    private boolean runCall(MachineInstruction.Call call) {
        Convention callee = Objects.requireNonNull(conventions.get(call.callee()));
        callee.parameters()
                .forEach((index, location) -> requireIn(call.arguments().get(index), location));
        destroy(callee.clobbers());
        state.forget(holder -> holder instanceof Location.StaticSlot slot && slot.index() < callee.staticSlots());
        if (callee.results().size() < call.results().size()) {
            return false;
        }
        callee.results().forEach(location -> write(location, state.newValue()));
        for (int i = 0; i < call.results().size(); i++) {
            state.set(call.results().get(i), state.valueOf(callee.results().get(i)));
        }
        return true;
    }

    private static Location above(Location location, int half) {
        return half == 0 ? location : new Location.Register(((Location.Register) location).number() + half);
    }

    private void define(Source register, Location location) {
        int value = state.newValue();
        state.set(register, value);
        write(location, value);
    }

    private void destroy(RegisterSet registers) {
        for (int register : registers.toList()) {
            write(new Location.Register(register), state.newValue());
        }
    }

    private void write(Location location, int value) {
        boolean isOwn = location instanceof Location.Register register
                ? owned.contains(register.number()) || !returning.get(block)
                : !(location instanceof Location.StaticSlot slot) || slot.index() < own.staticSlots();
        require(isOwn, "a write is outside the function's window");
        state.set(location, value);
    }

    private void requireIn(Source source, Location location) {
        if (state.valueOf(source) != state.valueOf(location)) {
            require(false, source + " is not in " + location);
        }
    }

    private void require(boolean condition, String fault) {
        if (!condition) {
            throw new IllegalStateException(
                    "bad allocation of " + body.function.name() + ", block " + block + ": " + fault);
        }
    }
}
