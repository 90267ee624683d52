package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Dice;

/** The least and the greatest that an integer can be. The compiler's own ranges are under test, so these share no code. */
record Bounds(long low, long high) {
    static final Bounds ANY = new Bounds(Integer.MIN_VALUE, Integer.MAX_VALUE);
    static final Bounds FLAG = new Bounds(0, 1);
    static final Bounds BYTE = new Bounds(0, 255);
    static final Bounds WORD = new Bounds(0, 65535);

    private static final List<Long> EDGES = List.of(
            -32769L, -32768L, -129L, -128L, -1L, 0L, 1L, 127L, 128L, 255L, 256L, 32767L, 32768L, 65535L, 65536L);
    private static final String NARROW = "0:1 0:3 0:7 0:9 0:15 0:24 0:39 0:63 0:99 1:100 0:127 0:128 0:199 0:254 0:255"
            + " 0:255 0:255 1:255 10:200 -1:1 -8:7 -20:20 -128:127 -127:127";
    private static final String WIDE = "0:256 1:256 0:257 0:319 0:511 0:999 -129:127 -128:128 -1:254 -1:255 -255:255"
            + " 200:300 256:511 1000:1200 0:4095 0:32767 0:32768 0:65535 0:65535 0:65536 -1:65535 -32768:32767"
            + " -32769:32767 -1000:1000 -300:-100 65000:66000 0:100000 0:16777215 -100000:100000 0:2147483647";

    /** A result that may wrap may be anything. */
    static Bounds of(long low, long high) {
        return low < ANY.low || high > ANY.high ? ANY : new Bounds(low, high);
    }

    static Bounds below(long count) {
        return new Bounds(0, count - 1);
    }

    /** What a program might keep a variable within. */
    static Bounds typical(Dice dice, int percentWide) {
        String[] ends = dice.word(dice.percent(percentWide) ? WIDE : NARROW).split(":", -1);
        return new Bounds(Long.parseLong(ends[0]), Long.parseLong(ends[1]));
    }

    long size() {
        return high - low + 1;
    }

    boolean isAny() {
        return equals(ANY);
    }

    boolean holds(Bounds other) {
        return low <= other.low && other.high <= high;
    }

    /** A member, often one at which a width or a sign changes. */
    long some(Dice dice) {
        if (dice.percent(30)) {
            List<Long> edges = new ArrayList<>(List.of(low, high));
            EDGES.stream().filter(edge -> low <= edge && edge <= high).forEach(edges::add);
            return dice.pick(edges);
        }
        long from = size() > 1 << 20 && dice.percent(80) ? Math.max(low, -20) : low;
        long count = size() > 1 << 20 && from < high - 300 && dice.percent(70) ? 300 : high - from + 1;
        return from > high ? high : from + Integer.toUnsignedLong(dice.any()) % count;
    }

    Bounds union(Bounds other) {
        return new Bounds(Math.min(low, other.low), Math.max(high, other.high));
    }

    Bounds plus(Bounds other) {
        return of(low + other.low, high + other.high);
    }

    Bounds minus(Bounds other) {
        return of(low - other.high, high - other.low);
    }

    Bounds times(Bounds other) {
        return spanning(low * other.low, low * other.high, high * other.low, high * other.high);
    }

    /** The divisor is never 0. */
    Bounds over(Bounds divisor) {
        long most = Math.max(-low, high);
        return divisor.low > 0
                ? spanning(low / divisor.low, low / divisor.high, high / divisor.low, high / divisor.high)
                : of(-most, most);
    }

    Bounds remainder(Bounds divisor) {
        long most = Math.max(-divisor.low, divisor.high) - 1;
        return of(low < 0 ? Math.max(low, -most) : 0, high > 0 ? Math.min(high, most) : 0);
    }

    Bounds and(Bounds other) {
        return low < 0 && other.low < 0
                ? or(other)
                : of(0, Math.min(low < 0 ? ANY.high : high, other.low < 0 ? ANY.high : other.high));
    }

    /** Also of an exclusive or. */
    Bounds or(Bounds other) {
        Bounds both = union(other);
        long ones = Long.highestOneBit(Math.max(1, Math.max(both.high, ~both.low))) * 2 - 1;
        return of(both.low < 0 ? ~ones : 0, ones);
    }

    /** The count is from 0 to 31. */
    Bounds shiftedLeft(Bounds count) {
        return spanning(low << count.low, low << count.high, high << count.low, high << count.high);
    }

    Bounds shiftedRight(Bounds count) {
        return spanning(low >> count.low, low >> count.high, high >> count.low, high >> count.high);
    }

    private static Bounds spanning(long a, long b, long c, long d) {
        return of(Math.min(Math.min(a, b), Math.min(c, d)), Math.max(Math.max(a, b), Math.max(c, d)));
    }
}
