package ual.ir.prepare;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Op;
import ual.ir.Operand;

/**
 * A value in a loop as {@code scale * factor * counter + terms + constant}, where the factor and the terms do not change.
 *
 * @param terms operands and what each is multiplied by
 * @param cost roughly how many operations the loop spends on it
 */
record Affine(int scale, Operand factor, Map<Operand, Integer> terms, int constant, int cost) {
    static final Affine COUNTER = new Affine(1, Constant.ONE, Map.of(), 0, 0);
    static final int MULTIPLICATION = 4;

    static Affine invariant(Operand operand) {
        if (operand instanceof Constant.Address address) {
            return new Affine(0, Constant.ONE, Map.of(address.data().address(), 1), address.offset(), 0);
        }
        return operand instanceof Constant.Int integer
                ? new Affine(0, Constant.ONE, Map.of(), integer.value(), 0)
                : new Affine(0, Constant.ONE, Map.of(operand, 1), 0, 0);
    }

    /** Null if the result has another form. */
    static @Nullable Affine apply(Op op, Affine a, Affine b, Operand left, Operand right) {
        return switch (op) {
            case ADD -> a.plus(b, right instanceof Constant ? 0 : 1);
            case SUB -> a.plus(b.times(-1, 0), 1);
            case SHL ->
                right instanceof Constant.Int count && count.value() < 16 && count.value() >= 0
                        ? a.times(1 << count.value(), 1)
                        : null;
            case MUL -> b.scale == 0 ? a.timesInvariant(right) : a.scale == 0 ? b.timesInvariant(left) : null;
            default -> null;
        };
    }

    @Nullable
    Affine plus(Affine other, int work) {
        if (scale != 0 && other.scale != 0 && !factor.equals(other.factor)) {
            return null;
        }
        Map<Operand, Integer> sum = new LinkedHashMap<>(terms);
        other.terms.forEach((term, times) -> sum.merge(term, times, Integer::sum));
        return sum.size() > 4
                ? null
                : new Affine(
                        scale + other.scale,
                        scale == 0 ? other.factor : factor,
                        sum,
                        constant + other.constant,
                        Math.min(cost + other.cost + work, 99));
    }

    /** What values that differ only by a constant have in common. */
    Affine family() {
        return new Affine(scale, factor, terms, 0, 0);
    }

    private Affine times(int multiplier, int work) {
        Map<Operand, Integer> scaled = new LinkedHashMap<>(terms);
        scaled.replaceAll((term, times) -> times * multiplier);
        return new Affine(scale * multiplier, factor, scaled, constant * multiplier, cost + work);
    }

    private @Nullable Affine timesInvariant(Operand multiplier) {
        if (multiplier instanceof Constant.Int integer) {
            return times(integer.value(), MULTIPLICATION);
        }
        boolean isPlain = terms.isEmpty() && factor.equals(Constant.ONE) && scale != 0;
        return isPlain
                ? new Affine(
                        scale,
                        multiplier,
                        constant == 0 ? Map.of() : Map.of(multiplier, constant),
                        0,
                        cost + MULTIPLICATION)
                : null;
    }
}
