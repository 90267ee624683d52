package ual.ir.prepare;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.infer.RangeArithmetic;

/** Computes new values outside as many loops as their operands allow, and each only once there. */
final class Invariants {
    private record Computation(Block block, Op op, Operand a, Operand b) {}

    private final Ranges ranges;
    private final FlowGraph graph;
    private final Loops loops;
    private final Map<Value, Block> homes = new HashMap<>();
    private final Map<Computation, Operand> made = new HashMap<>();

    Invariants(Function function, Ranges ranges) {
        this.ranges = ranges;
        graph = new FlowGraph(function);
        loops = new Loops(graph);
        for (Block block : loops.innermostFirst().isEmpty() ? List.<Block>of() : function.blocks()) {
            block.parameters().forEach(parameter -> homes.put(parameter, block));
            for (Instruction instruction : block.instructions()) {
                instruction.results().forEach(result -> homes.put(result, block));
            }
        }
    }

    FlowGraph graph() {
        return graph;
    }

    Loops loops() {
        return loops;
    }

    /** A value that is new to this class is taken to vary. */
    boolean isInvariant(Operand operand, Loops.Loop loop) {
        return !(operand instanceof Value value)
                || (homes.containsKey(value) && !loop.blocks().contains(homes.get(value)));
    }

    /** For a use in a block that is being written anew: appended to that if it can leave no loop. */
    Operand compute(Block user, Place place, Op op, Operand a, Operand b) {
        Block block = user;
        for (Loops.Loop loop = loops.around(user);
                loop != null && isInvariant(a, loop) && isInvariant(b, loop);
                loop = loop.parent()) {
            block = graph.immediateDominator(loop.header());
        }
        return computeIn(block, place, op, a, b);
    }

    /** At the end of the block, before its terminator if it has one. */
    Operand computeIn(Block block, Place place, Op op, Operand a, Operand b) {
        Instruction instruction = new Instruction(op, Attribute.NONE, List.of(a, b), place);
        Operand known = Emitter.evident(instruction);
        if (known != null) {
            return known;
        }
        Instruction inner = instruction.operand(0) instanceof Value value ? value.definition() : null;
        if (op == Op.ADD
                && instruction.operand(1) instanceof Constant.Int more
                && inner != null
                && inner.op() == Op.ADD
                && inner.operand(1) instanceof Constant.Int first
                && first.value() + more.value() == 0) {
            return inner.operand(0);
        }
        return made.computeIfAbsent(new Computation(block, op, a, b), key -> {
            block.instructions().add(block.instructions().size() - (block.isEnded() ? 1 : 0), instruction);
            Value result = instruction.addResult(new Value(Type.I32));
            result.setRange(RangeArithmetic.apply(op, ranges.of(a), ranges.of(b)));
            homes.put(result, block);
            return result;
        });
    }
}
