package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.List;
import ual.backend.avr.isa.Opcode;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Source;
import ual.ir.Reciprocal;

/** Division by a constant through its {@link Reciprocal}. */
record ConstantDivision(int divisor, long factor, int shift) {
    /** Takes a shift of whole bytes if that makes the factor no longer. */
    static ConstantDivision of(int divisor, long greatest) {
        Reciprocal least = Reciprocal.of(divisor, greatest);
        Reciprocal whole = new Reciprocal(divisor, (least.shift() + 7) / 8 * 8);
        boolean isFree = whole.shift() < Long.SIZE - 2
                && bytes(whole.factor()).size() == bytes(least.factor()).size();
        Reciprocal chosen = isFree ? whole : least;
        return new ConstantDivision(divisor, chosen.factor(), chosen.shift());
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

    private static List<Source> bytes(long number) {
        List<Source> bytes = new ArrayList<>();
        for (long rest = number; rest != 0; rest >>>= 8) {
            bytes.add(Immediate.of((int) (rest & 0xFF)));
        }
        return bytes;
    }
}
