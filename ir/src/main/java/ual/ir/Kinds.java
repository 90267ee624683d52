package ual.ir;

import java.util.ArrayList;
import java.util.List;

/** A set of kinds: one bit for each. */
public record Kinds(int bits) implements Attribute {
    public static final Kinds NONE = new Kinds(0);
    public static final Kinds NIL = of(Kind.NIL);
    public static final Kinds INTEGER = of(Kind.INTEGER);
    public static final Kinds STRING = of(Kind.STRING);
    public static final Kinds OBJECTS = of(Kind.ARRAY, Kind.TABLE, Kind.STACK, Kind.FUNCTION);
    public static final Kinds REFERENCES = OBJECTS.union(STRING);
    public static final Kinds ALL = of(Kind.values());

    public static Kinds of(Kind... kinds) {
        int bits = 0;
        for (Kind kind : kinds) {
            bits |= bit(kind);
        }
        return new Kinds(bits);
    }

    private static int bit(Kind kind) {
        return switch (kind) {
            case NIL -> 1;
            case INTEGER -> 2;
            case STRING -> 4;
            case ARRAY -> 8;
            case TABLE -> 16;
            case STACK -> 32;
            case FUNCTION -> 64;
        };
    }

    public boolean has(Kind kind) {
        return (bits & bit(kind)) != 0;
    }

    public boolean isEmpty() {
        return bits == 0;
    }

    public int count() {
        return Integer.bitCount(bits);
    }

    public boolean contains(Kinds other) {
        return (other.bits & ~bits) == 0;
    }

    public boolean overlaps(Kinds other) {
        return (bits & other.bits) != 0;
    }

    public Kinds union(Kinds other) {
        return new Kinds(bits | other.bits);
    }

    public Kinds intersect(Kinds other) {
        return new Kinds(bits & other.bits);
    }

    public Kinds without(Kinds other) {
        return new Kinds(bits & ~other.bits);
    }

    public List<Kind> toList() {
        List<Kind> kinds = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            if (has(kind)) {
                kinds.add(kind);
            }
        }
        return kinds;
    }
}
