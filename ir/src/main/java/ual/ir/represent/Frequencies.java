package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.Components;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * At most how often things run in the whole of a program's run. A loop is bounded if one of its header's parameters moves
 * the same way on every turn, as it then takes each value of its range at most once.
 */
final class Frequencies {
    /** Stands for all greater counts too. */
    static final long UNBOUNDED = 1 << 24;

    private final Facts facts;
    private final Map<Function, Long> calls = new HashMap<>();
    private final Map<Instruction, Long> runs = new HashMap<>();

    /** For each allocation in a loop that is entered once, the values that are new on each turn. */
    private final Map<Instruction, List<Value>> counters = new HashMap<>();

    Frequencies(CallGraph callGraph, Program program, Facts facts) {
        this.facts = facts;
        program.roots().forEach(root -> calls.put(root, root.equals(program.entry()) ? 1 : UNBOUNDED));
        List<Function> functions = callGraph.bottomUp();
        for (int i = functions.size() - 1; i >= 0; i--) {
            Function function = functions.get(i);
            if (callGraph.isRecursive(function)) {
                calls.put(function, UNBOUNDED);
            }
            if (facts.isReachable(function)) {
                count(function);
            }
        }
    }

    long of(Function function) {
        return calls.getOrDefault(function, 0L);
    }

    /** For an allocation, a push or an assignment to a global. */
    long of(Instruction instruction) {
        return runs.getOrDefault(instruction, 0L);
    }

    long of(Site site) {
        return site.allocation() == null ? 1 : of(site.allocation());
    }

    /** Whether no two runs of the allocation see the value the same. */
    boolean differsEachTime(Value value, Instruction allocation) {
        return counters.getOrDefault(allocation, List.of()).contains(value);
    }

    private void count(Function function) {
        FlowGraph graph = new FlowGraph(function);
        Loops loops = new Loops(graph);
        Map<Loops.Loop, Long> turns = new HashMap<>();
        Map<Loops.Loop, List<Value>> loopCounters = new HashMap<>();
        List<Loops.Loop> all = loops.innermostFirst();
        for (int i = all.size() - 1; i >= 0; i--) {
            Loops.Loop loop = all.get(i);
            long outer = turns.getOrDefault(loop.parent(), 1L);
            List<Value> moving = new ArrayList<>();
            turns.put(loop, times(outer, turnsOf(graph, loop, moving)));
            if (outer * of(function) <= 1) {
                loopCounters.put(loop, moving);
            }
        }
        Components<Block> tangles = isReducible(graph)
                ? null
                : new Components<>(
                        List.of(function.entry()),
                        block -> block.edges().stream().map(Edge::target).toList());
        long entries = of(function);
        for (Block block : graph.blocks()) {
            boolean isTangled = tangles != null && tangles.isInCycle(block);
            long count = isTangled ? UNBOUNDED : times(entries, turns.getOrDefault(loops.around(block), 1L));
            for (Instruction instruction : block.instructions()) {
                Op op = instruction.op();
                Function callee = instruction.callee();
                if (op.effect() == Op.Effect.ALLOCATES || op == Op.PUSH || op == Op.SET_GLOBAL) {
                    runs.put(instruction, count);
                    if (!isTangled && loopCounters.containsKey(loops.around(block))) {
                        counters.put(instruction, loopCounters.get(loops.around(block)));
                    }
                } else if (callee != null && facts.isReachable(instruction)) {
                    calls.merge(callee, count, (a, b) -> Math.min(a + b, UNBOUNDED));
                }
            }
        }
    }

    private static long times(long a, long b) {
        return Math.min(a * b, UNBOUNDED);
    }

    private static boolean isReducible(FlowGraph graph) {
        for (Block block : graph.blocks()) {
            for (Edge edge : block.edges()) {
                if (graph.number(edge.target()) <= graph.number(block) && !graph.dominates(edge.target(), block)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Adds the parameters that bound the loop to {@code moving}. */
    private long turnsOf(FlowGraph graph, Loops.Loop loop, List<Value> moving) {
        long least = UNBOUNDED;
        List<Value> parameters = loop.header().parameters();
        for (int i = 0; i < parameters.size(); i++) {
            Range steps = Range.NONE;
            for (FlowGraph.Incoming way : graph.incoming(loop.header())) {
                if (loop.blocks().contains(way.from()) && facts.isTaken(way.edge())) {
                    steps = steps.union(
                            step(parameters.get(i), way.edge().arguments().get(i)));
                }
            }
            if (steps.isEmpty()) {
                return 1;
            }
            Range values = facts.range(parameters.get(i));
            long span = (long) values.max() - values.min();
            boolean cannotWrap = span < UNBOUNDED && steps.min() > -UNBOUNDED && steps.max() < UNBOUNDED;
            if (cannotWrap && !steps.contains(0) && facts.of(parameters.get(i)).isInteger()) {
                moving.add(parameters.get(i));
                least = Math.min(least, (span / Math.min(Math.abs(steps.min()), Math.abs(steps.max()))) + 1);
            }
        }
        return least;
    }

    private Range step(Value parameter, Operand next) {
        Instruction update = next instanceof Value value ? value.definition() : null;
        if (update == null || update.operands().size() < 2 || !update.operand(0).equals(parameter)) {
            return Range.ALL;
        }
        Range by = facts.at(update, 1).range();
        if (by.isEmpty() || by.min() == Integer.MIN_VALUE) {
            return Range.ALL;
        }
        return switch (update.op()) {
            case ADD, STEP -> by;
            case SUB -> new Range(-by.max(), -by.min());
            default -> Range.ALL;
        };
    }
}
