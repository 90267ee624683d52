package ual.ir;

/** What a value can hold: anything of ual's, or an integer of some width that extends with or without its sign. */
public enum Type {
    U8(1, new Range(0, 0xFF)),
    I8(1, new Range(-0x80, 0x7F)),
    U16(2, new Range(0, 0xFFFF)),
    I16(2, new Range(-0x8000, 0x7FFF)),
    I32(4, Range.ALL),
    ANY(4, Range.ALL);

    private final int bytes;

    @SuppressWarnings("ImmutableEnumChecker") // A record of integers.
    private final Range range;

    Type(int bytes, Range range) {
        this.bytes = bytes;
        this.range = range;
    }

    /** The narrowest integer type that holds all of {@code range}. */
    public static Type holding(Range range) {
        for (Type type : values()) {
            if (type.range.contains(range)) {
                return type;
            }
        }
        return I32;
    }

    public int bytes() {
        return bytes;
    }

    public Range range() {
        return range;
    }

    public boolean isSigned() {
        return range.min() < 0;
    }

    /** Truncates to this type, then extends to 32 bits. */
    public int wrap(int value) {
        int unused = 32 - 8 * bytes;
        return isSigned() ? value << unused >> unused : value << unused >>> unused;
    }
}
