package ual.frontend.tree;

import java.util.Locale;

/** The kinds of value. */
public enum Kind {
    NUMBER,
    NIL,
    STRING,
    ARRAY,
    TABLE,
    STACK,
    FUNCTION;

    /** What {@code type(v)} gives. */
    public String typeName() {
        return name().toLowerCase(Locale.ROOT);
    }
}
