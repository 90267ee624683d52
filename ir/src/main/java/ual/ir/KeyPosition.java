package ual.ir;

import org.jspecify.annotations.Nullable;

/** Where the key of a {@link Op#GET} or a {@link Op#SET} is known to lie in its table, just before the access. */
public enum KeyPosition implements Attribute {
    /** The table has something under it. */
    FOUND,
    /** From 1 to the length, so it is found too. */
    INSIDE,
    /** It is the length, which may be 0. */
    LAST,
    /** It is the length plus 1. */
    NEXT,
    /** From 1 to the length plus 1. */
    NEAR;

    public static @Nullable KeyPosition of(Instruction access) {
        return access.attribute() instanceof KeyPosition position ? position : null;
    }

    public static boolean isFound(Instruction access) {
        return of(access) == FOUND || of(access) == INSIDE;
    }
}
