package ual.backend.m6502.bytes;

import org.jspecify.annotations.Nullable;

/** A byte of a routine's own, which ends up in a register, in its window of zero page, or in both. */
public final class Cell implements Source {
    private final int number;
    private @Nullable Cell partner;
    private boolean isHigh;

    /** Made by {@link Routine#newCell}. */
    Cell(int number) {
        this.number = number;
    }

    /** Makes the two a pointer: neighbours in zero page. */
    public static void pair(Cell low, Cell high) {
        low.partner = high;
        low.isHigh = false;
        high.partner = low;
        high.isHigh = true;
    }

    /** The position in {@link Routine#cells}. */
    public int number() {
        return number;
    }

    /** The other half, if this is half of a pointer. */
    public @Nullable Cell partner() {
        return partner;
    }

    public boolean isHigh() {
        return isHigh;
    }

    @Override
    public String toString() {
        return "c" + number;
    }
}
