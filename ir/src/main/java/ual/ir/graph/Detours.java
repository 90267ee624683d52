package ual.ir.graph;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Op;

/** The blocks that hardly ever run: those that lead only to a call of a rare function, and those that only such a way reaches. */
public final class Detours {
    private final Set<Block> blocks = new HashSet<>();

    public Detours(FlowGraph graph) {
        List<Block> order = graph.blocks();
        for (int i = order.size() - 1; i > 0; i--) {
            Block block = order.get(i);
            boolean leadsOn =
                    !block.edges().isEmpty() && block.edges().stream().allMatch(edge -> blocks.contains(edge.target()));
            if (graph.incoming(block).size() == 1 && (leadsOn || callsRareFunction(block))) {
                blocks.add(block);
            }
        }
        blocks.removeIf(block -> !isOneOfSeveral(graph, block));
        for (Block block : order.subList(1, order.size())) {
            boolean isOffTheRoad = true;
            for (FlowGraph.Incoming way : graph.incoming(block)) {
                isOffTheRoad &= graph.number(way.from()) >= graph.number(block)
                        || blocks.contains(way.from())
                        || (way.edge().isSeldom() && way.from().edges().size() > 1);
            }
            if (isOffTheRoad) {
                blocks.add(block);
            }
        }
    }

    public boolean contains(Block block) {
        return blocks.contains(block);
    }

    private boolean isOneOfSeveral(FlowGraph graph, Block block) {
        return graph.incoming(block).get(0).from().edges().size() > 1;
    }

    private static boolean callsRareFunction(Block block) {
        return block.instructions().stream()
                .anyMatch(instruction -> instruction.op() == Op.CALL
                        && instruction.attribute() instanceof Function callee
                        && callee.isRare());
    }
}
