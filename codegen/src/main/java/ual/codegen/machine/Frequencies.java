package ual.codegen.machine;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Value;
import ual.ir.graph.Detours;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** Guesses how often each block runs for one call: a loop turns eight times, and a branch goes evenly unless it faults, makes a detour or tests for something unusual. */
final class Frequencies {
    private static final double TURNS = 8;
    private static final double RARE = 1.0 / 1024;
    private static final double SELDOM = 1.0 / 64;
    private static final double UNUSUAL = 0.4;
    private static final double MOST = 1e9;

    private final Map<Block, Double> frequencies = new HashMap<>();
    private final Detours detours;

    Frequencies(Function function) {
        FlowGraph graph = new FlowGraph(function);
        Loops loops = new Loops(graph);
        detours = new Detours(graph);
        frequencies.put(function.entry(), 1.0);
        for (Block block : graph.blocks()) {
            Loops.Loop loop = loops.around(block);
            if (loop != null && loop.header().equals(block)) {
                frequencies.put(block, Math.min(MOST, of(block) * TURNS));
            }
            double staying = 0;
            for (Edge edge : block.edges()) {
                staying += stays(loop, edge.target()) ? share(block, edge) : 0;
            }
            for (Edge edge : block.edges()) {
                Block target = edge.target();
                if (graph.number(target) <= graph.number(block)) {
                    continue;
                }
                if (stays(loop, target)) {
                    frequencies.merge(target, of(block) * share(block, edge) / staying, Double::sum);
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

    private double share(Block from, Edge edge) {
        if (edge.isSeldom() || (detours.contains(edge.target()) && !detours.contains(from))) {
            return SELDOM;
        }
        Instruction end = from.terminator();
        Instruction test = end.op() == Op.BRANCH && end.operand(0) instanceof Value value ? value.definition() : null;
        return test != null && isUnusual(test, end.edges().get(0).equals(edge)) ? UNUSUAL : 1;
    }

    /** Values are mostly unequal, not negative, and inside the range that they are tested for. */
    private static boolean isUnusual(Instruction test, boolean outcome) {
        return switch (test.op()) {
            case EQ -> outcome;
            case NE, ULT -> !outcome;
            case LT -> outcome && test.operand(1).equals(Constant.ZERO);
            case LE -> !outcome && test.operand(0).equals(Constant.ZERO);
            default -> false;
        };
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
