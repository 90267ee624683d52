package ual.backend.m6502.isa;

import java.util.List;

/** The bits of a set of things that an instruction reads or writes. */
public final class Resource {
    public static final int A = 1;
    public static final int X = 2;
    public static final int Y = 4;
    public static final int CARRY = 8;
    /** The zero and sign flags, which change together. */
    public static final int RESULT = 16;

    public static final int OVERFLOW = 32;
    /** What the addressing mode reaches. */
    public static final int OPERAND = 64;
    /** The stack, the other flags or the program counter. */
    public static final int CONTROL = 128;

    public static final int REGISTERS = A | X | Y;
    public static final int FLAGS = CARRY | RESULT | OVERFLOW;

    private static final List<String> NAMES = List.of("A", "X", "Y", "the carry", "the zero flag", "the overflow flag");

    private Resource() {}

    /** For one register or flag. */
    public static String nameOf(int resource) {
        return NAMES.get(Integer.numberOfTrailingZeros(resource));
    }

    static int parse(String letters) {
        int bits = 0;
        for (int i = 0; i < letters.length(); i++) {
            bits |= 1 << "axyczvm!".indexOf(letters.charAt(i));
        }
        return bits;
    }
}
