package ual.backend.armthumb;

import static ual.backend.armthumb.instruction.Registers.bit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.backend.armthumb.flow.BasicBlock;
import ual.backend.armthumb.flow.Code;
import ual.backend.armthumb.flow.Exit;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Inline;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.backend.armthumb.select.Selected;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.allocate.Copy;
import ual.codegen.allocate.Step;
import ual.codegen.assembly.Symbol;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;

/** Turns the allocator's steps into operations on real registers. */
final class Expansion {
    private final Map<MachineFunction, AllocatedFunction> functions = new HashMap<>();
    private final Map<MachineFunction, Symbol> symbols;
    private final int usable;
    private final DivisionRoutines divisions;
    private final Symbol exit;

    Expansion(
            List<AllocatedFunction> allocated,
            Map<MachineFunction, Symbol> symbols,
            RegisterFile file,
            DivisionRoutines divisions,
            Symbol exit) {
        allocated.forEach(function -> functions.put(function.function(), function));
        this.symbols = symbols;
        usable = mask(file.all());
        this.divisions = divisions;
        this.exit = exit;
    }

    static int mask(RegisterSet registers) {
        return (int) registers.first() & Registers.ALL;
    }

    private Symbol symbol(MachineFunction function) {
        return Objects.requireNonNull(symbols.get(function));
    }

    AllocatedFunction allocationOf(MachineFunction function) {
        return Objects.requireNonNull(functions.get(function));
    }

    Code expand(AllocatedFunction function) {
        int kept = mask(function.kept());
        int liveAtReturn = mask(function.results()) | (usable & ~mask(function.clobbers()) & ~kept);
        Code.Contract contract =
                new Code.Contract(liveAtReturn, mask(function.results()), kept, usable, function.isRecursive());
        Code code = new Code(symbol(function.function()), contract, function.stackSlots());
        Map<MachineBlock, BasicBlock> blocks = new HashMap<>();
        for (MachineBlock source : function.blocks().keySet()) {
            BasicBlock block = new BasicBlock(source.frequency());
            blocks.put(source, block);
            code.blocks().add(block);
        }
        List<Location> spareSlots = new ArrayList<>();
        function.blocks().forEach((source, steps) -> {
            List<BasicBlock> successors = new ArrayList<>();
            source.successors().forEach(successor -> successors.add(Objects.requireNonNull(blocks.get(successor))));
            new Writer(code, Objects.requireNonNull(blocks.get(source)), successors, spareSlots).write(steps);
        });
        return code;
    }

    /** Fills one block. */
    private final class Writer {
        private final Code code;
        private final BasicBlock block;
        private final List<BasicBlock> successors;
        /** Slots beyond the allocator's: the first turns cycles of copies, the others hold what cannot be pushed. */
        private final List<Location> spareSlots;

        private int pushed;

        Writer(Code code, BasicBlock block, List<BasicBlock> successors, List<Location> spareSlots) {
            this.code = code;
            this.block = block;
            this.successors = successors;
            this.spareSlots = spareSlots;
        }

        void write(List<Step> steps) {
            block.end(successors.isEmpty() ? Exit.UNREACHABLE : Exit.JUMP, successors);
            for (int i = 0; i < steps.size() && !(block.exit() instanceof Exit.Leave); i++) {
                Step step = steps.get(i);
                if (step instanceof Step.Perform perform) {
                    perform(perform);
                } else if (step instanceof Step.Transfer transfer) {
                    transfer(transfer);
                } else if (step instanceof Step.Save save) {
                    save(save.locations(), true, step);
                } else if (step instanceof Step.Restore restore) {
                    save(restore.locations(), false, step);
                } else if (step instanceof Step.Call call) {
                    call(call, i + 1 == steps.size() && successors.isEmpty());
                } else {
                    block.end(new Exit.Return(Plain.returnToCaller()), List.of());
                }
            }
        }

        private void perform(Step.Perform step) {
            if (step.operation() instanceof Selected.Template template) {
                template.code().forEach(plain -> add(plain, step));
            } else if (step.operation() instanceof Selected.Test test) {
                add(test.instruction(), step);
            } else if (step.operation() instanceof Selected.Text text) {
                inline(text, step);
            } else if (step.operation() instanceof Selected.Divide divide) {
                block.add(divisions.call(divide), step.place());
            } else if (step.operation() instanceof Selected.Fork fork) {
                block.end(new Exit.Fork(fork.condition()), successors);
            } else if (step.operation() instanceof Selected.Dispatch) {
                block.end(new Exit.Table(step.register(0)), successors);
            } else {
                block.end(new Exit.Leave(exit, bit(Selected.Stop.STATUS)), List.of());
            }
        }

        private void add(Plain template, Step.Perform step) {
            Plain plain = template.renamed(step::register);
            block.add(plain.form() == Form.CMP ? Plain.compare(plain.first(), plain.n()) : plain, step.place());
        }

        private void inline(Selected.Text text, Step.Perform step) {
            int inputs = 0;
            for (int i = 0; i < text.inputs().size(); i++) {
                inputs |= text.inputs().get(i) ? bit(step.register(i)) : 0;
            }
            int first = Inline.FIRST_VARIABLE;
            block.add(
                    text.code().renamed(each -> each < first ? each : step.register(each - first), inputs),
                    step.place());
            code.notePushed(text.code().pushedBytes());
        }

        private void call(Step.Call step, boolean isTheEnd) {
            AllocatedFunction callee = allocationOf(step.callee());
            Symbol target = symbol(step.callee());
            int arguments = mask(callee.arguments());
            if (isTheEnd && !callee.isRecursive()) {
                block.end(new Exit.Leave(target, arguments), List.of());
            } else {
                block.add(
                        new Operation.Call(
                                target, arguments, mask(callee.clobbers().union(callee.results()))),
                        step.place());
            }
        }

        private void transfer(Step.Transfer step) {
            int free = mask(step.free()) & usable;
            Location placeholder = new Location.Register(Registers.PC);
            for (Copy copy : Copy.inSequence(step.copies(), placeholder)) {
                Location to = copy.to().equals(placeholder) ? scratch(free) : copy.to();
                Location from = copy.from().equals(placeholder) ? scratch(free) : copy.from();
                block.add(new Operation.Relay(to, from, pushed), step.place());
            }
        }

        private Location scratch(int free) {
            return free == 0 ? spareSlot(0) : new Location.Register(Integer.numberOfTrailingZeros(free));
        }

        private Location spareSlot(int index) {
            while (spareSlots.size() <= index) {
                spareSlots.add(new Location.StackSlot(code.addSlot()));
            }
            return spareSlots.get(index);
        }

        /** Low registers are pushed, and all else goes to the frame. */
        private void save(List<Location> locations, boolean isSaving, Step step) {
            int low = 0;
            int others = 0;
            for (Location location : locations) {
                if (location instanceof Location.Register register && Registers.isLow(register.number())) {
                    low |= bit(register.number());
                } else {
                    others++;
                    Location slot = spareSlot(others);
                    Operation relay =
                            new Operation.Relay(isSaving ? slot : location, isSaving ? location : slot, pushed);
                    block.add(relay, step.place());
                }
            }
            if (low != 0) {
                block.add(Plain.immediate(isSaving ? Form.PUSH : Form.POP, low), step.place());
                pushed += (isSaving ? 4 : -4) * Integer.bitCount(low);
                code.notePushed(pushed);
            }
        }
    }
}
