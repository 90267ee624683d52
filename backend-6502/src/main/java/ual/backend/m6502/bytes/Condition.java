package ual.backend.m6502.bytes;

/** When an exit is taken. */
public enum Condition {
    ALWAYS,
    ZERO,
    NOT_ZERO,
    CARRY,
    NO_CARRY,
    MINUS,
    PLUS;

    public boolean readsCarry() {
        return this == CARRY || this == NO_CARRY;
    }
}
