package ual.ir.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Program;

/** Tells the blocks that run at most once in a whole run of the program. No function values may be left. */
public final class Repetition {
    private final Function entry;
    private final CallGraph calls;
    private final Map<Function, Components<Block>> cycles = new HashMap<>();

    public Repetition(Program program, CallGraph calls) {
        entry = program.entry();
        this.calls = calls;
    }

    public boolean runsOnce(Function owner, Block start) {
        Function function = owner;
        Block block = start;
        while (!calls.isRecursive(function)
                && !cycles.computeIfAbsent(function, Repetition::cyclesOf).isInCycle(block)) {
            List<CallGraph.Call> callers = calls.callsTo(function);
            if (callers.size() != 1) {
                return function.equals(entry);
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
