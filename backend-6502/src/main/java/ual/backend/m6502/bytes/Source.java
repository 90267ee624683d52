package ual.backend.m6502.bytes;

import ual.ir.Data;

/** One byte that a step reads. A {@link Cell} or {@link Memory} can be written too. */
public sealed interface Source permits Cell, Memory, Source.Literal, Source.AddressByte {
    /** The low byte of {@code value}. */
    static Literal of(int value) {
        return new Literal(value & 0xFF);
    }

    default boolean is(int value) {
        return this instanceof Literal literal && literal.value() == value;
    }

    default boolean isConstant() {
        return this instanceof Literal || this instanceof AddressByte;
    }

    /** From 0 to 255. */
    record Literal(int value) implements Source {
        public static final Literal ZERO = new Literal(0);
        public static final Literal ONES = new Literal(0xFF);
    }

    /** One half of an address that the linker supplies. */
    record AddressByte(Data data, int offset, boolean isHigh) implements Source {}
}
