package ual.ir.pass;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Substitution;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Uses;
import ual.ir.rewrite.Comparisons;
import ual.ir.rewrite.Folding;
import ual.ir.rewrite.Rules;

/**
 * One walk down the dominator tree that applies the {@link Rules}, reuses what has been computed, and drops the tests and
 * checks that an earlier one has decided.
 *
 * <p>Each entry of the tables names the block where it was learnt, and holds in the blocks that this one dominates. The
 * walk never comes back under a block that it has left, so a stale entry can simply be overwritten.
 */
final class ValueNumbering implements Rules.Context {
    private static final int DEEPEST_REWRITE = 24;

    private record Expression(Op op, Attribute attribute, List<Operand> operands) {}

    private record Learnt(Block where, Operand value) {}

    private final FlowGraph graph;
    private final Uses uses;
    private final Map<Expression, Learnt> computed = new HashMap<>();
    private final Map<Operand, Learnt> truths = new HashMap<>();
    private final Substitution substitution = new Substitution();
    private Set<Operand> definedHere = new HashSet<>();
    private Block block;
    private Place place = Place.NOWHERE;
    private int depth;
    private boolean changed;

    private ValueNumbering(Function function, FlowGraph graph) {
        this.graph = graph;
        uses = new Uses(function);
        block = function.entry();
    }

    /** Leaves the flow graph as it is, and tells whether anything changed. */
    static boolean run(Function function, FlowGraph graph) {
        ValueNumbering numbering = new ValueNumbering(function, graph);
        graph.dominatorPreorder().forEach(numbering::visit);
        return numbering.changed;
    }

    @Override
    public boolean hasOneUse(Operand operand) {
        // Merging with an instruction of another block might pull that into a loop.
        return uses.count(operand) <= 1 && definedHere.contains(operand);
    }

    @Override
    public Operand make(Op op, List<Operand> operands) {
        Instruction instruction = new Instruction(op, Attribute.NONE, operands, place);
        instruction.addResult(new Value(Type.I32));
        Operand result = simplified(instruction);
        if (result.equals(instruction.result())) {
            operands.forEach(operand -> uses.add(operand, 1));
        }
        return result;
    }

    private void visit(Block next) {
        block = next;
        definedHere = new HashSet<>();
        List<FlowGraph.Incoming> ways = graph.incoming(block);
        if (ways.size() == 1 && ways.get(0).from().terminator().op() == Op.BRANCH) {
            Instruction branch = ways.get(0).from().terminator();
            learn(branch.operand(0), ways.get(0).edge().equals(branch.edges().get(0)));
        }
        for (Instruction instruction : block.takeInstructions()) {
            place = instruction.place();
            instruction.replaceUses(substitution::resolve);
            if (instruction.results().size() == 1) {
                define(instruction);
            } else if (isNeeded(instruction)) {
                block.instructions().add(instruction);
            } else {
                changed = true;
            }
        }
    }

    private void define(Instruction instruction) {
        Value result = instruction.result();
        Operand replacement = simplified(instruction);
        if (replacement.equals(result)) {
            return;
        }
        changed = true;
        instruction.operands().forEach(operand -> uses.add(operand, -1));
        if (replacement.type() == Type.ANY && result.type() != Type.ANY) {
            replacement = make(Op.COPY, List.of(replacement));
        }
        if (replacement instanceof Value value && value.name().isEmpty()) {
            value.setName(result.name());
        }
        uses.add(replacement, uses.count(result));
        substitution.replace(result, replacement);
    }

    /** What stands for the result: itself, if the instruction had to be appended. */
    private Operand simplified(Instruction instruction) {
        depth++;
        Operand simpler = depth > DEEPEST_REWRITE ? Folding.fold(instruction) : Rules.simplify(instruction, this);
        depth--;
        if (simpler != null) {
            return simpler;
        }
        if (isRepeatable(instruction)) {
            Operand earlier = earlierResult(instruction);
            if (earlier != null) {
                return earlier;
            }
            computed.put(
                    new Expression(instruction.op(), instruction.attribute(), List.copyOf(instruction.operands())),
                    new Learnt(block, instruction.result()));
        }
        block.instructions().add(instruction);
        definedHere.add(instruction.result());
        return instruction.result();
    }

