package ual.ir.specialise;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Liveness;
import ual.ir.infer.Facts;

/**
 * Finds the joins whose left string nothing else holds or needs, so that it can be lengthened where it is.
 *
 * <p>A value is <i>owned</i> if it is new or a literal, or is handed over from owned values, and is not handed anywhere while it
 * is still needed. {@link OwnedSlots} does the same for the strings in globals and fields.
 */
public final class OwnedStrings {
    private final CallGraph calls;
    private final Set<Operand> shared = new HashSet<>();
    private final Deque<Operand> unspread = new ArrayDeque<>();

    /** The parameters and the results of calls that each value is handed to. */
    private final Map<Operand, List<Value>> receivers = new HashMap<>();

    /** The joins after which their left string is dead. */
    private final Set<Instruction> lastUses = new HashSet<>();

    private OwnedStrings(Program program) {
        calls = new CallGraph(program);
    }

    public static void run(Program program, Facts facts) {
        if (facts.sites().stream()
                .noneMatch(
                        site -> site.allocation() != null && site.allocation().op() == Op.JOIN)) {
            return;
        }
        OwnedStrings pass = new OwnedStrings(program);
        pass.calls.bottomUp().forEach(pass::survey);
        for (Operand value = pass.unspread.poll(); value != null; value = pass.unspread.poll()) {
            pass.receivers.getOrDefault(value, List.of()).forEach(pass::share);
        }
        for (Instruction join : pass.lastUses) {
            if (join.operand(0) instanceof Value left && !pass.shared.contains(left)) {
                join.operands().set(2, Constant.ONE);
            }
        }
        new OwnedSlots(program, facts, pass.lastUses).addWitnesses();
    }

    private void share(Operand value) {
        if (shared.add(value)) {
            unspread.add(value);
        }
    }

    private void survey(Function function) {
        FlowGraph graph = new FlowGraph(function);
        Liveness liveness = new Liveness(graph, value -> value.type() == Type.ANY);
        for (Block block : graph.blocks()) {
            Set<Value> live = liveness.liveOut(block);
            for (Edge edge : block.edges()) {
                Set<Value> needed = new HashSet<>(liveness.liveIn(edge.target()));
                edge.target().parameters().forEach(needed::remove);
                hand(edge.arguments(), needed);
                connect(edge.arguments(), edge.target().parameters());
            }
            for (int i = block.instructions().size() - 1; i >= 0; i--) {
                Instruction instruction = block.instructions().get(i);
                instruction.results().forEach(live::remove);
                visit(function, instruction, live);
                instruction.forEachUse(operand -> {
                    if (operand instanceof Value value) {
                        live.add(value);
                    }
                });
            }
        }
    }

    private void visit(Function function, Instruction instruction, Set<Value> liveAfter) {
        Op op = instruction.op();
        Function callee = instruction.callee();
        if (op == Op.JOIN
                && !liveAfter.contains(instruction.operand(0))
                && !instruction.operand(0).equals(instruction.operand(1))) {
            lastUses.add(instruction);
        }
        if (!onlyLooks(instruction)) {
            hand(instruction.operands(), liveAfter);
        }
        if (callee != null) {
            connect(instruction.arguments(), callee.parameters());
        } else if (op == Op.RETURN) {
            calls.callsTo(function)
                    .forEach(call ->
                            connect(instruction.operands(), call.instruction().results()));
        } else if (op != Op.JOIN && op != Op.NEW_STRING && op != Op.CHARACTER) {
            instruction.results().forEach(this::share);
        }
    }

    /** Whether it keeps no reference to a string among its operands. */
    static boolean onlyLooks(Instruction instruction) {
        return switch (instruction.op()) {
            case JOIN,
                    LENGTH,
                    GET,
                    GET_BYTE,
                    SET_BYTE,
                    COPY_BYTES,
                    IS,
                    NOT,
                    EXPECT,
                    EXPECT_ORDERED,
                    REQUIRE,
                    BRANCH,
                    EQ,
                    NE,
                    LT,
                    LE -> true;
            default -> false;
        };
    }

    private void hand(List<Operand> operands, Set<Value> stillNeeded) {
        for (Operand operand : operands) {
            if (operand instanceof Value
                    && (stillNeeded.contains(operand) || Collections.frequency(operands, operand) > 1)) {
                share(operand);
            }
        }
    }

    private void connect(List<Operand> given, List<Value> targets) {
        for (int i = 0; i < targets.size(); i++) {
            receivers.computeIfAbsent(given.get(i), value -> new ArrayList<>()).add(targets.get(i));
        }
    }
}
