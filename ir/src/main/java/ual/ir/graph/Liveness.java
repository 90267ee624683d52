package ual.ir.graph;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Instruction;
import ual.ir.Value;

/** Which of the values of interest are still needed where, found by walking back from each use to the definition. */
public final class Liveness {
    private final FlowGraph graph;
    private final Map<Value, Block> homes = new HashMap<>();
    private final Map<Block, Set<Value>> liveIn = new HashMap<>();

    public Liveness(FlowGraph graph, Predicate<Value> isOfInterest) {
        this.graph = graph;
        for (Block block : graph.blocks()) {
            block.parameters().forEach(parameter -> homes.put(parameter, block));
            for (Instruction instruction : block.instructions()) {
                instruction.forEachUse(operand -> {
                    if (operand instanceof Value value && isOfInterest.test(value)) {
                        markLive(value, block);
                    }
                });
                instruction.results().forEach(result -> homes.put(result, block));
            }
        }
    }

    /** Without the block's own parameters. */
    public Set<Value> liveIn(Block block) {
        return liveIn.getOrDefault(block, Set.of());
    }

    /** A new set of what is live after the terminator has read its operands and arguments. */
    public Set<Value> liveOut(Block block) {
        Set<Value> live = new LinkedHashSet<>();
        for (Edge edge : block.edges()) {
            live.addAll(liveIn(edge.target()));
        }
        return live;
    }

    private void markLive(Value value, Block use) {
        Block home = homes.get(value);
        Deque<Block> work = new ArrayDeque<>();
        work.push(use);
        while (!work.isEmpty()) {
            Block block = work.pop();
            if (!block.equals(home)
                    && liveIn.computeIfAbsent(block, b -> new LinkedHashSet<>()).add(value)) {
                graph.incoming(block).forEach(way -> work.push(way.from()));
            }
        }
    }
}
