package ual.ir.loop;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.infer.Facts;
import ual.ir.rewrite.Comparisons;

/**
 * Proves {@code a <= b + slack} where ranges alone cannot, as in {@code j <= i < #a}.
 *
 * <p>A search from {@code a} goes up through whatever bounds it: a test that has been passed, the way in which it was
 * computed, or for a block's parameter each edge's argument. Coming round a loop to a parameter that is being proved closes
 * an induction. If that fails, the search goes down from {@code b} in the same way. All sums here are those of mathematics, so an addition counts only if the ranges say that it cannot wrap.
 */
final class Inequalities {
    private static final int MOST_STEPS = 150;

    /** Before an instruction of a block, or if there is an edge, on that way out of it. */
    record Point(Block block, int index, @Nullable Edge edge) {}

    /** {@code low <= high + slack}, from a point on. */
    private record Bound(Operand low, Operand high, long slack, Point from) {}

    private record Offset(Operand base, long amount) {}

    private record Claim(Operand low, Operand high) {}

    private final Facts facts;
    private final FlowGraph graph;
    private final Map<Operand, Block> homes = new HashMap<>();
    private final Map<Operand, List<Bound>> above = new HashMap<>();
    private final Map<Operand, List<Bound>> below = new HashMap<>();
    private final Map<Claim, Long> hypotheses = new HashMap<>();
    private int steps;

    Inequalities(FlowGraph graph, Facts facts) {
        this.facts = facts;
        this.graph = graph;
        for (Block block : graph.blocks()) {
            block.parameters().forEach(parameter -> homes.put(parameter, block));
            for (int i = 0; i < block.instructions().size(); i++) {
                Instruction instruction = block.instructions().get(i);
                instruction.results().forEach(result -> homes.put(result, block));
                if (instruction.op() == Op.CHECK || instruction.op() == Op.ASSUME) {
                    learn(instruction.operand(0), true, new Point(block, i + 1, null));
                } else if (instruction.op() == Op.BRANCH) {
                    learn(
                            instruction.operand(0),
                            true,
                            new Point(block, i, instruction.edges().get(0)));
                    learn(
                            instruction.operand(0),
                            false,
                            new Point(block, i, instruction.edges().get(1)));
                }
            }
        }
    }

    boolean proves(Operand a, Operand b, long slack, Point point) {
        steps = 0;
        return prove(a, b, slack, point);
    }

    private void learn(Operand flag, boolean outcome, Point from) {
        Instruction test = flag instanceof Value value ? value.definition() : null;
        if (test == null || !test.op().isComparison()) {
            if (outcome && flag instanceof Value && facts.range(flag).min() >= 0) {
                below.computeIfAbsent(flag, key -> new ArrayList<>()).add(new Bound(Constant.ZERO, flag, -1, from));
            }
            return;
        }
        Op op = outcome ? test.op() : Comparisons.opposite(test.op());
        int high = outcome ? 1 : 0;
        boolean isUnsigned = op == Op.ULT || op == Op.ULE;
        if (op == Op.NE || (isUnsigned && facts.at(test, high).range().min() < 0)) {
            return;
        }
        Offset a = offset(test.operand(1 - high));
        Offset b = offset(test.operand(high));
        Bound bound =
                new Bound(a.base(), b.base(), b.amount() - a.amount() - (op == Op.LT || op == Op.ULT ? 1 : 0), from);
        if (a.base() instanceof Value) {
            above.computeIfAbsent(a.base(), key -> new ArrayList<>()).add(bound);
        } else if (b.base() instanceof Value) {
            below.computeIfAbsent(b.base(), key -> new ArrayList<>()).add(bound);
        }
    }

    private Offset offset(Operand operand) {
        if (operand instanceof Constant.Int integer) {
            return new Offset(Constant.ZERO, integer.value());
        }
        Instruction sum = operand instanceof Value value ? value.definition() : null;
        if (sum != null && sum.op() == Op.ADD && sum.operand(1) instanceof Constant.Int amount && cannotWrap(sum)) {
            return new Offset(sum.operand(0), amount.value());
        }
        return new Offset(operand, 0);
    }

    /** For an addition or subtraction. */
    boolean cannotWrap(Instruction sum) {
        Range a = facts.at(sum, 0).range();
        Range b = facts.at(sum, 1).range();
        long least = sum.op() == Op.ADD ? (long) a.min() + b.min() : (long) a.min() - b.max();
        long most = sum.op() == Op.ADD ? (long) a.max() + b.max() : (long) a.max() - b.min();
        return !a.isEmpty() && !b.isEmpty() && least >= Integer.MIN_VALUE && most <= Integer.MAX_VALUE;
    }

