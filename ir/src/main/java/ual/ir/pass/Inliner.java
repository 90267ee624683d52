package ual.ir.pass;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Copier;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Substitution;
import ual.ir.Value;
import ual.ir.graph.CallGraph;

/**
 * Puts functions in the place of their calls, callees first, and simplifies each function before it is itself measured.
 *
 * <p>What makes the program no larger is always done: a function with one call, or one hardly larger than a call. For
 * speed, calls that run often are worth some growth, within a budget that is a share of the program. No function is
 * inlined past a fixed size, which keeps the work linear however deep the calls go.
 */
public final class Inliner {
    private static final int LARGEST_CALLEE = 600;
    private static final int LARGEST_CALLER = 2500;
    private static final int LEAST_BUDGET = 250;
    private static final int HOT_LEAF = 45;
    private static final int HOT_WITH_LOOP_OR_CALL = 14;
    /** Known addresses turn pointers into absolute accesses, which is worth a copy of a whole loop. */
    private static final int HOT_WITH_ADDRESSES = 130;

    private record Summary(int size, boolean isStraightLeaf, boolean talksToDevices) {}

    private final Program program;
    private final CallGraph calls;
    private final Simplifier simplifier;
    private final Map<Function, Integer> callCounts = new HashMap<>();
    private final Map<Function, Summary> summaries = new HashMap<>();
    private final @Nullable Heat heat;
    private final Set<Function> pinned = new HashSet<>();
    private int budget;

    private Inliner(Program program, Goal goal, boolean isLean, Simplifier simplifier) {
        this.simplifier = simplifier;
        this.program = program;
        calls = new CallGraph(program);
        heat = goal == Goal.SPEED ? new Heat(calls, isLean) : null;
    }

    /** Does nothing for {@link Goal#PLAIN}. Otherwise it leaves the program simplified. */
    public static void run(Program program, Goal goal, boolean isLean, Simplifier simplifier) {
        if (goal == Goal.PLAIN) {
            return;
        }
        Inliner inliner = new Inliner(program, goal, isLean, simplifier);
        inliner.survey();
        inliner.calls.bottomUp().forEach(inliner::inlineInto);
        UnusedSymbols.remove(program);
    }

    private void survey() {
        pinned.addAll(program.roots());
        pinned.addAll(program.functionValues().values());
        int total = 0;
        for (Function function : calls.bottomUp()) {
            callCounts.put(function, calls.callsTo(function).size());
            total += CodeSize.of(function.blocks());
        }
        budget = Math.max(LEAST_BUDGET, total / 8);
    }

    private void inlineInto(Function caller) {
        Set<Block> hotBlocks = heat == null || calls.callees(caller).isEmpty() ? Set.of() : heat.blocksOf(caller);
        Substitution results = new Substitution();
        int size = CodeSize.of(caller.blocks());
        for (Block block : List.copyOf(caller.blocks())) {
            Builder builder = new Builder(caller, block);
            for (Instruction instruction : block.takeInstructions()) {
                Function callee = instruction.op() == Op.CALL ? instruction.callee() : null;
                Summary summary = callee == null ? null : summaries.get(callee);
                if (callee != null
                        && summary != null
                        && pays(
                                instruction,
                                callee,
                                summary,
                                size,
                                hotBlocks.contains(block),
                                caller.equals(program.entry()) && !hotBlocks.contains(block))) {
                    size += summary.size();
                    splice(builder, instruction, callee, results);
                    moveCalls(callee);
                } else {
                    builder.append(instruction);
                }
            }
        }
        results.applyTo(caller);
        simplifier.simplify(caller);
        if (caller.instructions().stream().noneMatch(instruction -> caller.equals(instruction.callee()))) {
            summaries.put(caller, summarise(caller));
        }
    }

