package ual.codegen.machine;

import ual.ir.Constant;

/**
 * A register's worth of a constant. A virtual register that is only ever given one is not spilled, but loaded anew.
 *
 * @param constant an integer or an address
 * @param part on an 8-bit chip, which byte of an address; otherwise 0
 */
public record Immediate(Constant constant, int part) implements Source, Location {
    public static final Immediate ZERO = of(0);

    public static Immediate of(int value) {
        return new Immediate(Constant.of(value), 0);
    }

    /** One byte of a constant; 0 is the lowest. */
    public static Immediate byteOf(Constant constant, int index) {
        return constant instanceof Constant.Int number
                ? of((number.value() >> (8 * index)) & 0xFF)
                : new Immediate(constant, index);
    }
}
