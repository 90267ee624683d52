package ual.frontend.effect;

/**
 * How deep a stack is on one path through a function.
 *
 * @param era 0 while the depth is known from the function's entry. What loses track of it starts a new era, within which
 *     depths can still be compared with one another.
 * @param offset from the depth at the start of the era
 * @param surelyTaken how many of the caller's items every way here has reached
 */
record Depth(int era, int offset, int surelyTaken) {
    static final Depth ENTRY = new Depth(0, 0, 0);

    boolean isKnown() {
        return era == 0;
    }

    boolean isLevelWith(Depth other) {
        return era == other.era && offset == other.offset;
    }
}
