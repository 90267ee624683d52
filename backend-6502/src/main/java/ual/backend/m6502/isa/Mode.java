package ual.backend.m6502.isa;

/** An addressing mode. Shifts of the accumulator count as implied. */
public enum Mode {
    IMPLIED(1, "", ""),
    IMMEDIATE(2, "#", ""),
    ZERO_PAGE(2, "", ""),
    ZERO_PAGE_X(2, "", ",x"),
    ZERO_PAGE_Y(2, "", ",y"),
    ABSOLUTE(3, "", ""),
    ABSOLUTE_X(3, "", ",x"),
    ABSOLUTE_Y(3, "", ",y"),
    INDIRECT_X(2, "(", ",x)"),
    INDIRECT_Y(2, "(", "),y"),
    INDIRECT(3, "(", ")"),
    RELATIVE(2, "", "");

    private final int size;
    private final String before;
    private final String after;
    private final int reads;

    Mode(int size, String before, String after) {
        this.size = size;
        this.before = before;
        this.after = after;
        reads = after.contains("x") ? Resource.X : after.contains("y") ? Resource.Y : 0;
    }

    /** Of the whole instruction. */
    public int size() {
        return size;
    }

    String print(String operand) {
        return before + operand + after;
    }

    /** The index register, as {@link Resource} bits. */
    public int reads() {
        return reads;
    }

    /** Whether the operand is the very address that is reached. */
    public boolean isDirect() {
        return this == ZERO_PAGE || this == ABSOLUTE;
    }

    public boolean reachesMemory() {
        return this != IMPLIED && this != IMMEDIATE && this != RELATIVE;
    }
}
