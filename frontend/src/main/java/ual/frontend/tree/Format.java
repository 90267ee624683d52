package ual.frontend.tree;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@code Printf} format, taken apart. A directive is {@code %}, any of the flags {@code -} and {@code 0}, a width of
 * at most 255, and a verb. {@code %%} takes neither flags nor width.
 *
 * @param pieces up to the first malformed directive
 * @param malformed that directive as far as it was read, or null if there is none
 */
public record Format(List<Piece> pieces, @Nullable String malformed) {
    public static final int WIDEST = 255;

    public sealed interface Piece {}

    public record Text(String bytes) implements Piece {}

    /** Pads on the right with spaces if {@code left}; else on the left, with zeros after any sign if {@code zeros}. */
    public record Directive(char verb, boolean left, boolean zeros, int width) implements Piece {
        public boolean needsInteger() {
            return verb != 's' && verb != 'v';
        }
    }

    public static Format parse(String format) {
        List<Piece> pieces = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        int at = 0;
        while (at < format.length()) {
            if (format.charAt(at) != '%' || format.startsWith("%%", at)) {
                text.append(format.charAt(at));
                at += format.charAt(at) == '%' ? 2 : 1;
                continue;
            }
            flush(text, pieces);
            int start = at++;
            boolean left = false;
            boolean zeros = false;
            for (; format.startsWith("-", at) || format.startsWith("0", at); at++) {
                left |= format.charAt(at) == '-';
                zeros |= format.charAt(at) == '0';
            }
            int width = 0;
            for (; at < format.length() && format.charAt(at) >= '0' && format.charAt(at) <= '9'; at++) {
                width = Math.min(WIDEST + 1, width * 10 + format.charAt(at) - '0');
            }
            if (at == format.length() || width > WIDEST || "duxXbcsv".indexOf(format.charAt(at)) < 0) {
                return new Format(pieces, format.substring(start, Math.min(at + 1, format.length())));
            }
            pieces.add(new Directive(format.charAt(at++), left, zeros, width));
        }
        flush(text, pieces);
        return new Format(pieces, null);
    }

    private static void flush(StringBuilder text, List<Piece> pieces) {
        if (!text.isEmpty()) {
            pieces.add(new Text(text.toString()));
            text.setLength(0);
        }
    }
}
