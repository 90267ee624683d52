package ual.frontend.tree;

/**
 * The functions of the library for which the compiler has code of its own. Each is declared in ual like any other, and
 * its {@link Contract} is all that is known of its arguments and effects. Two have a body too, which is what they mean.
 */
public enum Builtin {
    TYPE,
    TOSTRING,
    PRINT,
    WRITE,
    PRINTF,
    SPRINTF,
    ERROR,
    NEW_ARRAY,
    NEW_STACK,
    /** A loop over it needs no closure. */
    IPAIRS,
    /** Nor does a function literal that is given to it. */
    CRITICAL,
    // These are carried out when names are resolved, and so are in no tree.
    ASSEMBLY,
    BUFFER,
    FILE,
    BLOCK_AT,
    ALIGNED_BLOCK;

    public boolean hasBody() {
        return this == IPAIRS || this == CRITICAL;
    }

    public boolean makesBlock() {
        return this == BUFFER || this == FILE || this == BLOCK_AT || this == ALIGNED_BLOCK;
    }
}
