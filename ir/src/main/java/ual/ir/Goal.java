package ual.ir;

/** What to optimise for. */
public enum Goal {
    /** {@code -O0}: only what a program needs in order to fit. */
    PLAIN,
    /** {@code -O2} */
    SPEED,
    /** {@code -Os} */
    SIZE
}