    private boolean prove(Operand low, Operand high, long given, Point point) {
        Offset left = offset(low);
        Offset right = offset(high);
        Operand a = left.base();
        Operand b = right.base();
        long slack = given + right.amount() - left.amount();
        if (a.equals(b)) {
            return slack >= 0;
        }
        if (!facts.range(a).isEmpty()
                && !facts.range(b).isEmpty()
                && facts.range(a).max() <= facts.range(b).min() + slack) {
            return true;
        }
        Long supposed = hypotheses.get(new Claim(a, b));
        if (supposed != null && slack >= supposed) {
            return true;
        }
        for (Bound bound : a instanceof Value ? above.getOrDefault(a, List.of()) : below.getOrDefault(b, List.of())) {
            if (++steps > MOST_STEPS) {
                return false;
            }
            if (holdsAt(bound.from(), point)
                    && (a instanceof Value
                            ? prove(bound.high(), b, slack - bound.slack(), point)
                            : prove(a, bound.low(), slack - bound.slack(), point))) {
                return true;
            }
        }
        if (++steps > MOST_STEPS) {
            return false;
        }
        if (a instanceof Value value) {
            Instruction definition = value.definition();
            if (definition == null
                    ? (supposed == null && proveOnEachEdge(value, a, b, slack))
                    : proveOfResult(definition, b, slack, point)) {
                return true;
            }
        }
        if (!(b instanceof Value value)) {
            return false;
        }
        Instruction definition = value.definition();
        return definition == null
                ? (supposed == null && !isSibling(a, homes.get(b)) && proveOnEachEdge(value, a, b, slack))
                : proveBelowResult(a, definition, slack, point);
    }

    private boolean isSibling(Operand operand, @Nullable Block block) {
        return operand instanceof Value value && value.definition() == null && Objects.equals(homes.get(value), block);
    }

    private boolean holdsAt(Point from, Point point) {
        Edge edge = from.edge();
        if (edge == null) {
            return from.block().equals(point.block())
                    ? from.index() <= point.index()
                    : graph.dominates(from.block(), point.block());
        }
        return edge.equals(point.edge())
                || (graph.incoming(edge.target()).size() == 1 && graph.dominates(edge.target(), point.block()));
    }

    /** The parameter is one of the two sides. */
    private boolean proveOnEachEdge(Value parameter, Operand a, Operand b, long slack) {
        Block block = homes.get(parameter);
        Operand other = parameter.equals(a) ? b : a;
        Block homeOfOther = homes.get(other);
        if (block == null || graph.incoming(block).isEmpty()) {
            return false;
        }
        boolean isOlder = homeOfOther != null && !homeOfOther.equals(block) && graph.dominates(homeOfOther, block);
        if (other instanceof Value && !isOlder && !isSibling(other, block)) {
            return false;
        }
        Claim claim = new Claim(a, b);
        hypotheses.put(claim, slack);
        boolean holds = true;
        for (FlowGraph.Incoming way : graph.incoming(block)) {
            Point point = new Point(way.from(), way.from().instructions().size(), way.edge());
            holds = holds && prove(passedFor(a, way.edge()), passedFor(b, way.edge()), slack, point);
        }
        hypotheses.remove(claim);
        return holds;
    }

    private static Operand passedFor(Operand operand, Edge edge) {
        int position =
                operand instanceof Value value ? edge.target().parameters().indexOf(value) : -1;
        return position < 0 ? operand : edge.arguments().get(position);
    }

    private boolean proveOfResult(Instruction definition, Operand b, long slack, Point point) {
        if (!definition.op().isArithmetic() || definition.operands().size() < 2 || !facts.isReachable(definition)) {
            return false;
        }
        Operand x = definition.operand(0);
        Operand y = definition.operand(1);
        Range xs = facts.at(definition, 0).range();
        Range ys = facts.at(definition, 1).range();
        return switch (definition.op()) {
            case STEP ->
                ys.min() >= 0
                        ? prove(definition.operand(2), b, slack, point)
                        : ys.max() < 0 && prove(x, b, slack - ys.max(), point);
            case ADD ->
                cannotWrap(definition)
                        && (prove(x, b, slack - ys.max(), point) || prove(y, b, slack - xs.max(), point));
            case SUB -> cannotWrap(definition) && prove(x, b, slack + ys.min(), point);
            case AND -> (xs.min() >= 0 && prove(x, b, slack, point)) || (ys.min() >= 0 && prove(y, b, slack, point));
            case MOD -> ys.min() >= 0 && prove(y, b, slack + 1, point);
            case DIV, SHR ->
                xs.min() >= 0
                        && ys.min() >= 0
                        && (proveOfMean(definition, b, slack, point) || prove(x, b, slack, point));
            default -> false;
        };
    }

    private boolean proveBelowResult(Operand a, Instruction definition, long slack, Point point) {
        if ((definition.op() != Op.STEP && definition.op() != Op.SUB) || !facts.isReachable(definition)) {
            return false;
        }
        Operand x = definition.operand(0);
        if (definition.op() == Op.SUB) {
            return a.equals(Constant.ZERO) && cannotWrap(definition) && prove(definition.operand(1), x, slack, point);
        }
        Range strides = facts.at(definition, 1).range();
        return strides.max() < 0
                ? prove(a, definition.operand(2), slack, point)
                : (strides.min() >= 0 && prove(a, x, slack + strides.min(), point));
    }

    private boolean proveOfMean(Instruction halving, Operand b, long slack, Point point) {
        Instruction sum = halving.operand(0) instanceof Value value ? value.definition() : null;
        return halving.operand(1).equals(Constant.of(halving.op() == Op.DIV ? 2 : 1))
                && sum != null
                && sum.op() == Op.ADD
                && cannotWrap(sum)
                && (proveEach(sum, b, slack, slack + 1, point) || proveEach(sum, b, slack + 1, slack, point));
    }

    private boolean proveEach(Instruction sum, Operand b, long first, long second, Point point) {
        return prove(sum.operand(0), b, first, point) && prove(sum.operand(1), b, second, point);
    }
}
