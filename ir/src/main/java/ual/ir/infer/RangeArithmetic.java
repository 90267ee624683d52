package ual.ir.infer;

import ual.ir.Arithmetic;
import ual.ir.Op;
import ual.ir.Range;
import ual.ir.Type;

/** {@link Arithmetic} on ranges: the result holds whatever any members of the operands give. */
public final class RangeArithmetic {
    private static final Range POSITIVE = new Range(1, Integer.MAX_VALUE);
    private static final Range NEGATIVE = new Range(Integer.MIN_VALUE, -1);
    private static final Range SHIFT_COUNTS = new Range(0, 31);

    private RangeArithmetic() {}

    /** For an operation up to {@link Op#ULE}. One with a single operand ignores {@code b}. */
    public static Range apply(Op op, Range a, Range b) {
        if (a.isEmpty() || b.isEmpty()) {
            return Range.NONE;
        }
        if (a.isConstant() && b.isConstant()) {
            return Range.of(Arithmetic.apply(op, a.min(), b.min()));
        }
        return switch (op) {
            case ADD -> wrapped((long) a.min() + b.min(), (long) a.max() + b.max());
            case SUB -> wrapped((long) a.min() - b.max(), (long) a.max() - b.min());
            case MUL -> product(a, b.min(), b.max());
            case DIV ->
                quotient(a, b.intersect(POSITIVE))
                        .union(quotient(a, b.intersect(NEGATIVE)))
                        .union(b.contains(0) ? Range.of(0) : Range.NONE);
            case MOD -> remainder(a, b);
            case AND -> and(a, b);
            case OR -> not(and(not(a), not(b))).intersect(xor(a, b));
            case XOR -> b.equals(Range.of(-1)) ? not(a) : xor(a, b);
            case SHL, SHR, USHR -> shift(op, a, b);
            case SEXT8 -> Type.I8.range().contains(a) ? a : Type.I8.range();
            case SEXT16 -> Type.I16.range().contains(a) ? a : Type.I16.range();
            case COPY -> a;
            case EQ -> flag(!a.intersect(b).isEmpty(), true);
            case NE -> flag(true, !a.intersect(b).isEmpty());
            case LT -> flag(a.min() < b.max(), a.max() >= b.min());
            case LE -> flag(a.min() <= b.max(), a.max() > b.min());
            case ULT, ULE -> apply(op == Op.ULT ? Op.LT : Op.LE, inUnsignedOrder(a), inUnsignedOrder(b));
            default -> throw new IllegalArgumentException(op + " has no rule for ranges");
        };
    }

    /** Every value that {@link Op#STEP} can give from here on: a loop's counter then needs no widening. */
    static Range step(Range counter, Range step, Range limit) {
        Range up = step.intersect(POSITIVE);
        Range down = step.intersect(NEGATIVE);
        return (up.isEmpty() ? Range.NONE : Range.between((long) counter.min() + up.min(), limit.max()))
                .union(down.isEmpty() ? Range.NONE : Range.between(limit.min(), (long) counter.max() + down.max()));
    }

    /** The members of {@code a} that are less than some member of {@code b}, by at least the gap of 0 or 1. */
    static Range below(Range a, Range b, int gap, boolean isUnsigned) {
        if (isUnsigned && b.min() < 0) {
            return a;
        }
        return a.intersect(Range.between(isUnsigned ? 0 : Integer.MIN_VALUE, (long) b.max() - gap));
    }

    /** The members of {@code a} that are greater than some member of {@code b}, by at least the gap of 0 or 1. */
    static Range above(Range a, Range b, int gap, boolean isUnsigned) {
        if (isUnsigned && a.min() < 0) {
            return a;
        }
        long least = isUnsigned ? Math.max(b.min(), 0) : b.min();
        return a.intersect(Range.between(least + gap, Integer.MAX_VALUE));
    }

    private static Range flag(boolean mayBeTrue, boolean mayBeFalse) {
        return Range.between(mayBeFalse ? 0 : 1, mayBeTrue ? 1 : 0);
    }

    private static Range inUnsignedOrder(Range a) {
        return a.min() < 0 && a.max() >= 0
                ? Range.ALL
                : new Range(a.min() ^ Integer.MIN_VALUE, a.max() ^ Integer.MIN_VALUE);
    }

    private static Range wrapped(long min, long max) {
        return min == (int) min && max == (int) max ? new Range((int) min, (int) max) : Range.ALL;
    }

    private static Range spanning(long a, long b, long c, long d) {
        return wrapped(Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
    }

    private static Range product(Range a, long least, long most) {
        return spanning(a.min() * least, a.min() * most, a.max() * least, a.max() * most);
    }

    /** The divisors all have one sign. */
    private static Range quotient(Range a, Range b) {
        long min = a.min();
        long max = a.max();
        return b.isEmpty() ? Range.NONE : spanning(min / b.min(), min / b.max(), max / b.min(), max / b.max());
    }

    private static Range remainder(Range a, Range b) {
        if (a.min() >= 0 && a.max() < b.min()) {
            return a;
        }
        long most = Math.max(Math.max(-(long) b.min(), b.max()) - 1, 0);
        return Range.between(Math.max(Math.min(a.min(), 0), -most), Math.min(Math.max(a.max(), 0), most));
    }

    private static Range not(Range a) {
        return new Range(~a.max(), ~a.min());
    }

    /** The least {@code 2^n - 1} such that the range lies between its complement and it. */
    private static int magnitudeMask(Range a) {
        int magnitude = Math.max(Math.max(a.max(), ~a.min()), 0);
        return (int) (0xFFFFFFFFL >>> Integer.numberOfLeadingZeros(magnitude));
    }

    private static Range and(Range a, Range b) {
        if (a.min() >= 0 && b.isConstant() && (magnitudeMask(a) & ~b.min()) == 0) {
            return a;
        }
        if (a.min() >= 0 && b.isConstant()) {
            return new Range(0, Math.min(a.max(), magnitudeMask(a) & b.min()));
        }
        if (a.min() >= 0 || b.min() >= 0) {
            return new Range(
                    0,
                    Math.min(a.min() >= 0 ? a.max() : Integer.MAX_VALUE, b.min() >= 0 ? b.max() : Integer.MAX_VALUE));
        }
        int max = a.max() < 0 && b.max() < 0 ? Math.min(a.max(), b.max()) : Math.max(a.max(), b.max());
        return new Range(~(magnitudeMask(a) | magnitudeMask(b)), max);
    }

    /** Also holds for OR. */
    private static Range xor(Range a, Range b) {
        int mask = magnitudeMask(a) | magnitudeMask(b);
        return a.min() >= 0 && b.min() >= 0
                ? Range.between(0, Math.min(mask, (long) a.max() + b.max()))
                : new Range(~mask, mask);
    }

    private static Range shift(Op op, Range a, Range b) {
        Range allOut = op == Op.SHR ? new Range(a.min() >> 31, a.max() >> 31) : Range.of(0);
        Range counts = b.intersect(SHIFT_COUNTS);
        if (counts.isEmpty()) {
            return allOut;
        }
        int least = counts.min();
        int most = counts.max();
        Range shifted;
        if (op == Op.SHL) {
            shifted = product(a, 1L << least, 1L << most);
        } else if (op == Op.SHR || a.min() >= 0) {
            shifted = spanning(a.min() >> least, a.min() >> most, a.max() >> least, a.max() >> most);
        } else {
            shifted = least == 0 ? Range.ALL : new Range(0, -1 >>> least);
        }
        return SHIFT_COUNTS.contains(b) ? shifted : shifted.union(allOut);
    }
}