    private static boolean isRepeatable(Instruction instruction) {
        return instruction.op().effect() == Op.Effect.NONE
                || (instruction.attribute() instanceof Access access && access.space() == Access.Space.ROM);
    }

    private @Nullable Operand earlierResult(Instruction instruction) {
        Op op = instruction.op();
        Operand same = valid(computed.get(new Expression(op, instruction.attribute(), instruction.operands())));
        if (same == null && op.isCommutative()) {
            same = find(op, instruction.operand(1), instruction.operand(0));
        }
        if (!op.isComparison()) {
            return same;
        }
        Operand answer = same == null ? null : valid(truths.get(same));
        if (answer != null) {
            return answer;
        }
        Operand opposite = find(Comparisons.opposite(op), instruction.operand(1), instruction.operand(0));
        if (opposite == null && op.isCommutative()) {
            opposite = find(Comparisons.opposite(op), instruction.operand(0), instruction.operand(1));
        }
        answer = opposite == null ? null : valid(truths.get(opposite));
        if (answer != null) {
            return answer.equals(Constant.ZERO) ? Constant.ONE : Constant.ZERO;
        }
        return same;
    }

    private @Nullable Operand find(Op op, Operand a, Operand b) {
        return valid(computed.get(new Expression(op, Attribute.NONE, List.of(a, b))));
    }

    private @Nullable Operand valid(@Nullable Learnt learnt) {
        return learnt != null && graph.dominates(learnt.where(), block) ? learnt.value() : null;
    }

    private void learn(Operand condition, boolean truth) {
        if (condition instanceof Value && valid(truths.get(condition)) == null) {
            truths.put(condition, new Learnt(block, truth ? Constant.ONE : Constant.ZERO));
        }
    }

    private boolean isNeeded(Instruction instruction) {
        switch (instruction.op()) {
            case BRANCH -> simplifyCondition(instruction);
            case CHECK, ASSUME, REQUIRE -> {
                simplifyCondition(instruction);
                learn(instruction.operand(0), true);
                return !Boolean.TRUE.equals(Folding.truthOf(instruction.operand(0)));
            }
            case EXPECT -> {
                Boolean holds = Folding.isOf(instruction.operand(0), (Kinds) instruction.attribute());
                return !Boolean.TRUE.equals(holds) && isFirst(instruction, 1);
            }
            case EXPECT_ORDERED -> {
                boolean areIntegers = instruction.operand(0).type() != Type.ANY
                        && instruction.operand(1).type() != Type.ANY;
                return !areIntegers && isFirst(instruction, 2);
            }
            default -> {}
        }
        return true;
    }

    private boolean isFirst(Instruction check, int operands) {
        Expression key = new Expression(
                check.op(), check.attribute(), List.copyOf(check.operands().subList(0, operands)));
        if (valid(computed.get(key)) != null) {
            return false;
        }
        computed.put(key, new Learnt(block, Constant.ONE));
        return true;
    }

    /** Tests a value itself in place of its comparison with 0, and puts in the answer if that is known. */
    private void simplifyCondition(Instruction instruction) {
        Operand condition = instruction.operand(0);
        Instruction test = condition instanceof Value value ? value.definition() : null;
        Operand simpler = valid(truths.get(condition));
        if (simpler == null && test != null) {
            boolean isZeroTest = (test.op() == Op.EQ || test.op() == Op.NE)
                    && test.operand(0).type() != Type.ANY
                    && test.operand(1).equals(Constant.ZERO);
            if (isZeroTest && test.op() == Op.NE) {
                simpler = test.operand(0);
            } else if ((isZeroTest || test.op() == Op.NOT) && instruction.op() == Op.BRANCH) {
                simpler = test.operand(0);
                Collections.swap(instruction.edges(), 0, 1);
            }
        }
        if (simpler != null) {
            changed = true;
            uses.add(simpler, 1);
            instruction.operands().set(0, simpler);
            simplifyCondition(instruction);
        }
    }
}
