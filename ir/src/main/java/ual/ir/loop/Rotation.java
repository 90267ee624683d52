package ual.ir.loop;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.graph.SsaConstruction;
import ual.ir.pass.CodeSize;
import ual.ir.pass.Duplication;
import ual.ir.pass.Simplifier;

/** Moves the test at the top of a loop to its bottom, and leaves a copy before the loop as a guard. */
public final class Rotation {
    private static final int LARGEST_HEADER = 10;

    private Rotation() {}

    public static void run(Program program, Goal goal) {
        for (Function function : program.functions()) {
            if (!Preheaders.add(function)) {
                continue;
            }
            FlowGraph graph = new FlowGraph(function);
            List<List<Block>> headers = new ArrayList<>();
            List<Edge> entries = new ArrayList<>();
            for (Loops.Loop loop : new Loops(graph).innermostFirst()) {
                Edge entry = graph.immediateDominator(loop.header()).edges().get(0);
                if (testsOnlyAtTop(loop, graph) && (goal == Goal.SPEED || entersSurely(entry))) {
                    headers.add(List.of(loop.header()));
                    entries.add(entry);
                }
            }
            if (!entries.isEmpty()) {
                Duplication.isolate(function, headers);
                entries.forEach(entry -> Duplication.copyTarget(function, entry));
                SsaConstruction.run(function);
            }
            Simplifier.run(function);
        }
    }

    private static boolean testsOnlyAtTop(Loops.Loop loop, FlowGraph graph) {
        Block header = loop.header();
        if (header.terminator().op() != Op.BRANCH
                || !leaves(header, loop)
                || CodeSize.of(List.of(header)) > LARGEST_HEADER) {
            return false;
        }
        for (FlowGraph.Incoming way : graph.incoming(header)) {
            Block latch = way.from();
            if (!loop.blocks().contains(latch)) {
                continue;
            }
            boolean onlySteps = latch.instructions().size() == 2
                    && latch.instructions().get(0).op() == Op.STEP;
            if (!leaves(onlySteps ? graph.immediateDominator(latch) : latch, loop)) {
                return true;
            }
        }
        return false;
    }

    private static boolean leaves(Block block, Loops.Loop loop) {
        return block.edges().stream().anyMatch(edge -> !loop.blocks().contains(edge.target()));
    }

    /** Whether the guard will fold away. */
    private static boolean entersSurely(Edge entry) {
        Set<Operand> known = new HashSet<>();
        for (int i = 0; i < entry.arguments().size(); i++) {
            if (entry.arguments().get(i) instanceof Constant.Int) {
                known.add(entry.target().parameters().get(i));
            }
        }
        for (Instruction instruction : entry.target().instructions()) {
            boolean folds = instruction.op().isArithmetic() || instruction.op() == Op.BRANCH;
            if (!folds
                    || !instruction.operands().stream()
                            .allMatch(operand -> operand instanceof Constant.Int || known.contains(operand))) {
                return false;
            }
            known.addAll(instruction.results());
        }
        return true;
    }
}
