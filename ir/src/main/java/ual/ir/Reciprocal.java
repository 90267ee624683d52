package ual.ir;

import java.math.BigInteger;

/** Division by a constant as {@code x * factor >> shift}. The factor is {@code 2^shift / divisor}, rounded up. */
public record Reciprocal(long divisor, int shift) {
    /** The least shift that is exact for every x from 0 to the greatest. Any larger one is exact too. */
    public static Reciprocal of(long divisor, long greatest) {
        for (int shift = 0; ; shift++) {
            // What the rounding adds to a product must stay below one step of the quotient's fraction.
            BigInteger excess = BigInteger.ONE.shiftLeft(shift).negate().mod(BigInteger.valueOf(divisor));
            if (excess.multiply(BigInteger.valueOf(greatest)).bitLength() <= shift) {
                return new Reciprocal(divisor, shift);
            }
        }
    }

    public long factor() {
        return BigInteger.ONE
                .shiftLeft(shift)
                .add(BigInteger.valueOf(divisor - 1))
                .divide(BigInteger.valueOf(divisor))
                .longValueExact();
    }
}
