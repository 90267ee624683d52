package ual.ir.pass;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.SsaConstruction;
import ual.ir.rewrite.Folding;

/**
 * Where an edge into a small block decides how that block branches, gives the edge a copy of the block, in which the branch
 * then folds. Loop headers are left alone, since a copy would be a second way into the loop.
 */
final class JumpThreading {
    private static final int LONGEST_BLOCK = 8;
    /** How many instructions that do not fold may be copied for an edge. */
    private static final int MOST_COPIED = 1;

    private JumpThreading() {}

    static boolean run(Function function, FlowGraph graph) {
        List<List<Block>> parts = new ArrayList<>();
        List<Edge> threaded = new ArrayList<>();
        // A block comes before its predecessors, so that their copies inherit the edges that it has redirected.
        for (int i = graph.blocks().size() - 1; i > 0; i--) {
            Block block = graph.blocks().get(i);
            if (!isCandidate(block, graph)) {
                continue;
            }
            int before = threaded.size();
            for (FlowGraph.Incoming way : graph.incoming(block)) {
                if (pays(block, way)) {
                    threaded.add(way.edge());
                }
            }
            if (threaded.size() > before) {
                parts.add(List.of(block));
            }
        }
        if (threaded.isEmpty()) {
            return false;
        }
        Duplication.isolate(function, parts);
        threaded.forEach(edge -> Duplication.copyTarget(function, edge));
        SsaConstruction.run(function);
        return true;
    }

    private static boolean isCandidate(Block block, FlowGraph graph) {
        if (block.edges().size() < 2
                || block.instructions().size() > LONGEST_BLOCK
                || graph.incoming(block).size() < 2) {
            return false;
        }
        return graph.incoming(block).stream().allMatch(way -> graph.number(way.from()) < graph.number(block));
    }

    private static boolean pays(Block block, FlowGraph.Incoming way) {
        Map<Operand, Operand> known = new HashMap<>();
        for (int i = 0; i < block.parameters().size(); i++) {
            known.put(block.parameters().get(i), way.edge().arguments().get(i));
        }
        int copied = 0;
        for (Instruction instruction :
                block.instructions().subList(0, block.instructions().size() - 1)) {
            Instruction probe = new Instruction(
                    instruction.op(), instruction.attribute(), instruction.operands(), instruction.place());
            probe.replaceUses(operand -> known.getOrDefault(operand, operand));
            Operand folded = instruction.results().size() == 1 ? Folding.fold(probe) : null;
            if (folded != null) {
                known.put(instruction.result(), folded);
            } else if (instruction.op().effect() == Op.Effect.ALLOCATES || ++copied > MOST_COPIED) {
                return false;
            }
        }
        Instruction end = block.terminator();
        Operand condition = known.getOrDefault(end.operand(0), end.operand(0));
        if (FlowSimplifier.taken(end, condition) != null) {
            return true;
        }
        Instruction before = way.from().terminator();
        if (end.op() != Op.BRANCH) {
            return false;
        }
        if ((before.op() == Op.BRANCH && before.operand(0).equals(condition)) || comparesNegation(block, known)) {
            return true;
        }
        // A flag that is passed only to be tested is better tested where it is made.
        Instruction test = condition instanceof Value value ? value.definition() : null;
        return copied == 0
                && before.op() == Op.JUMP
                && known.containsKey(end.operand(0))
                && test != null
                && test.op().isComparison();
    }

    /** As in {@code Abs(x) < 8}: each side is better off comparing x itself. */
    private static boolean comparesNegation(Block block, Map<Operand, Operand> known) {
        Instruction test = block.instructions().get(0);
        return block.instructions().size() == 2
                && (test.op() == Op.LT || test.op() == Op.LE)
                && test.operands().stream().anyMatch(Constant.Int.class::isInstance)
                && test.operands().stream()
                        .anyMatch(
                                operand -> known.get(operand) instanceof Value value && isNegation(value.definition()));
    }

    private static boolean isNegation(@Nullable Instruction instruction) {
        return instruction != null
                && instruction.op() == Op.SUB
                && instruction.operand(0).equals(Constant.ZERO);
    }
}
