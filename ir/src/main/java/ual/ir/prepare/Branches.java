package ual.ir.prepare;

import java.util.List;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Uses;
import ual.ir.rewrite.Folding;

/** Gives branches the shape that flags and moves need. */
public final class Branches {
    private Branches() {}

    /** Puts each branch's comparison right before it. The dead originals are left. */
    public static void attachConditions(Function function, Ranges ranges) {
        Uses valueUses = new Uses(function);
        for (Block block : function.blocks()) {
            if (block.terminator().op() == Op.BRANCH) {
                valueUses.add(block.terminator().operand(0), -1);
            }
        }
        for (Block block : function.blocks()) {
            Instruction branch = block.terminator();
            if (branch.op() != Op.BRANCH) {
                continue;
            }
            Boolean truth = Folding.truthOf(branch.operand(0));
            Instruction test = branch.operand(0) instanceof Value value ? value.definition() : null;
            if (truth != null) {
                Edge taken = branch.edges().get(truth ? 0 : 1);
                branch.become(Op.JUMP);
                branch.edges().add(taken);
            } else if (test != null && test.op().isComparison() && valueUses.count(test.result()) > 0) {
                attach(
                        block,
                        new Instruction(Op.NE, Attribute.NONE, List.of(test.result(), Constant.ZERO), test.place()),
                        Range.FLAG);
            } else if (test != null && test.op().isComparison()) {
                Instruction copy = new Instruction(test.op(), Attribute.NONE, test.operands(), test.place());
                test.operands().forEach(operand -> ranges.note(copy, operand, ranges.at(test, operand)));
                attach(block, copy, test.result().range());
            }
        }
        FlowGraph graph = new FlowGraph(function);
        function.blocks().removeIf(block -> !graph.isReachable(block));
    }

    private static void attach(Block block, Instruction test, Range range) {
        test.addResult(new Value(Type.I32)).setRange(range);
        block.instructions().add(block.instructions().size() - 1, test);
        block.terminator().operands().set(0, test.result());
    }

    /** Leaves arguments only on the edges of jumps. */
    public static void splitEdges(Function function) {
        for (Block block : List.copyOf(function.blocks())) {
            if (block.terminator().op() != Op.JUMP) {
                for (Edge edge : block.edges()) {
                    edge.setTarget(targetWithoutArguments(function, block.terminator(), edge));
                    edge.arguments().clear();
                }
            }
        }
    }

    /** A block that does what taking the edge does. */
    static Block targetWithoutArguments(Function function, Instruction end, Edge edge) {
        if (edge.arguments().isEmpty()) {
            return edge.target();
        }
        Builder builder = new Builder(function, function.addBlock());
        builder.setPlace(end.place());
        builder.jump(edge.target(), edge.arguments());
        return builder.block();
    }
}
