package ual.interpreter.library;

import java.util.Locale;
import ual.frontend.tree.Format;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;

/** Builds the text of a {@code Printf}. It is whole before any of it is printed, so a faulty one prints nothing. */
final class Formatter {
    private Formatter() {}

    /** Formats the arguments after the first, which is the format. */
    static String format(Object[] arguments, Heap heap) {
        Format format = Format.parse(arguments[0].toString());
        StringBuilder out = new StringBuilder();
        int next = 1;
        for (Format.Piece piece : format.pieces()) {
            if (piece instanceof Format.Directive directive) {
                out.append(padded(directive, convert(directive.verb(), Kinds.at(arguments, next++))));
            } else {
                out.append(((Format.Text) piece).bytes());
            }
        }
        if (format.malformed() != null) {
            throw Fault.badArgument();
        }
        return heap.keep(out.toString());
    }

    private static String convert(char verb, Object value) {
        return switch (verb) {
            case 'd' -> Integer.toString(Kinds.integer(value));
            case 'u' -> Integer.toUnsignedString(Kinds.integer(value));
            case 'x' -> Integer.toHexString(Kinds.integer(value));
            case 'X' -> Integer.toHexString(Kinds.integer(value)).toUpperCase(Locale.ROOT);
            case 'b' -> Integer.toBinaryString(Kinds.integer(value));
            case 'c' -> String.valueOf((char) (Kinds.integer(value) & 0xFF));
            default -> Kinds.text(value);
        };
    }

    private static String padded(Format.Directive directive, String text) {
        int missing = Math.max(0, directive.width() - text.length());
        if (directive.left()) {
            return text + " ".repeat(missing);
        }
        if (!directive.zeros() || !directive.needsInteger() || directive.verb() == 'c') {
            return " ".repeat(missing) + text;
        }
        int sign = text.startsWith("-") ? 1 : 0;
        return text.substring(0, sign) + "0".repeat(missing) + text.substring(sign);
    }
}
