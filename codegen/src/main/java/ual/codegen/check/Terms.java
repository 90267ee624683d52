package ual.codegen.check;

import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;

/**
 * Symbolic values of 32 bits, each a {@code long}. A known one is its number. Any other is a hash of how it was
 * computed, whose upper half is not 0, so equal computations give equal terms. Both halves are summed apart, which keeps
 * the laws of addition. Hashes that collide can hide a fault, but cannot make one up.
 */
public final class Terms {
    private static final long LOW = 0xFFFFFFFFL;

    private Terms() {}

    public static long known(int number) {
        return number & LOW;
    }

    public static boolean isKnown(long term) {
        return term >>> 32 == 0;
    }

    public static long of(Expression value) {
        Symbol symbol = value.symbol();
        return sum(symbol == null ? 0 : of(-1, symbol.hashCode(), 0), known(value.offset()));
    }

    /** What a function, of which only its number is known, gives for the arguments. */
    public static long of(int function, long first, long second) {
        return mix(mix(function, first), second) | 1L << 32;
    }

    public static long sum(long left, long right) {
        return ((left & ~LOW) + (right & ~LOW)) | ((left + right) & LOW);
    }

    public static long difference(long left, long right) {
        return ((left & ~LOW) - (right & ~LOW)) | ((left - right) & LOW);
    }

    /** The term, shifted right and masked. */
    public static long field(long term, int shift, int mask) {
        return isKnown(term) ? (term >> shift) & mask : of(~shift - 1, term, mask);
    }

    static long mix(long hash, long more) {
        long mixed = (Long.rotateLeft(hash + 1, 23) * 0x9E3779B97F4A7C15L ^ more) * 0xD6E8FEB86659FD93L;
        return mixed ^ (mixed >>> 29);
    }
}