    private boolean pays(
            Instruction call, Function callee, Summary summary, int callerSize, boolean isHot, boolean isStart) {
        int size = summary.size();
        if (callee.isRare()) {
            return false;
        }
        int overhead = CodeSize.of(call);
        int count = callCounts.getOrDefault(callee, 0) + (pinned.contains(callee) ? 1 : 0);
        // Beside the top level's code, `main` shows how the globals are set up.
        if (count == 1
                && (size <= LARGEST_CALLEE || (isStart && size <= LARGEST_CALLER))
                && callerSize <= LARGEST_CALLER) {
            return true;
        }
        if (calls.isRecursive(callee) || Simplifier.neverReturns(callee)) {
            return false;
        }
        if (size <= overhead || (size <= HOT_LEAF && (long) (count - 1) * size <= (long) count * overhead)) {
            return true;
        }
        if (!isHot || summary.talksToDevices() || callerSize > LARGEST_CALLER || size > budget) {
            return false;
        }
        int limit = summary.isStraightLeaf() ? HOT_LEAF : HOT_WITH_LOOP_OR_CALL;
        for (Operand argument : call.operands()) {
            if (argument instanceof Constant.Address && count <= 3) {
                limit = Math.max(limit, HOT_WITH_ADDRESSES);
            } else if (argument instanceof Constant) {
                limit += 4;
            }
        }
        if (size > limit) {
            return false;
        }
        budget -= size - overhead;
        return true;
    }

    /** Counts the calls in a copy of the callee, unless that copy has taken the callee's place. */
    private void moveCalls(Function callee) {
        if (callCounts.merge(callee, -1, Integer::sum) > 0 || pinned.contains(callee)) {
            for (Instruction instruction : callee.instructions()) {
                if (instruction.attribute() instanceof Function inner) {
                    callCounts.merge(inner, 1, Integer::sum);
                }
            }
        }
    }

    private Summary summarise(Function function) {
        boolean isStraightLeaf = true;
        boolean talksToDevices = false;
        Set<Block> above = new HashSet<>();
        for (Block block : function.blocks()) {
            above.add(block);
            if (block.terminator().op() == Op.UNREACHABLE) {
                continue;
            }
            for (Edge edge : block.edges()) {
                if (above.contains(edge.target())) {
                    isStraightLeaf = false;
                    talksToDevices |= edge.target().equals(block) && onlyPolls(block);
                }
            }
            for (Instruction instruction : block.instructions()) {
                if (instruction.op() == Op.CALL) {
                    Summary inner = summaries.get((Function) instruction.attribute());
                    isStraightLeaf = false;
                    talksToDevices |= inner != null && inner.talksToDevices();
                }
                // Switching interrupts is quick.
                talksToDevices |= (instruction.op() == Op.RUNTIME || instruction.op() == Op.NATIVE)
                        && !(instruction.attribute() instanceof Attribute.Name name && name.isBarrier());
            }
        }
        return new Summary(CodeSize.of(function.blocks()), isStraightLeaf, talksToDevices);
    }

    private static boolean onlyPolls(Block loop) {
        return loop.parameters().isEmpty()
                && loop.instructions().get(0).attribute() instanceof Access access
                && access.space() == Access.Space.VOLATILE;
    }

    /** Builds a copy of the callee in place of the call, and leaves the builder where it returns. */
    static void splice(Builder builder, Instruction call, Function callee, Substitution results) {
        List<Block> body = new Copier(call.place()).copy(callee.blocks());
        Block after = new Block();
        for (Value result : call.results()) {
            results.replace(result, after.addParameter(result.type(), result.name()));
        }
        for (Block block : body) {
            Instruction end = block.terminator();
            if (end.op() == Op.RETURN) {
                Edge edge = new Edge(after, end.operands());
                end.become(Op.JUMP);
                end.edges().add(edge);
            }
        }
        builder.setPlace(call.place());
        builder.jump(body.get(0), call.operands());
        builder.function().blocks().addAll(body);
        builder.function().blocks().add(after);
        builder.moveTo(after);
    }
}
