package ual.ir.infer;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;

/** What getting past a branch or a check says of values, and of those that they were computed from. */
final class Guards {
    /** How many definitions to look back through. */
    private static final int REACH = 3;

    private static final Kinds ORDERED = Kinds.INTEGER.union(Kinds.STRING);
    private static final Kinds INDEXABLE = Kinds.of(Kind.ARRAY, Kind.TABLE, Kind.STRING);

    private final Scope scope;
    private final ObjectRules objects;

    Guards(Scope scope, ObjectRules objects) {
        this.scope = scope;
        this.objects = objects;
    }

    void after(Instruction instruction) {
        switch (instruction.op()) {
            case CHECK, ASSUME, REQUIRE -> assume(instruction.operand(0), true);
            case EXPECT -> {
                restrict(instruction.operand(0), (Kinds) instruction.attribute());
                limitKey(instruction.operand(0));
            }
            case EXPECT_ORDERED -> {
                BinaryOperator<Fact> alike = (a, b) -> a.only(ORDERED.intersect(b.kinds()));
                scope.refine(instruction.operand(0), instruction.operand(1), alike);
                scope.refine(instruction.operand(1), instruction.operand(0), alike);
            }
            case GET, SET -> {
                restrict(instruction.operand(0), INDEXABLE);
                limitKey(instruction.operand(0));
                scope.refine(instruction.operand(1), instruction.operand(0), this::validKey);
                lookBack(instruction.operand(1), REACH);
            }
            default -> {}
        }
    }

    private Fact validKey(Fact key, Fact container) {
        return container.has(Kind.TABLE)
                ? key.only(ORDERED)
                : Fact.of(key.range().intersect(objects.indexes(container.sites())));
    }

    void assume(Operand condition, boolean outcome) {
        assume(condition, outcome, REACH);
    }

    void assumeWithin(Operand integer, UnaryOperator<Range> part) {
        refine(integer, fact -> Fact.of(part.apply(fact.range())));
        lookBack(integer, REACH);
    }

    private void assume(Operand condition, boolean outcome, int reach) {
        refine(condition, outcome ? Guards::truePart : Guards::falsePart);
        Instruction test = condition instanceof Value value ? value.definition() : null;
        if (test == null || reach == 0) {
            return;
        }
        Op op = test.op();
        if (op.isComparison()) {
            Operand left = test.operand(0);
            Operand right = test.operand(1);
            scope.refine(left, right, (a, b) -> Comparisons.refine(op, outcome, true, a, b));
            scope.refine(right, left, (a, b) -> Comparisons.refine(op, outcome, false, a, b));
            lookBack(left, reach - 1);
            lookBack(right, reach - 1);
        } else if (op == Op.NOT || op == Op.COPY) {
            assume(test.operand(0), outcome == (op == Op.COPY), reach - 1);
        } else if (op == Op.IS) {
            Kinds kinds = (Kinds) test.attribute();
            restrict(test.operand(0), outcome ? kinds : Kinds.ALL.without(kinds));
            limitKey(test.operand(0));
        } else if (op == (outcome ? Op.AND : Op.OR)) {
            assume(test.operand(0), outcome, reach - 1);
            assume(test.operand(1), outcome, reach - 1);
        }
    }

    /** A table has something only under a key that it has been given, which bounds the counter of {@code ipairs}. */
    private void limitKey(Operand element) {
        Instruction load = element instanceof Value value ? value.definition() : null;
        if (load != null && load.op() == Op.GET && load.operand(1) instanceof Value) {
            Cell container = scope.cellOf(load.operand(0));
            scope.refine(load.operand(1), element, (key, found) -> {
                Range given = found.mayBeNil() ? Range.ALL : Range.NONE;
                for (Site site : scope.read(container).sites()) {
                    given = given.union(
                            site.kind() == Kind.TABLE ? scope.read(site.keys).range() : Range.ALL);
                }
                return key.withRange(key.range().intersect(given));
            });
        }
    }

    private static Fact truePart(Fact fact) {
        return new Fact(false, fact.range().without(0), fact.sites());
    }

    private static Fact falsePart(Fact fact) {
        return Fact.of(fact.range().intersect(Range.of(0))).union(fact.mayBeNil() ? Fact.NIL : Fact.NONE);
    }

    /** Passes what is now known of a result on to the operands. Wrapping does no harm: it too can be undone. */
    private void lookBack(Operand result, int reach) {
        Instruction definition = result instanceof Value value ? value.definition() : null;
        if (definition == null || reach == 0) {
            return;
        }
        switch (definition.op()) {
            case ADD -> {
                solveFor(definition.operand(0), Op.SUB, result, definition.operand(1), reach);
                solveFor(definition.operand(1), Op.SUB, result, definition.operand(0), reach);
            }
            case SUB -> {
                solveFor(definition.operand(0), Op.ADD, result, definition.operand(1), reach);
                solveFor(definition.operand(1), Op.SUB, definition.operand(0), result, reach);
            }
            default -> {}
        }
    }

    private void solveFor(Operand unknown, Op op, Operand left, Operand right, int reach) {
        if (unknown instanceof Value) {
            Cell other = scope.cellOf(right);
            scope.refine(unknown, left, (fact, known) -> {
                Range solved = RangeArithmetic.apply(
                        op, known.range(), scope.read(other).range());
                return Fact.of(fact.range().intersect(solved));
            });
            lookBack(unknown, reach - 1);
        }
    }

    private void restrict(Operand operand, Kinds kinds) {
        refine(operand, fact -> fact.only(kinds));
    }

    private void refine(Operand operand, UnaryOperator<Fact> part) {
        scope.refine(operand, operand, (fact, same) -> part.apply(fact));
    }
}
