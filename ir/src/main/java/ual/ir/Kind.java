package ual.ir;

/** The kinds of ual's values. */
public enum Kind {
    NIL,
    INTEGER,
    STRING,
    ARRAY,
    TABLE,
    STACK,
    FUNCTION
}
