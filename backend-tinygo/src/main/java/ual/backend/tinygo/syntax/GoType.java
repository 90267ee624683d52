package ual.backend.tinygo.syntax;

/** The types of Go that hold ual's values. Only {@link #VALUE} can hold nil. */
public enum GoType {
    BOOL("bool", "false"),
    BYTE("byte", "0"),
    INT("int32", "0"),
    STRING("string", "\"\""),
    BYTES("[]byte", "nil"),
    INTS("[]int32", "nil"),
    VALUES("[]any", "nil"),
    TABLE("*table", "nil"),
    STACK("*stack", "nil"),
    CLOSURE("*closure", "nil"),
    VALUE("any", "nil");

    private final String spelling;
    private final String zero;

    GoType(String spelling, String zero) {
        this.spelling = spelling;
        this.zero = zero;
    }

    public String spelling() {
        return spelling;
    }

    public String zero() {
        return zero;
    }

    public boolean isSlice() {
        return this == BYTES || this == INTS || this == VALUES;
    }

    /** Of a slice or a string. */
    public GoType element() {
        return switch (this) {
            case BYTES, STRING -> BYTE;
            case INTS -> INT;
            default -> VALUE;
        };
    }
}
