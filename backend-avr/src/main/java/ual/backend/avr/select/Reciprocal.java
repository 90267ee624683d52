package ual.backend.avr.select;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import ual.backend.avr.isa.Opcode;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Source;

/** Division by a constant as {@code x * factor >> shift}, which is exact for every x from 0 to a bound. */
record Reciprocal(int divisor, long factor, int shift) {
    /** Takes a shift of whole bytes if that makes the factor no longer. */
    static Reciprocal of(int divisor, long greatest) {
        int shift = 0;
        while (!isExact(divisor, greatest, shift)) {
            shift++;
        }
        int whole = (shift + 7) / 8 * 8;
        boolean isFree = whole < Long.SIZE - 2
                && bytes(factor(divisor, whole)).size()
                        == bytes(factor(divisor, shift)).size();
        return new Reciprocal(divisor, factor(divisor, isFree ? whole : shift), isFree ? whole : shift);
    }

    /** The quotient, in as many bytes as the dividend, followed by the remainder in {@code remainderSize}. */
    List<Source> divide(List<Source> dividend, int remainderSize, Bytes code) {
        Products products = new Products(code);
        List<Source> constant = bytes(factor);
        List<Source> product = products.multiply(dividend, false, constant, false, dividend.size() + constant.size());
        List<Source> high = product.subList(Math.min(shift / 8, product.size()), product.size());
        List<Source> results =
                Bytes.padded(Shifts.unrolled(code, Opcode.LSR, high, shift % 8), dividend.size(), Bytes.ZERO);
        List<Source> taken = products.multiply(results, false, bytes(divisor), false, remainderSize);
        results.addAll(code.subtract(Bytes.padded(dividend, remainderSize, Bytes.ZERO), taken));
        return results;
    }

    /** The factor is rounded up; what that adds to a product must stay below one step of the quotient's fraction. */
    private static boolean isExact(int divisor, long greatest, int shift) {
        BigInteger excess = BigInteger.ONE.shiftLeft(shift).negate().mod(BigInteger.valueOf(divisor));
        return excess.multiply(BigInteger.valueOf(greatest)).bitLength() <= shift;
    }

    private static long factor(int divisor, int shift) {
        return BigInteger.ONE
                .shiftLeft(shift)
                .add(BigInteger.valueOf(divisor - 1L))
                .divide(BigInteger.valueOf(divisor))
                .longValueExact();
    }

    private static List<Source> bytes(long number) {
        List<Source> bytes = new ArrayList<>();
        for (long rest = number; rest != 0; rest >>>= 8) {
            bytes.add(Immediate.of((int) (rest & 0xFF)));
        }
        return bytes;
    }
}
