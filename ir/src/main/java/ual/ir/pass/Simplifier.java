package ual.ir.pass;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Fingerprint;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;

/**
 * The clean-up that follows every other pass. It never makes a program much larger. One simplifier remembers what it has
 * finished with, and passes over the functions that have not changed since.
 */
public final class Simplifier {
    /** Each round is linear, and real code settles in a few. */
    private static final int MOST_ROUNDS = 10;

    private final Set<Function> neverReturning = new HashSet<>();
    private final Map<Function, Long> settled = new HashMap<>();

    public static void run(Program program) {
        new Simplifier().simplify(program);
    }

    /** Simplifies one function, with no regard to the others. */
    public static void run(Function function) {
        new Simplifier().simplify(function);
    }

    /** Simplifies each function, and removes all that the program does not need. */
    public void simplify(Program program) {
        UnusedSymbols.remove(program);
        new CallGraph(program).bottomUp().forEach(this::simplify);
        UnusedSymbols.remove(program);
        List<Function> trimmed = DeadCode.run(program);
        if (!trimmed.isEmpty()) {
            trimmed.forEach(this::simplify);
            UnusedSymbols.remove(program);
        }
    }

    /** Best called for callees first. */
    void simplify(Function function) {
        Long before = settled.get(function);
        if (before != null && before == fingerprint(function)) {
            return;
        }
        FlowGraph graph = FlowSimplifier.run(function, neverReturning);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            boolean changed = ValueNumbering.run(function, graph);
            changed |= DeadCode.run(function);
            if (!changed && !DoomedEdges.run(function, graph) && !JumpThreading.run(function, graph)) {
                settled.put(function, fingerprint(function));
                break;
            }
            graph = FlowSimplifier.run(function, neverReturning);
        }
        if (neverReturns(function)) {
            neverReturning.add(function);
        }
    }

    static boolean neverReturns(Function function) {
        for (Block block : function.blocks()) {
            if (block.terminator().op() == Op.RETURN) {
                return false;
            }
        }
        return true;
    }

    /** Changes with anything that could give the rules more to do. */
    private long fingerprint(Function function) {
        long sum = Fingerprint.of(function);
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.instructions()) {
                sum += neverReturning.contains(instruction.callee()) ? 1 : 0;
            }
        }
        return sum;
    }
}
