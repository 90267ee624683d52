package ual.ir.infer;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;

/**
 * Bounds sums by the number of rounds. If a counted loop goes back to its header at most n times, and each round adds at
 * most d to a variable, then the variable ends at most n times d above where it began.
 */
final class Accumulators {
    /** How many definitions one question may visit. */
    private static final int BUDGET = 60;

    private static final int MOST_REPLAYED = 16;
    private static final int DEEPEST = 4;

    private final Network network;
    private final Solver solver;
    private final FlowGraph graph;
    private final Map<Value, Block> owners = new HashMap<>();
    private int visits;

    Accumulators(Network network, Solver solver, FlowGraph graph) {
        this.network = network;
        this.solver = solver;
        this.graph = graph;
    }

    /** Narrows the block's parameters, if it is the header of a counted loop. */
    void bound(Block header) {
        if (header.parameters().size() < 2 || rounds(header) == null) {
            return;
        }
        if (owners.isEmpty()) {
            graph.blocks().forEach(block -> block.parameters().forEach(parameter -> owners.put(parameter, block)));
        }
        for (int i = 0; i < header.parameters().size(); i++) {
            Cell cell = network.cellOf(header.parameters().get(i));
            if (!cell.fact.isInteger()) {
                continue;
            }
            Range first = Range.NONE;
            for (FlowGraph.Incoming incoming : graph.incoming(header)) {
                Network.Crossing crossing = network.crossingOf(incoming.edge());
                if (crossing != null && !graph.dominates(header, incoming.from())) {
                    first = first.union(crossing.arguments().get(i).fact.range());
                }
            }
            visits = 0;
            solver.narrow(cell, RangeArithmetic.apply(Op.ADD, first, drift(header, i)));
            if (!Type.U8.range().contains(cell.fact.range())) {
                solver.narrow(cell, replay(header, i, first));
            }
        }
    }

    /** How far a header's parameter can get from its first value, modulo 2^32 like all distances here. */
    private Range drift(Block header, int index) {
        Range rounds = rounds(header);
        if (rounds == null) {
            return Range.ALL;
        }
        Range perRound = Range.of(0);
        for (FlowGraph.Incoming incoming : graph.incoming(header)) {
            if (graph.dominates(header, incoming.from())) {
                perRound = perRound.union(distance(incoming.edge().arguments().get(index), header, index));
            }
        }
        return RangeArithmetic.apply(Op.MUL, perRound, rounds);
    }

    /** How often the loop can go back to this block, or null if no parameter tells. */
    @Nullable
    Range rounds(Block header) {
        long most = Long.MAX_VALUE;
        for (int i = 0; i < header.parameters().size(); i++) {
            Instruction advance = advanceOf(header, i);
            if (advance != null) {
                most = Math.min(most, roundsAllowedBy(advance));
            }
        }
        return most >= 0 && most <= Integer.MAX_VALUE ? Range.between(0, most) : null;
    }

    /** The one operation that makes the parameter's next value from it on every way back. */
    private @Nullable Instruction advanceOf(Block header, int index) {
        Instruction advance = null;
        for (FlowGraph.Incoming incoming : graph.incoming(header)) {
            if (graph.dominates(header, incoming.from())) {
                Instruction next =
                        incoming.edge().arguments().get(index) instanceof Value value ? value.definition() : null;
                if (next == null || !next.op().isArithmetic() || (advance != null && !advance.equals(next))) {
                    return null;
                }
                advance = next;
            }
        }
        return advance != null
                        && advance.operands().size() > 1
                        && advance.operand(0).equals(header.parameters().get(index))
                ? advance
                : null;
    }

