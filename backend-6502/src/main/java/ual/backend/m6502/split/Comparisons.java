package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.List;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step.Carry;
import ual.backend.m6502.bytes.Step.Kind;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;

/**
 * Comparisons, as branches and as values. Each works on the fewest bytes that hold both operands' ranges, and is signed
 * only if one of them can be negative.
 */
final class Comparisons {
    /** Whether {@code a < b} or, if negated, {@code a >= b}. */
    private record Less(Operand a, Operand b, boolean isSigned, boolean isNegated) {}

    private final ByteBuilder out;
    private final Values values;
    private final boolean favoursSpeed;

    Comparisons(ByteBuilder out, Values values, boolean favoursSpeed) {
        this.out = out;
        this.values = values;
        this.favoursSpeed = favoursSpeed;
    }

    /** Ends the block by whether a value is not 0. */
    void branchOnValue(Operand value, ByteBlock yes, ByteBlock no) {
        branchIfEqual(value, Constant.ZERO, no, yes);
    }

    void branch(Instruction comparison, ByteBlock yes, ByteBlock no) {
        if (comparison.op() == Op.EQ || comparison.op() == Op.NE) {
            boolean isEqual = comparison.op() == Op.EQ;
            branchIfEqual(comparison.operand(0), comparison.operand(1), isEqual ? yes : no, isEqual ? no : yes);
            return;
        }
        Less less = normalise(comparison);
        branchIfLess(less, less.isNegated() ? no : yes, less.isNegated() ? yes : no);
    }

    /** 0 or 1, by way of the carry and with no branch. */
    Source flag(Instruction comparison) {
        Operand first = comparison.operand(0);
        Operand second = comparison.operand(1);
        if (comparison.op() == Op.EQ || comparison.op() == Op.NE) {
            int count = width(first, second);
            List<Source> a = values.bytes(first, count);
            List<Source> b = values.bytes(second, count);
            Source differences = Source.Literal.ZERO;
            for (int i = 0; i < count; i++) {
                differences = out.logic(Kind.OR, out.logic(Kind.XOR, a.get(i), b.get(i)), differences);
            }
            List<Source> any = List.of(differences);
            return comparison.op() == Op.EQ
                    ? atLeast(ByteBuilder.constant(0, 1), any)
                    : atLeast(any, ByteBuilder.constant(1, 1));
        }
        Less less = normalise(comparison);
        if (!less.isNegated()
                && less.b() instanceof Constant.Int limit
                && canStep(limit.value(), -1, less.isSigned())) {
            less = new Less(Constant.of(limit.value() - 1), less.a(), less.isSigned(), true);
        }
        int count = width(less.a(), less.b());
        List<Source> a = values.bytes(less.a(), count);
        List<Source> b = values.bytes(less.b(), count);
        Source notLess = needsSign(less) ? atLeast(out.biased(a), out.biased(b)) : atLeast(a, b);
        return less.isNegated() ? notLess : out.logic(Kind.XOR, notLess, Source.of(1));
    }

    private Source atLeast(List<Source> a, List<Source> b) {
        out.subtract(a, b);
        return out.rotate(Kind.SHIFT_LEFT, Source.Literal.ZERO);
    }

    /** Puts a constant on the right, where it can be an immediate operand. */
    private static Less normalise(Instruction comparison) {
        Op op = comparison.op();
        boolean isSigned = op == Op.LT || op == Op.LE;
        Less less = op == Op.LT || op == Op.ULT
                ? new Less(comparison.operand(0), comparison.operand(1), isSigned, false)
                : new Less(comparison.operand(1), comparison.operand(0), isSigned, true);
        if (less.a() instanceof Constant.Int number && canStep(number.value(), 1, isSigned)) {
            return new Less(less.b(), Constant.of(number.value() + 1), isSigned, !less.isNegated());
        }
        return less;
    }

    private static boolean canStep(int value, int step, boolean isSigned) {
        int end = isSigned ? Integer.MIN_VALUE : 0;
        return value != (step < 0 ? end : end - 1);
    }

    /** Extending with the sign keeps the unsigned order too, so this serves all comparisons. */
    private static int width(Operand a, Operand b) {
        return Values.bytesFor(Values.range(a).union(Values.range(b)));
    }

    private static boolean needsSign(Less less) {
        return less.isSigned()
                && Values.range(less.a()).union(Values.range(less.b())).min() < 0;
    }

