package ual.interpreter.value;

import java.util.Locale;
import java.util.StringJoiner;

/** Writes values much as a program would, for a prompt. What is long or deep is cut short, and so are cycles. */
public final class Notation {
    private static final int DEEPEST = 3;
    private static final int MOST_ITEMS = 20;
    private static final int LONGEST_STRING = 200;

    private Notation() {}

    public static String of(Object value) {
        return of(value, 0);
    }

    /** The items of a stack, with the top last. */
    public static String items(ValueStack stack) {
        return items(stack, 0);
    }

    private static String of(Object value, int depth) {
        if (Draft.settled(value) instanceof String string) {
            return quoted(string);
        } else if (depth == DEEPEST) {
            return Kinds.text(value);
        } else if (value instanceof Object[] array) {
            StringJoiner out = new StringJoiner(", ", "[", array.length > MOST_ITEMS ? ", ...]" : "]");
            for (int i = 0; i < Math.min(array.length, MOST_ITEMS); i++) {
                out.add(of(array[i], depth + 1));
            }
            return out.toString();
        } else if (value instanceof Table table) {
            return fields(table, depth);
        }
        return value instanceof ValueStack stack ? "stack " + items(stack, depth) : Kinds.text(value);
    }

    private static String items(ValueStack stack, int depth) {
        StringJoiner out = new StringJoiner(", ", stack.depth() > MOST_ITEMS ? "[..., " : "[", "]");
        for (int position = Math.min(stack.depth(), MOST_ITEMS) - 1; position >= 0; position--) {
            out.add(of(stack.peek(position), depth + 1));
        }
        return out.toString();
    }

    private static String fields(Table table, int depth) {
        StringJoiner out = new StringJoiner(", ", "{", "}");
        Object key = table.keyAfter(Nil.NIL);
        for (int count = 1; key != Nil.NIL && count <= MOST_ITEMS; count++, key = table.keyAfter(key)) {
            boolean isName = key instanceof String name && name.matches("[A-Za-z_]\\w*");
            boolean isPositional = key.equals(count) && count <= table.length();
            String label = isPositional ? "" : isName ? key + " = " : "[" + of(key, depth) + "] = ";
            out.add(label + of(table.get(key), depth + 1));
        }
        return (key == Nil.NIL ? out : out.add("...")).toString();
    }

    private static String quoted(String bytes) {
        StringBuilder out = new StringBuilder("\"");
        for (int i = 0; i < Math.min(bytes.length(), LONGEST_STRING); i++) {
            char c = bytes.charAt(i);
            int escape = "\n\r\t\\\"".indexOf(c);
            if (escape >= 0) {
                out.append('\\').append("nrt\\\"".charAt(escape));
            } else if (c < ' ' || c == 127) {
                out.append(String.format(Locale.ROOT, "\\x%02X", (int) c));
            } else {
                out.append(c);
            }
        }
        return out + (bytes.length() > LONGEST_STRING ? "\"..." : "\"");
    }
}