    /** A counter that moves one way runs out of range, and a positive number that shrinks by half runs out of bits. */
    private long roundsAllowedBy(Instruction advance) {
        Range counter = network.factOf((Value) advance.operand(0)).range();
        Range before = network.rangeAt(advance, 0);
        Range by = network.rangeAt(advance, 1);
        if (counter.isEmpty() || before.isEmpty() || by.isEmpty()) {
            return Long.MAX_VALUE;
        }
        long stride = Math.max(by.min(), -(long) by.max());
        long steps = stride > 0 ? ((long) counter.max() - counter.min()) / stride : Long.MAX_VALUE;
        return switch (advance.op()) {
            case STEP -> steps;
            case ADD, SUB -> RangeArithmetic.apply(advance.op(), before, by).equals(Range.ALL) ? Long.MAX_VALUE : steps;
            case SHR, USHR, DIV ->
                before.min() > 0 && by.min() > (advance.op() == Op.DIV ? 1 : 0)
                        ? Integer.SIZE - Integer.numberOfLeadingZeros(before.max())
                        : Long.MAX_VALUE;
            default -> Long.MAX_VALUE;
        };
    }

    /** The range of {@code operand} less the header's parameter of the same round. */
    private Range distance(Operand operand, Block header, int index) {
        if (operand.equals(header.parameters().get(index))) {
            return Range.of(0);
        }
        if (!(operand instanceof Value value) || ++visits > BUDGET) {
            return Range.ALL;
        }
        Instruction definition = value.definition();
        if (definition == null) {
            return distanceOfParameter(value, header, index);
        }
        Op op = definition.op();
        if (op != Op.ADD && op != Op.SUB) {
            return Range.ALL;
        }
        List<Operand> operands = definition.operands();
        Range left =
                RangeArithmetic.apply(op, distance(operands.get(0), header, index), network.rangeAt(definition, 1));
        return op == Op.ADD && left.equals(Range.ALL)
                ? RangeArithmetic.apply(op, distance(operands.get(1), header, index), network.rangeAt(definition, 0))
                : left;
    }

    private Range distanceOfParameter(Value parameter, Block header, int index) {
        Block block = owners.get(parameter);
        if (block == null || block.equals(header) || !graph.dominates(header, block)) {
            return Range.ALL;
        }
        int position = block.parameters().indexOf(parameter);
        Range entering = Range.NONE;
        boolean isInnerLoop = false;
        for (FlowGraph.Incoming incoming : graph.incoming(block)) {
            if (graph.dominates(block, incoming.from())) {
                isInnerLoop = true;
            } else {
                entering = entering.union(distance(incoming.edge().arguments().get(position), header, index));
            }
        }
        return isInnerLoop ? RangeArithmetic.apply(Op.ADD, entering, drift(block, position)) : entering;
    }

    /** Follows a few rounds one by one, which bounds what gathers bits or digits. */
    private Range replay(Block header, int index, Range first) {
        Range rounds = rounds(header);
        if (rounds == null || rounds.max() > MOST_REPLAYED) {
            return Range.ALL;
        }
        Range range = first;
        for (int round = 0; round < rounds.max() && !range.equals(Range.ALL); round++) {
            Range before = range;
            for (FlowGraph.Incoming way : graph.incoming(header)) {
                if (graph.dominates(header, way.from()) && network.crossingOf(way.edge()) != null) {
                    Range passed = Objects.requireNonNull(network.crossingOf(way.edge()))
                            .arguments()
                            .get(index)
                            .fact
                            .range();
                    range = range.union(passed.intersect(given(
                            way.edge().arguments().get(index),
                            header.parameters().get(index),
                            before,
                            DEEPEST)));
                }
            }
        }
        return range;
    }

    /** What an operand can be in a round that starts with the parameter in that range. */
    private Range given(Operand operand, Value parameter, Range range, int depth) {
        Instruction step = operand instanceof Value value ? value.definition() : null;
        if (step == null
                || depth == 0
                || !step.op().isArithmetic()
                || step.op().isComparison()
                || step.operands().size() != 2) {
            return operand.equals(parameter) ? range : Range.ALL;
        }
        return RangeArithmetic.apply(
                step.op(),
                network.rangeAt(step, 0).intersect(given(step.operand(0), parameter, range, depth - 1)),
                network.rangeAt(step, 1).intersect(given(step.operand(1), parameter, range, depth - 1)));
    }
}
