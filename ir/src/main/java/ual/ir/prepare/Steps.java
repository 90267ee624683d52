package ual.ir.prepare;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Substitution;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.infer.RangeArithmetic;

/**
 * Lowers counted loops to one addition and one comparison. A step of 1 or -1 tests {@code next != limit + step}, which stays
 * true of the low bytes alone: a counter that ends at 255 still fits a byte.
 */
public final class Steps {
    private record Advance(Block block, Operand next) {}

    private final Ranges ranges;
    private final Invariants invariants;
    private final Map<List<Operand>, Advance> advances = new HashMap<>();

    private Steps(Function function, Ranges ranges) {
        this.ranges = ranges;
        invariants = new Invariants(function, ranges);
    }

    public static void lower(Function function, Ranges ranges) {
        Steps steps = new Steps(function, ranges);
        Substitution flags = new Substitution();
        for (Block block : steps.invariants.graph().dominatorPreorder()) {
            for (Instruction instruction : block.takeInstructions()) {
                if (instruction.op() == Op.CAN_STEP) {
                    flags.replace(instruction.result(), steps.test(block, instruction));
                    continue;
                }
                if (instruction.op() == Op.STEP) {
                    steps.advance(block, instruction);
                }
                block.instructions().add(instruction);
            }
        }
        flags.applyTo(function);
    }

    private void advance(Block block, Instruction step) {
        Advance advance = advances.get(step.operands());
        if (advance != null && invariants.graph().dominates(advance.block(), block)) {
            step.become(Op.COPY, advance.next());
        } else {
            step.become(Op.ADD, step.operand(0), step.operand(1));
        }
    }

    private Operand test(Block block, Instruction test) {
        Emitter emitter = new Emitter(ranges, block, test);
        Operand counter = test.operand(0);
        Operand step = test.operand(1);
        Operand limit = test.operand(2);
        Range counts = emitter.rangeOf(counter);
        Range steps = emitter.rangeOf(step);
        boolean isUnit = steps.isConstant() && Math.abs(steps.min()) == 1;
        boolean isUp = steps.min() >= 0;
        boolean staysInRange = isUp
                ? (long) counts.max() + steps.max() <= Integer.MAX_VALUE
                : steps.max() <= 0 && (long) counts.min() + steps.min() >= Integer.MIN_VALUE;
        if (!isUnit && !staysInRange) {
            Operand sign = isUp ? Constant.ZERO : emitter.emit(Op.SHR, step, 31);
            Operand distance = emitter.emit(Op.XOR, emitter.emit(Op.SUB, limit, counter), sign);
            Operand stride = emitter.emit(Op.XOR, step, sign);
            return emitter.emit(Op.ULE, emitter.emit(Op.SUB, stride, sign), emitter.emit(Op.SUB, distance, sign));
        }
        Operand next = emitter.emit(Op.ADD, counter, isUnit ? Constant.of(steps.min()) : step);
        advances.put(List.copyOf(test.operands()), new Advance(block, next));
        if (staysInRange
                && !isUp
                && limit.equals(Constant.ZERO)
                && Type.I8.range().contains(ranges.of(next))) {
            return emitter.emit(Op.LE, Constant.ZERO, next);
        }
        if (isUnit) {
            Operand end = invariants.compute(block, test.place(), Op.ADD, limit, Constant.of(steps.min()));
            Operand flag = emitter.emit(Op.NE, next, end);
            if (flag instanceof Value value && value.definition() != null) {
                ranges.note(value.definition(), end, RangeArithmetic.apply(Op.ADD, emitter.rangeOf(limit), steps));
            }
            return flag;
        }
        Operand end = exactEnd(block, test);
        if (end != null) {
            if (next instanceof Value value) {
                int past = ((Constant.Int) end).value();
                value.setRange(value.range()
                        .intersect(
                                isUp
                                        ? Range.between(Integer.MIN_VALUE, past)
                                        : Range.between(past, Integer.MAX_VALUE)));
            }
            return emitter.emit(Op.NE, next, end);
        }
        return isUp ? emitter.emit(Op.LE, next, limit) : emitter.emit(Op.LE, limit, next);
    }

    /** The first value past the limit, if all is constant. */
    private @Nullable Operand exactEnd(Block block, Instruction test) {
        Loops.Loop loop = invariants.loops().around(block);
        int position = loop == null || !(test.operand(0) instanceof Value counter)
                ? -1
                : loop.header().parameters().indexOf(counter);
        if (loop == null
                || position < 0
                || !(test.operand(1) instanceof Constant.Int step)
                || !(test.operand(2) instanceof Constant.Int limit)) {
            return null;
        }
        Constant.Int first = null;
        for (FlowGraph.Incoming way : invariants.graph().incoming(loop.header())) {
            Operand argument = way.edge().arguments().get(position);
            Instruction definition = argument instanceof Value value ? value.definition() : null;
            if (first == null && argument instanceof Constant.Int start) {
                first = start;
            } else if (definition == null
                    || definition.op() != Op.STEP
                    || !definition.operands().equals(test.operands())) {
                return null;
            }
        }
        if (first == null || step.value() == 0) {
            return null;
        }
        long end = first.value() + (((long) limit.value() - first.value()) / step.value() + 1) * step.value();
        return end == (int) end ? Constant.of((int) end) : null;
    }
}
