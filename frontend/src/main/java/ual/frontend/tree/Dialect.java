package ual.frontend.tree;

/** Whose code a function is, which decides how it runs. */
public enum Dialect {
    /** Every operation is checked. */
    USER,
    /** The library is trusted: it has only the checks that it asks for. */
    LIBRARY,
    /** Trusted, and every value is an integer. */
    RAW
}
