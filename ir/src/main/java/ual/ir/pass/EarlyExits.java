package ual.ir.pass;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Copier;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Substitution;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;

/**
 * Moves the tests with which a function may return at once, such as {@code if not alive then return end}, into its busy callers.
 * The rest becomes a function of its own, so a call that would do nothing is never made.
 */
public final class EarlyExits {
    private static final int LARGEST_TESTS = 10;
    private static final int LARGEST_EXIT = 1;

    private final Program program;
    private final CallGraph calls;
    private int budget;

    private EarlyExits(Program program, Machine machine) {
        this.program = program;
        calls = new CallGraph(program);
        budget = machine.costs().unrolledProgram();
    }

    public static void run(Program program, Machine machine) {
        EarlyExits pass = new EarlyExits(program, machine);
        Set<Function> hot = new Heat(pass.calls).functions();
        Set<Function> split = new HashSet<>();
        for (Function function : pass.calls.bottomUp()) {
            if (hot.contains(function) && pass.maySplit(function) && pass.split(function)) {
                split.add(function);
            }
        }
        if (!split.isEmpty()) {
            // Callees first, as the tests of one may call another.
            new CallGraph(program).bottomUp().forEach(caller -> inline(split, caller));
            UnusedSymbols.remove(program);
        }
    }

    private boolean maySplit(Function function) {
        return !function.isRare()
                && !calls.isRecursive(function)
                && !program.roots().contains(function)
                && !Simplifier.neverReturns(function);
    }

    private boolean split(Function function) {
        FlowGraph graph = new FlowGraph(function);
        Block rest = null;
        int restAt = 0;
        int size = 0;
        for (Block block = function.entry(); ; ) {
            size += CodeSize.of(List.of(block));
            Block onward = wayOn(block);
            if (size > LARGEST_TESTS
                    || onward == null
                    || graph.incoming(onward).size() > 1
                    || !onward.parameters().isEmpty()) {
                break;
            }
            block = onward;
            rest = onward;
            restAt = size;
        }
        int growth = restAt * (calls.callsTo(function).size() - 1);
        if (rest == null || growth > budget) {
            return false;
        }
        budget -= growth;
        moveOut(function, rest);
        return true;
    }

    /** If the block only tests whether to return, where it goes otherwise. */
    private static @Nullable Block wayOn(Block block) {
        if (block.terminator().op() != Op.BRANCH || !isQuick(block)) {
            return null;
        }
        Block first = block.edges().get(0).target();
        Block second = block.edges().get(1).target();
        return returns(first) == returns(second) ? null : returns(first) ? second : first;
    }

    private static boolean isQuick(Block block) {
        return block.instructions().stream()
                .noneMatch(each -> each.op() == Op.CALL || each.op() == Op.NATIVE || each.isBarrier());
    }

    private static boolean returns(Block block) {
        return block.terminator().op() == Op.RETURN && isQuick(block) && CodeSize.of(List.of(block)) <= LARGEST_EXIT;
    }

    private void moveOut(Function function, Block first) {
        Set<Block> reached = new LinkedHashSet<>(List.of(first));
        Deque<Block> pending = new ArrayDeque<>(reached);
        while (!pending.isEmpty()) {
            pending.remove().edges().stream()
                    .map(Edge::target)
                    .filter(reached::add)
                    .forEach(pending::add);
        }
        Function rest = program.addFunction(function.name());
        rest.resultTypes().addAll(function.resultTypes());
        rest.blocks().clear();
        rest.blocks().addAll(new Copier().copy(List.copyOf(reached)));
        Set<Operand> own = new HashSet<>();
        for (Block block : rest.blocks()) {
            own.addAll(block.parameters());
            block.instructions().forEach(instruction -> own.addAll(instruction.results()));
        }
        Map<Operand, Operand> given = new LinkedHashMap<>();
        for (Instruction instruction : rest.instructions()) {
            instruction.replaceUses(operand -> operand instanceof Value value && !own.contains(value)
                    ? given.computeIfAbsent(value, key -> rest.entry().addParameter(value.type(), value.name()))
                    : operand);
        }
        Builder builder = new Builder(function, first);
        builder.setPlace(first.takeInstructions().get(0).place());
        builder.emit(Op.RETURN, Attribute.NONE, builder.call(rest, List.copyOf(given.keySet())));
        FlowGraph graph = new FlowGraph(function);
        function.blocks().removeIf(block -> !graph.isReachable(block));
    }

    private static void inline(Set<Function> callees, Function caller) {
        Substitution results = new Substitution();
        for (Block block : List.copyOf(caller.blocks())) {
            Builder builder = new Builder(caller, block);
            for (Instruction instruction : block.takeInstructions()) {
                if (instruction.op() == Op.CALL
                        && instruction.attribute() instanceof Function callee
                        && callees.contains(callee)) {
                    Inliner.splice(builder, instruction, callee, results);
                } else {
                    builder.append(instruction);
                }
            }
        }
        results.applyTo(caller);
    }
}
