package ual.backend.m6502.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Arithmetic on bytes and bits that need not be known. A term is a hash of how an unknown was computed, with a number in
 * its low byte that is added to that. A constant has no hash, so it is its own term.
 */
final class Terms {
    /** What computes a term. Sums have methods of their own, since a constant is added without hiding the rest. */
    enum Operator {
        AND,
        OR,
        XOR,
        ROTATE_LEFT,
        ROTATE_RIGHT,
        SUM,
        CARRY,
        OVERFLOW,
        BIT,
        IS_ZERO;

        int apply(int a, int b, int carry) {
            int sum = a + b + carry;
            return switch (this) {
                case AND -> a & b;
                case OR -> a | b;
                case XOR -> a ^ b;
                case ROTATE_LEFT -> ((a << 1) | b) & 0xFF;
                case ROTATE_RIGHT -> (a >> 1) | (b << 7);
                case SUM -> sum & 0xFF;
                case CARRY -> sum >> 8;
                case OVERFLOW -> ((a ^ sum) & (b ^ sum) & 0x80) >> 7;
                case BIT -> (a >> b) & 1;
                case IS_ZERO -> a == 0 ? 1 : 0;
            };
        }
    }

    private final Map<Long, Integer> assumed = new HashMap<>();
    private final List<Long> assumptions = new ArrayList<>();
    private final Map<Object, Long> names = new HashMap<>();

    static long mix(long first, long second) {
        long mixed = (first + 0x632BE59BD9B4E019L) * 0x9E3779B97F4A7C15L;
        mixed = ((mixed ^ (mixed >>> 32)) + second) * 0xBF58476D1CE4E5B9L;
        return mixed ^ (mixed >>> 29);
    }

    static boolean isConstant(long term) {
        return term >>> 8 == 0;
    }

    /** A hash that stands for the thing, and is the same on every run. */
    long nameOf(Object thing) {
        return names.computeIfAbsent(thing, key -> mix(names.size(), 0));
    }

    long unknown(long first, long second) {
        return resolve((mix(first, second) | 1) << 8);
    }

    /** The constant that the term is assumed to be, or else the term. */
    long resolve(long term) {
        Integer value = isConstant(term) ? null : assumed.get(term >>> 8);
        return value == null ? term : (value + term) & 0xFF;
    }

    long apply(Operator operator, long first, long second) {
        return compute(operator, resolve(first), resolve(second), 0);
    }

    /** For {@link Operator#SUM}, {@link Operator#CARRY} and {@link Operator#OVERFLOW}. */
    long add(Operator operator, long first, long second, long carryIn) {
        long a = resolve(first);
        long b = resolve(second);
        long carry = resolve(carryIn);
        if (operator == Operator.OVERFLOW || !isConstant(b) || !isConstant(carry)) {
            return compute(operator, a, b, carry);
        }
        long added = b + carry;
        if (operator == Operator.SUM) {
            return (a & ~0xFF) | ((a + added) & 0xFF);
        }
        return added % 256 == 0 ? added / 256 : compute(operator, a, added, 0);
    }

    private long compute(Operator operator, long a, long b, long carry) {
        return isConstant(a | b | carry)
                ? operator.apply((int) a, (int) b, (int) carry)
                : unknown(mix(operator.name().hashCode(), a), mix(b, carry));
    }

    /** The term is not yet constant. */
    void assume(long term, int value) {
        assumed.put(term >>> 8, (int) (value - term) & 0xFF);
        assumptions.add(term >>> 8);
    }

    int assumptionCount() {
        return assumptions.size();
    }

    /** Keeps only the first {@code count} assumptions. */
    void retract(int count) {
        while (assumptions.size() > count) {
            assumed.remove(assumptions.remove(assumptions.size() - 1));
        }
    }
}