    private void branchIfEqual(Operand first, Operand second, ByteBlock yes, ByteBlock no) {
        int count = width(first, second);
        List<Source> a = values.bytes(first, count);
        List<Source> b = values.bytes(second, count);
        List<Source> zeros = new ArrayList<>();
        List<Integer> others = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            if (a.get(i).equals(b.get(i))) {
                continue;
            }
            if (a.get(i) instanceof Source.Literal && b.get(i) instanceof Source.Literal) {
                out.jump(no, List.of());
                return;
            }
            if (a.get(i).is(0) || b.get(i).is(0)) {
                zeros.add(a.get(i).is(0) ? b.get(i) : a.get(i));
            } else {
                others.add(i);
            }
        }
        if (favoursSpeed && zeros.size() > 1 && isCounter(first) && out.block().frequency() > 1) {
            out.effect(Kind.TEST, zeros.remove(0));
            out.leaveIf(Condition.NOT_ZERO, no);
        }
        for (int i : others) {
            out.effect(Kind.EQUAL, a.get(i), b.get(i));
            out.leaveIf(Condition.NOT_ZERO, no);
        }
        if (zeros.isEmpty()) {
            out.jump(yes, List.of());
        } else {
            out.effect(Kind.TEST, out.any(zeros));
            out.branch(Condition.NOT_ZERO, no, yes);
        }
    }

    /** Its low byte is seldom 0, and has just set the flags. */
    private static boolean isCounter(Operand operand) {
        Instruction step = operand instanceof Value value ? value.definition() : null;
        return step != null && (step.op() == Op.ADD || step.op() == Op.SUB) && step.operand(1) instanceof Constant;
    }

    private void branchIfLess(Less less, ByteBlock yes, ByteBlock no) {
        int count = width(less.a(), less.b());
        List<Source> a = values.bytes(less.a(), count);
        List<Source> b = values.bytes(less.b(), count);
        Range first = Values.range(less.a());
        Range second = Values.range(less.b());
        if (!needsSign(less)) {
            branchIfBelow(a, b, yes, no);
        } else if (second.equals(Range.of(0))) {
            out.effect(Kind.TEST, ByteBuilder.top(values.bytes(less.a(), Values.bytesFor(first))));
            out.branch(Condition.MINUS, yes, no);
        } else if (second.min() >= 0 && ByteBuilder.top(b).is(0)) {
            out.effect(Kind.TEST, ByteBuilder.top(values.bytes(less.a(), Values.bytesFor(first))));
            continueUnless(Condition.MINUS, yes);
            branchIfBelow(knownNatural(a), b, yes, no);
        } else if (first.min() >= 0 && ByteBuilder.top(a).is(0)) {
            out.effect(Kind.TEST, ByteBuilder.top(values.bytes(less.b(), Values.bytesFor(second))));
            continueUnless(Condition.MINUS, no);
            branchIfBelow(a, knownNatural(b), yes, no);
        } else {
            long half = 1L << (8 * count - 1);
            boolean mayOverflow =
                    (long) first.min() - second.max() < -half || (long) first.max() - second.min() >= half;
            if (mayOverflow && second.isConstant()) {
                branchIfBelow(out.biased(a), out.biased(b), yes, no);
            } else {
                out.subtract(a.subList(0, count - 1), b.subList(0, count - 1));
                out.subtractForSign(ByteBuilder.top(a), ByteBuilder.top(b), mayOverflow);
                out.branch(Condition.MINUS, yes, no);
            }
        }
    }

    /** The bytes of a number whose sign has been tested and found clear. */
    private List<Source> knownNatural(List<Source> bytes) {
        List<Source> natural = new ArrayList<>(bytes);
        for (int i = natural.size() - 1; i > 0 && out.isSignOf(bytes.get(i), bytes.get(i - 1)); i--) {
            natural.set(i, Source.Literal.ZERO);
        }
        return natural;
    }

    private void continueUnless(Condition condition, ByteBlock target) {
        ByteBlock next = out.newBlock(1);
        out.branch(condition, target, next);
        out.begin(next);
    }

    private void branchIfBelow(List<Source> first, List<Source> second, ByteBlock yes, ByteBlock no) {
        int count = first.size();
        while (count > 1 && first.get(count - 1).equals(second.get(count - 1))) {
            count--;
        }
        int zeros = 0;
        while (zeros < count - 1 && second.get(zeros).is(0)) {
            zeros++;
        }
        List<Source> a = first.subList(zeros, count);
        List<Source> b = second.subList(zeros, count);
        count -= zeros;
        if (b.equals(ByteBuilder.constant(1, count))) {
            out.effect(Kind.TEST, out.any(a));
            out.branch(Condition.ZERO, yes, no);
            return;
        }
        int shorter = Math.min(ByteBuilder.trim(a).size(), ByteBuilder.trim(b).size());
        if (shorter < count) {
            boolean isFirstLonger = ByteBuilder.top(b).is(0);
            out.effect(Kind.TEST, out.any((isFirstLonger ? a : b).subList(shorter, count)));
            continueUnless(Condition.NOT_ZERO, isFirstLonger ? no : yes);
            a = a.subList(0, shorter);
            b = b.subList(0, shorter);
        }
        if (favoursSpeed && out.block().frequency() > 1 && isUsuallyDecidedByHighByte(a, b)) {
            out.effect(Kind.COMPARE, a.get(1), b.get(1));
            out.block().addExit(Condition.NO_CARRY, yes);
            ByteBlock low = out.newBlock(0.25);
            out.branch(Condition.NOT_ZERO, no, low);
            out.begin(low);
            a = a.subList(0, 1);
            b = b.subList(0, 1);
        }
        out.subtract(a, b);
        if (out.carry() == Carry.CHAIN) {
            out.branch(Condition.NO_CARRY, yes, no);
        } else {
            out.jump(out.carry() == Carry.CLEAR ? yes : no, List.of());
        }
    }

    private static boolean isUsuallyDecidedByHighByte(List<Source> a, List<Source> b) {
        return a.size() == 2 && !b.get(0).is(0) && b.get(1) instanceof Source.Literal high && high.value() > 0;
    }
}
