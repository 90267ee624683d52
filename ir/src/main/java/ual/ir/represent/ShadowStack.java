package ual.ir.represent;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Rejection;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.Variable;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Liveness;
import ual.ir.graph.SsaConstruction;

/**
 * Keeps the references that functions hold where the collector can find and move them: on a stack that grows down from
 * the heap's end. No later pass or back end need know of it.
 *
 * <p>Each function that may collect takes the stack's top as a last parameter, so there is nothing to undo at a return.
 * A traced value that lives across a call which may collect has a slot below that top. It is stored there once, where it
 * is defined, and read again after each such call. The callee's top is the lowest slot that is live, and the dead slots
 * above that are cleared first, so the collector sees exactly the live references.
 *
 * <p>The heap always leaves {@link #reserve} bytes free below the top. That is enough for any chain of calls that does
 * not recurse, and a recursive function asks for it anew as it starts.
 */
final class ShadowStack {
    private static final String REGION = "roots";

    /** If more live across a call, as in a long list of records, each is read from its slot where it is used, and not after each call. */
    private static final int MOST_RELOADED = 12;

    /** A function's slots, and the values that are live across each of its calls that may collect. */
    private record Frame(
            Map<Value, Integer> slots,
            Map<Instruction, List<Value>> kept,
            Set<Value> storedAtOnce,
            Set<Value> crowded,
            int size) {}

    private final Output output;
    private final Set<Function> collecting;

    /** A value that lives across no calls but these is stored only on the way to one. */
    private final Set<Function> seldom;

    private final Map<Function, Frame> frames = new LinkedHashMap<>();
    private final int reserve;

    /** {@code descend} is among the {@code allocators}, and is what a recursive function calls. */
    ShadowStack(Output output, Collection<Function> allocators, Set<Function> seldom, Function descend) {
        this.output = output;
        this.seldom = seldom;
        collecting = new HashSet<>(allocators);
        CallGraph callGraph = new CallGraph(output.program);
        Map<Function, Integer> depths = new HashMap<>();
        for (List<Function> component : callGraph.components()) {
            List<Function> callees = component.stream()
                    .flatMap(function -> callGraph.callees(function).stream())
                    .toList();
            if (callees.stream().noneMatch(collecting::contains)) {
                continue;
            }
            collecting.addAll(component);
            boolean recurses = callGraph.isRecursive(component.get(0));
            int largest = 0;
            for (Function function : component) {
                markParameters(function);
                Frame frame = plan(function);
                if (recurses && frame.size() > 0) {
                    function.entry().instructions().add(0, new Instruction(Op.CALL, descend, List.of(), Place.NOWHERE));
                    frame = plan(function);
                }
                frames.put(function, frame);
                largest = Math.max(largest, frame.size());
            }
            int below = callees.stream()
                    .mapToInt(callee -> depths.getOrDefault(callee, 0))
                    .max()
                    .orElse(0);
            // The next function of a cycle fills its frame before it asks for more.
            int depth = (largest * (recurses ? 2 : 1)) + below;
            component.forEach(function -> depths.put(function, depth));
        }
        for (Function handler : output.program.handlers().values()) {
            if (collecting.contains(handler)) {
                throw new Rejection(
                        handler.entry().terminator().place(),
                        "an interrupt handler would need the heap",
                        List.of("hint: give each stack that a handler pushes on a small, constant limit"));
            }
        }
        reserve = depths.getOrDefault(output.program.entry(), 0) * output.machine.pointerBytes();
    }

    int reserve() {
        return reserve;
    }

    void install(Constant.Address heapEnd) {
        frames.forEach((function, frame) -> {
            boolean isEntry = function.equals(output.program.entry());
            rewrite(function, frame, isEntry ? heapEnd : function.entry().addParameter(Type.I32, REGION));
        });
    }

    /** A block's parameter is traced if any of its arguments is. */
    private void markParameters(Function function) {
        boolean changed = true;
        while (changed) {
            changed = false;
            for (Block block : function.blocks()) {
                for (Edge edge : block.edges()) {
                    for (int i = 0; i < edge.arguments().size(); i++) {
                        if (edge.arguments().get(i) instanceof Value value && output.traced.contains(value)) {
                            changed |=
                                    output.traced.add(edge.target().parameters().get(i));
                        }
                    }
                }
            }
        }
    }

    private boolean mayCollect(Instruction instruction) {
        return instruction.op() == Op.CALL && collecting.contains(instruction.callee());
    }

