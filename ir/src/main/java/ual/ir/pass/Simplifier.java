package ual.ir.pass;

import java.util.HashSet;
import java.util.Set;
import ual.ir.Function;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;

/** The clean-up that follows every other pass. It never makes a program much larger. */
public final class Simplifier {
    /** Each round is linear, and real code settles in a few. */
    private static final int MOST_ROUNDS = 10;

    private final Set<Function> neverReturning = new HashSet<>();

    Simplifier() {}

    /** Simplifies each function, and removes all that the program does not need. */
    public static void run(Program program) {
        UnusedSymbols.remove(program);
        Simplifier simplifier = new Simplifier();
        new CallGraph(program).bottomUp().forEach(simplifier::simplify);
        UnusedSymbols.remove(program);
        DeadCode.run(program).forEach(simplifier::simplify);
        UnusedSymbols.remove(program);
    }

    /** Simplifies one function, with no regard to the others. */
    public static void run(Function function) {
        new Simplifier().simplify(function);
    }

    /** Best called for callees first. */
    void simplify(Function function) {
        FlowSimplifier.run(function, neverReturning);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            FlowGraph graph = new FlowGraph(function);
            boolean changed = ValueNumbering.run(function, graph);
            changed |= DeadCode.run(function);
            if (!changed && !JumpThreading.run(function, graph)) {
                break;
            }
            FlowSimplifier.run(function, neverReturning);
        }
        if (function.blocks().stream().noneMatch(block -> block.terminator().op() == Op.RETURN)) {
            neverReturning.add(function);
        }
    }

    boolean neverReturns(Function function) {
        return neverReturning.contains(function);
    }
}
