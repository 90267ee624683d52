package ual.ir.pass;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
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
            if (!changed && !JumpThreading.run(function, graph)) {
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
        long sum = 0;
        for (Block block : function.blocks()) {
            sum = mix(sum, block.parameters());
            for (Instruction instruction : block.instructions()) {
                boolean isDeadEnd =
                        instruction.attribute() instanceof Function callee && neverReturning.contains(callee);
                sum = mix(
                        mix(sum, instruction.op().hashCode() + (isDeadEnd ? 1 : 0)),
                        instruction.attribute().hashCode());
                sum = mix(mix(sum, instruction.operands()), instruction.results());
                for (Edge edge : instruction.edges()) {
                    sum = mix(mix(sum, edge.target().hashCode()), edge.arguments());
                }
            }
        }
        return sum;
    }

    private static long mix(long start, List<? extends Operand> operands) {
        long sum = start;
        for (int i = 0; i < operands.size(); i++) {
            sum = mix(sum, 2L * operands.get(i).hashCode() + (operands.get(i).type() == Type.ANY ? 1 : 0));
        }
        return sum;
    }

    private static long mix(long sum, long more) {
        return (sum + more + 1) * 0x9E3779B97F4A7C15L;
    }
}
