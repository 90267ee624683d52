package ual.ir.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;

/** Tells the blocks that run at most once in a whole run of the program. No function values may be left. */
public final class Repetition {
    private final CallGraph calls;
    private final Map<Function, Components<Block>> cycles = new HashMap<>();

    public Repetition(CallGraph calls) {
        this.calls = calls;
    }

    public boolean runsOnce(Function owner, Block start) {
        Function function = owner;
        Block block = start;
        while (!calls.isRecursive(function)
                && !cycles.computeIfAbsent(function, Repetition::cyclesOf).isInCycle(block)) {
            List<CallGraph.Call> callers = calls.callsTo(function);
            if (callers.size() != 1) {
                return callers.isEmpty();
            }
            function = callers.get(0).caller();
            block = callers.get(0).block();
        }
        return false;
    }

    private static Components<Block> cyclesOf(Function function) {
        return new Components<>(
                List.of(function.entry()),
                block -> block.edges().stream().map(Edge::target).toList());
    }
}
