package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step.Carry;
import ual.backend.m6502.bytes.Step.Kind;

/**
 * Shifts, which the 6502 does one bit at a time.
 *
 * <p>Whole bytes move for nothing. What is left of a constant shift, either way, is to take n bytes out of n + 1 from
 * some bit on. There are three ways: shift all right by that many bits, shift all left by the rest of a byte, or shift
 * each byte alone and join the halves. Bytes that are 0 cost nothing in some of them, so each is priced. In the
 * hottest code the halves may come from tables, and where size counts the shifting may be a loop.
 */
final class Shifts {
    private static final int IN_ACCUMULATOR = 2;
    private static final int IN_MEMORY = 5;
    private static final int LOAD_AND_STORE = 6;

    private static final int LOOK_UP = 5;
    /** The bytes of code that make a loop of a shift, beyond the shift. */
    private static final int LOOP_BYTES = 7;

    private final ByteBuilder out;
    private final Urgency urgency;
    private final @Nullable Helpers tables;

    /** For straight code. */
    Shifts(ByteBuilder out) {
        this(out, Urgency.FAST, null);
    }

    Shifts(ByteBuilder out, Urgency urgency, @Nullable Helpers tables) {
        this.out = out;
        this.urgency = urgency;
        this.tables = urgency == Urgency.UTMOST ? tables : null;
    }

    /** As many bytes as it is given. */
    List<Source> left(List<Source> bytes, int distance) {
        List<Source> padded = ByteBuilder.join(ByteBuilder.constant(0, (distance + 7) / 8), bytes);
        return window(ByteBuilder.resize(padded, bytes.size() + 1), -distance & 7);
    }

    /** The low {@code count} bytes of an unsigned number that is shifted right. */
    List<Source> right(List<Source> bytes, int distance, int count) {
        int whole = distance / 8;
        return window(ByteBuilder.resize(bytes, whole + count + 1).subList(whole, whole + count + 1), distance & 7);
    }

    /** The same for a signed number. */
    List<Source> rightSigned(List<Source> bytes, int distance, int count) {
        int whole = distance / 8;
        int bits = distance & 7;
        if (whole + count < bytes.size()) {
            return right(bytes, distance, count);
        }
        Source sign = out.sign(ByteBuilder.top(bytes));
        List<Source> rest = bytes.subList(Math.min(whole, bytes.size()), bytes.size());
        if (rest.isEmpty() || (rest.size() == 1 && bits == 7)) {
            rest = List.of();
        } else if (bits > 5) {
            rest = window(ByteBuilder.join(rest, List.of(sign)), bits);
        } else if (bits > 2) {
            // With its sign bit flipped the number is unsigned, and too large by that bit.
            List<Source> bias = ByteBuilder.constant(1L << (8 * rest.size() - 1 - bits), rest.size());
            rest = out.subtract(right(out.biased(rest), bits, rest.size()), bias);
        } else {
            for (int i = 0; i < bits; i++) {
                rest = rightOnceSigned(rest);
            }
        }
        return Values.extend(rest, sign, count);
    }

    /** Applies a shift by one bit as many times as a byte says. */
    List<Source> byVariable(List<Source> bytes, Source distance, boolean mayBeZero, UnaryOperator<List<Source>> once) {
        if (!mayBeZero) {
            return out.repeat(distance, bytes, once);
        }
        out.effect(Kind.TEST, distance);
        return out.unless(Condition.ZERO, bytes, () -> out.repeat(distance, bytes, once));
    }

    List<Source> leftOnce(List<Source> bytes) {
        out.setCarry(Carry.CLEAR);
        List<Source> shifted = new ArrayList<>();
        for (int i = 0; i < bytes.size(); i++) {
            Source each = bytes.get(i);
            boolean isUnchanged = i > 0 && i == bytes.size() - 1 && out.isSignOf(each, bytes.get(i - 1));
            shifted.add(isUnchanged ? each : out.rotate(Kind.SHIFT_LEFT, each));
        }
        return shifted;
    }

    List<Source> rightOnce(List<Source> bytes) {
        out.setCarry(Carry.CLEAR);
        return rotateRight(bytes);
    }

    List<Source> rightOnceSigned(List<Source> bytes) {
        out.effect(Kind.COMPARE, ByteBuilder.top(bytes), Source.of(0x80));
        out.setCarry(Carry.CHAIN);
        return rotateRight(bytes);
    }

