package ual.ir.prepare;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Uses;

/** Merges the two branches of {@code x < 0 or x >= n}, in either order, into one unsigned comparison. */
public final class RangeTests {
    /** A branch that asks whether a value is below a constant. */
    private record Threshold(Instruction test, Operand value, int bound, Edge below, Edge notBelow) {}

    private RangeTests() {}

    public static void merge(Function function, Ranges ranges, Machine machine) {
        FlowGraph graph = new FlowGraph(function);
        Uses uses = new Uses(function);
        for (Block block : graph.blocks()) {
            List<FlowGraph.Incoming> ways = graph.incoming(block);
            Threshold second = ways.size() == 1 && block.instructions().size() == 2 ? thresholdOf(block) : null;
            Threshold first = second == null ? null : thresholdOf(ways.get(0).from());
            if (first == null
                    || second == null
                    || !first.value().equals(second.value())
                    || !block.instructions().contains(second.test())
                    || uses.count(second.test().result()) > 1) {
                continue;
            }
            Threshold lower = first.notBelow().target().equals(block) ? first : second;
            Threshold upper = lower.equals(first) ? second : first;
            boolean leaveAlike = lower.below().target().equals(upper.notBelow().target())
                    && lower.below().arguments().equals(upper.notBelow().arguments());
            if (leaveAlike
                    && lower.bound() < upper.bound()
                    && (lower.bound() == 0 || machine.wordBytes() != 1 || isByte(ranges, first))) {
                Instruction before = ways.get(0).from().terminator();
                Emitter emitter = new Emitter(ranges, block, first.test());
                Instruction branch = block.takeInstructions().get(1);
                Operand distance = emitter.emit(Op.ADD, first.value(), -lower.bound());
                Operand isInside = emitter.emit(Op.ULT, distance, upper.bound() - lower.bound());
                branch.become(Op.BRANCH, isInside);
                branch.edges()
                        .addAll(List.of(
                                lower.equals(second) ? second.notBelow() : second.below(),
                                lower.equals(second) ? second.below() : second.notBelow()));
                block.instructions().add(branch);
                before.become(Op.JUMP);
                before.edges().add(Edge.to(block));
            }
        }
    }

    private static boolean isByte(Ranges ranges, Threshold threshold) {
        return Type.holding(ranges.at(threshold.test(), threshold.value())).bytes() == 1;
    }

    private static @Nullable Threshold thresholdOf(Block block) {
        Instruction branch = block.terminator();
        Instruction test =
                branch.op() == Op.BRANCH && branch.operand(0) instanceof Value flag ? flag.definition() : null;
        if (test != null && test.op() == Op.LT && test.operand(1) instanceof Constant.Int bound) {
            return new Threshold(
                    test,
                    test.operand(0),
                    bound.value(),
                    branch.edges().get(0),
                    branch.edges().get(1));
        }
        if (test != null && test.op() == Op.LE && test.operand(0) instanceof Constant.Int bound) {
            return new Threshold(
                    test,
                    test.operand(1),
                    bound.value(),
                    branch.edges().get(1),
                    branch.edges().get(0));
        }
        return null;
    }
}
