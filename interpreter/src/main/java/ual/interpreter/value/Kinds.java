package ual.interpreter.value;

import java.nio.charset.StandardCharsets;
import ual.frontend.tree.Kind;

/** Tells the kinds of value apart, and converts between them. */
public final class Kinds {
    private Kinds() {}

    public static Kind of(Object value) {
        if (value instanceof Integer) {
            return Kind.NUMBER;
        } else if (value instanceof String || value instanceof Draft) {
            return Kind.STRING;
        } else if (value instanceof Object[]) {
            return Kind.ARRAY;
        } else if (value instanceof Table) {
            return Kind.TABLE;
        } else if (value instanceof ValueStack) {
            return Kind.STACK;
        }
        return value instanceof Callable ? Kind.FUNCTION : Kind.NIL;
    }

    public static boolean isTrue(Object value) {
        return value instanceof Integer number ? number != 0 : value != Nil.NIL;
    }

    public static int integer(Object value) {
        if (value instanceof Integer number) {
            return number;
        }
        throw Fault.wrongType();
    }

    private static boolean isJoinable(Object value) {
        return value instanceof String || value instanceof Integer || value instanceof Draft;
    }

    public static boolean areEqual(Object a, Object b) {
        return Draft.settled(a).equals(Draft.settled(b));
    }

    /** A string, or an integer in decimal: what {@code ..} takes. */
    public static String joinable(Object value) {
        if (isJoinable(value)) {
            return value.toString();
        }
        throw Fault.wrongType();
    }

    /** What {@code tostring} gives. */
    public static String text(Object value) {
        return isJoinable(value) ? value.toString() : of(value).typeName();
    }

    /** The value at a position of a list, where all past its end are nil. */
    public static Object at(Object[] values, int index) {
        return index < values.length ? values[index] : Nil.NIL;
    }

    public static String bytesOf(String hostText) {
        return new String(hostText.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    }

    public static String hostText(String bytes) {
        return new String(bytes.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    }
}