    private List<Source> rotateRight(List<Source> bytes) {
        List<Source> shifted = new ArrayList<>(bytes);
        for (int i = bytes.size() - 1; i >= 0; i--) {
            shifted.set(i, out.rotate(Kind.SHIFT_RIGHT, bytes.get(i)));
        }
        return shifted;
    }

    /** One byte fewer than it is given, from bit {@code bit} of the first on. */
    private List<Source> window(List<Source> bytes, int bit) {
        int count = bytes.size() - 1;
        int lowest = 0;
        int highest = count;
        while (lowest <= count && bytes.get(lowest).is(0)) {
            lowest++;
        }
        while (highest >= lowest && bytes.get(highest).is(0)) {
            highest--;
        }
        if (bit == 0 || lowest > highest) {
            return bytes.subList(0, count);
        }
        int rightwards = chainCost(highest - Math.max(0, lowest - 1) + 1, bit);
        int leftwards = chainCost(Math.min(count, highest + 1) - lowest + 1, 8 - bit);
        int apart = 0;
        int halves = 0;
        for (int i = 0; i < count; i++) {
            apart += bytes.get(i).is(0) ? 0 : LOAD_AND_STORE + bit * IN_ACCUMULATOR;
            apart += bytes.get(i + 1).is(0) ? 0 : LOAD_AND_STORE + (8 - bit) * IN_ACCUMULATOR;
            halves += (bytes.get(i).is(0) ? 0 : 1) + (bytes.get(i + 1).is(0) ? 0 : 1);
        }
        int chain = Math.min(rightwards, leftwards);
        if (tables != null && halves > 2 && halves * LOOK_UP + count * LOAD_AND_STORE < Math.min(apart, chain)) {
            return windowByTables(bytes, bit, tables);
        }
        if (apart < chain && (urgency != Urgency.SHORT || halves <= 2)) {
            return windowApart(bytes, bit);
        }
        if (rightwards <= leftwards) {
            return repeat(bytes, Math.max(0, lowest - 1), highest + 1, bit, this::rightOnce)
                    .subList(0, count);
        }
        return repeat(bytes, lowest, Math.min(count, highest + 1) + 1, 8 - bit, this::leftOnce)
                .subList(1, count + 1);
    }

    /** Shifts the bytes from {@code start} to just before {@code end}; the others are 0 and stay so. */
    private List<Source> repeat(List<Source> bytes, int start, int end, int times, UnaryOperator<List<Source>> once) {
        List<Source> part = bytes.subList(start, end);
        if (urgency == Urgency.SHORT && (times - 1) * (2 * part.size() - 1) > LOOP_BYTES) {
            part = out.repeat(Source.of(times), part, once);
        } else {
            for (int i = 0; i < times; i++) {
                part = once.apply(part);
            }
        }
        return ByteBuilder.join(ByteBuilder.join(bytes.subList(0, start), part), bytes.subList(end, bytes.size()));
    }

    private static int chainCost(int bytes, int times) {
        return bytes * LOAD_AND_STORE + times * (IN_ACCUMULATOR + (bytes - 1) * IN_MEMORY);
    }

    private List<Source> windowApart(List<Source> bytes, int bit) {
        List<Source> joined = new ArrayList<>();
        for (int i = 0; i + 1 < bytes.size(); i++) {
            List<Source> low = List.of(bytes.get(i));
            List<Source> high = List.of(bytes.get(i + 1));
            for (int moved = 0; moved < bit; moved++) {
                low = rightOnce(low);
            }
            for (int moved = bit; moved < 8; moved++) {
                high = leftOnce(high);
            }
            joined.add(out.logic(Kind.OR, high.get(0), low.get(0)));
        }
        return joined;
    }

    private List<Source> windowByTables(List<Source> bytes, int bit, Helpers helpers) {
        int[] down = new int[256];
        int[] up = new int[256];
        Arrays.setAll(down, value -> value >> bit);
        Arrays.setAll(up, value -> value << (8 - bit));
        List<Source> joined = new ArrayList<>();
        for (int i = 0; i + 1 < bytes.size(); i++) {
            Source low = bytes.get(i).is(0) ? Source.Literal.ZERO : out.copy(helpers.table(down, bytes.get(i)));
            Source high = bytes.get(i + 1).is(0) ? Source.Literal.ZERO : out.copy(helpers.table(up, bytes.get(i + 1)));
            out.limit(low, 0xFF >> bit);
            out.limit(high, 0xFF << (8 - bit));
            joined.add(out.logic(Kind.OR, low, high));
        }
        return joined;
    }
}
