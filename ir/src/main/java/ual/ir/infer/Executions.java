package ual.ir.infer;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** The most times that an instruction can run between the program's start and its end. */
final class Executions {
    /** Stands for any number: it takes a step of 1 out of every range. */
    private static final double COUNTLESS = 0x1p33;

    private final Program program;
    private final Network network;
    private final Solver solver;
    private final Map<Function, Double> entries = new HashMap<>();
    private final Map<Function, Map<Block, Double>> perEntry = new HashMap<>();

    Executions(Program program, Network network, Solver solver) {
        this.program = program;
        this.network = network;
        this.solver = solver;
    }

    double of(Node node) {
        if (entries.isEmpty()) {
            countEntries();
        }
        return of(node.function(), node.block());
    }

    private double of(Function function, Block block) {
        double calls = entries.getOrDefault(function, COUNTLESS);
        return calls >= COUNTLESS
                ? COUNTLESS
                : Math.min(
                        calls
                                * perEntry.computeIfAbsent(function, this::countBlocks)
                                        .getOrDefault(block, 0.0),
                        COUNTLESS);
    }

    private void countEntries() {
        CallGraph calls = new CallGraph(program);
        program.roots().forEach(root -> entries.put(root, root.equals(program.entry()) ? 1 : COUNTLESS));
        program.functionValues().values().forEach(function -> entries.put(function, COUNTLESS));
        List<Function> bottomUp = calls.bottomUp();
        for (int i = bottomUp.size() - 1; i >= 0; i--) {
            Function function = bottomUp.get(i);
            double total = calls.isRecursive(function) ? COUNTLESS : 0;
            for (CallGraph.Call call : calls.callsTo(function)) {
                total += of(call.caller(), call.block());
            }
            entries.putIfAbsent(function, total);
        }
    }

    /** How often each block can run for one call of the function. */
    private Map<Block, Double> countBlocks(Function function) {
        Map<Block, Double> counts = new HashMap<>();
        if (network.signatureOf(function) == null) {
            return counts;
        }
        FlowGraph graph = network.graphOf(function);
        Loops loops = new Loops(graph);
        Accumulators accumulators = new Accumulators(network, solver, graph);
        double outside = hasCycleWithTwoWaysIn(graph) ? COUNTLESS : 1;
        for (Block block : graph.blocks()) {
            Loops.Loop loop = loops.around(block);
            boolean isHeader = loop != null && loop.header().equals(block);
            Loops.Loop outer = loop != null && isHeader ? loop.parent() : loop;
            double count = outer == null ? outside : counts.getOrDefault(outer.header(), COUNTLESS);
            if (isHeader) {
                Range rounds = accumulators.rounds(block);
                count *= rounds == null ? COUNTLESS : rounds.max() + 1.0;
            }
            counts.put(block, Math.min(count, COUNTLESS));
        }
        return counts;
    }

    private static boolean hasCycleWithTwoWaysIn(FlowGraph graph) {
        for (Block block : graph.blocks()) {
            for (FlowGraph.Incoming way : graph.incoming(block)) {
                if (graph.number(way.from()) >= graph.number(block) && !graph.dominates(block, way.from())) {
                    return true;
                }
            }
        }
        return false;
    }
}