    private Frame plan(Function function) {
        FlowGraph graph = new FlowGraph(function);
        Liveness liveness = new Liveness(graph, output.traced::contains);
        Map<Instruction, List<Value>> kept = new HashMap<>();
        Map<Value, List<Value>> neighbours = new HashMap<>();
        Set<Value> needSlots = new HashSet<>();
        Set<Value> storedAtOnce = new HashSet<>();
        Set<Value> crowded = new HashSet<>();
        for (Block block : graph.blocks()) {
            Set<Value> live = liveness.liveOut(block);
            for (int i = block.instructions().size() - 1; i >= 0; i--) {
                Instruction instruction = block.instructions().get(i);
                define(instruction.results(), live, neighbours);
                if (mayCollect(instruction)) {
                    kept.put(instruction, List.copyOf(live));
                    needSlots.addAll(live);
                    if (live.size() > MOST_RELOADED) {
                        crowded.addAll(live);
                    }
                    if (live.size() > MOST_RELOADED || !seldom.contains(instruction.callee())) {
                        storedAtOnce.addAll(live);
                    }
                }
                instruction.forEachUse(operand -> {
                    if (operand instanceof Value value && output.traced.contains(value)) {
                        live.add(value);
                    }
                });
            }
            define(block.parameters(), live, neighbours);
        }
        // In the order of definition, all that is live at a value's has its slot already.
        Map<Value, Integer> slots = new HashMap<>();
        int size = 0;
        for (Block block : graph.blocks()) {
            Set<Value> defined = new LinkedHashSet<>(block.parameters());
            block.instructions().forEach(instruction -> defined.addAll(instruction.results()));
            defined.retainAll(needSlots);
            for (Value value : defined) {
                int slot = slotsOf(neighbours.getOrDefault(value, List.of()), slots)
                        .nextClearBit(0);
                slots.put(value, slot);
                size = Math.max(size, slot + 1);
            }
        }
        return new Frame(slots, kept, storedAtOnce, crowded, size);
    }

    private static void define(List<Value> values, Set<Value> live, Map<Value, List<Value>> neighbours) {
        for (Value value : values) {
            if (live.contains(value)) {
                neighbours.put(value, new ArrayList<>(live));
            }
        }
        values.forEach(live::remove);
    }

    private static BitSet slotsOf(List<Value> values, Map<Value, Integer> slots) {
        BitSet taken = new BitSet();
        for (Value value : values) {
            Integer slot = slots.get(value);
            if (slot != null) {
                taken.set(slot);
            }
        }
        return taken;
    }

    private void rewrite(Function function, Frame frame, Operand top) {
        Map<Operand, Variable> current = new HashMap<>();
        frame.slots().keySet().forEach(value -> current.put(value, new Variable(value.name(), Type.I32)));
        int pointer = output.machine.pointerBytes();
        Operand base = top;
        for (Block block : List.copyOf(function.blocks())) {
            List<Instruction> instructions = block.takeInstructions();
            Emitter out = new Emitter(output, function, block);
            if (block.equals(function.entry())) {
                base = out.address(top, Constant.of(-frame.size() * pointer));
            }
            BitSet cleared = new BitSet();
            save(out, block.parameters(), frame, base, current, cleared);
            for (Instruction instruction : instructions) {
                out.builder.setPlace(instruction.place());
                Operand bottom = base;
                instruction.replaceUses(operand ->
                        operand instanceof Value value && frame.crowded().contains(value)
                                ? reload(out, frame, bottom, value)
                                : current.containsKey(operand) ? out.builder.read(current.get(operand)) : operand);
                List<Value> kept = frame.kept().get(instruction);
                if (kept != null) {
                    for (Value value : kept) {
                        if (!frame.storedAtOnce().contains(value)) {
                            int slot = Objects.requireNonNull(frame.slots().get(value));
                            out.store(
                                    access(frame, slot),
                                    base,
                                    Constant.ZERO,
                                    out.builder.read(Objects.requireNonNull(current.get(value))),
                                    0);
                            cleared.clear(slot);
                        }
                    }
                    BitSet live = slotsOf(kept, frame.slots());
                    for (int slot = 0; slot < live.length(); slot++) {
                        if (!live.get(slot) && !cleared.get(slot)) {
                            out.store(access(frame, slot), base, Constant.ZERO, Constant.ZERO, 0);
                            cleared.set(slot);
                        }
                    }
                    // The callee takes over what lies below.
                    cleared.clear(live.length(), frame.size());
                    instruction
                            .operands()
                            .add(out.address(base, Constant.of((frame.size() - live.length()) * pointer)));
                }
                out.builder.append(instruction);
                for (Value value : kept == null ? List.<Value>of() : kept) {
                    if (!frame.crowded().contains(value)) {
                        out.builder.assign(Objects.requireNonNull(current.get(value)), reload(out, frame, base, value));
                    }
                }
                save(out, instruction.results(), frame, base, current, cleared);
            }
        }
        SsaConstruction.run(function);
    }

    private Operand reload(Emitter out, Frame frame, Operand base, Value value) {
        return out.load(access(frame, Objects.requireNonNull(frame.slots().get(value))), base, Constant.ZERO);
    }

    private void save(
            Emitter out,
            List<Value> values,
            Frame frame,
            Operand base,
            Map<Operand, Variable> current,
            BitSet cleared) {
        for (Value value : values) {
            Integer slot = frame.slots().get(value);
            if (slot != null) {
                out.builder.assign(Objects.requireNonNull(current.get(value)), value);
            }
            if (slot != null && frame.storedAtOnce().contains(value)) {
                out.store(access(frame, slot), base, Constant.ZERO, value, 0);
                cleared.clear(slot);
            }
        }
    }

    /** Slot 0 is the highest. */
    private Access access(Frame frame, int slot) {
        int offset = (frame.size() - 1 - slot) * output.machine.pointerBytes();
        return new Access(output.machine.pointerType(), offset, Access.Space.RAM, REGION, output.addresses());
    }
}
