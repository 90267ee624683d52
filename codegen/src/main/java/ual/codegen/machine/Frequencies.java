package ual.codegen.machine;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** Guesses how often each block runs for one call: a loop turns eight times, and a branch goes evenly unless it faults or calls a rare function. */
final class Frequencies {
    private static final double TURNS = 8;
    private static final double RARE = 1.0 / 1024;
    private static final double SELDOM = 1.0 / 64;
    private static final double MOST = 1e9;

    private final Map<Block, Double> frequencies = new HashMap<>();

    Frequencies(Function function) {
        FlowGraph graph = new FlowGraph(function);
        Loops loops = new Loops(graph);
        frequencies.put(function.entry(), 1.0);
        for (Block block : graph.blocks()) {
            Loops.Loop loop = loops.around(block);
            if (loop != null && loop.header().equals(block)) {
                frequencies.put(block, Math.min(MOST, of(block) * TURNS));
            }
            double staying = 0;
            for (Edge edge : block.edges()) {
                staying += stays(loop, edge.target()) ? share(edge.target()) : 0;
            }
            for (Edge edge : block.edges()) {
                Block target = edge.target();
                if (graph.number(target) <= graph.number(block)) {
                    continue;
                }
                if (stays(loop, target)) {
                    frequencies.merge(target, of(block) * share(target) / staying, Double::sum);
                } else if (!faults(target)) {
                    frequencies.merge(target, afterLeaving(loop, target), Math::max);
                }
            }
        }
    }

    double of(Block block) {
        return Math.max(RARE, frequencies.getOrDefault(block, RARE));
    }

    private static boolean stays(Loops.@Nullable Loop loop, Block target) {
        return !faults(target) && (loop == null || loop.blocks().contains(target));
    }

    private static double share(Block target) {
        for (Instruction instruction : target.instructions()) {
            if (instruction.attribute() instanceof Function callee && callee.isRare()) {
                return SELDOM;
            }
        }
        return 1;
    }

    private static boolean faults(Block block) {
        return block.terminator().op() == Op.UNREACHABLE;
    }

    /** As often as the outermost loop that is left was entered. */
    private double afterLeaving(Loops.@Nullable Loop innermost, Block target) {
        double frequency = RARE;
        for (Loops.Loop loop = innermost; loop != null && !loop.blocks().contains(target); loop = loop.parent()) {
            frequency = of(loop.header()) / TURNS;
        }
        return frequency;
    }
}
