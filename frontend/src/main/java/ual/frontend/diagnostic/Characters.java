package ual.frontend.diagnostic;

import java.util.Locale;
import java.util.Optional;
import ual.frontend.source.Span;

/** How diagnostics name a character. */
public final class Characters {
    public static final String HINT_IF_INVISIBLE = "it cannot be seen; delete it, or type the line again";

    /** Unicode calls these letters, marks or symbols, but they print as nothing: fillers, a joiner, a blank of Braille. */
    private static final String BLANKS = "\u034F\u115F\u1160\u2800\u3164\uFFA0";

    private Characters() {}

    /** The plain space and the tab count as visible. */
    public static boolean isInvisible(int c) {
        if (c < 0x80) {
            return Character.isISOControl(c) && c != '\t';
        }
        Character.UnicodeBlock block = Character.UnicodeBlock.of(c);
        return Character.isISOControl(c)
                || Character.isSpaceChar(c)
                || Character.getType(c) == Character.FORMAT
                || BLANKS.indexOf(c) >= 0
                || Character.UnicodeBlock.VARIATION_SELECTORS.equals(block)
                || Character.UnicodeBlock.VARIATION_SELECTORS_SUPPLEMENT.equals(block);
    }

    /** Such as {@code U+200B}. */
    static String code(int c) {
        return String.format(Locale.ROOT, "U+%04X", c);
    }

    /** The character if it can be seen, and beyond ASCII its code point and name. */
    public static String describe(int c) {
        if (c > ' ' && c <= '~') {
            return "`" + (char) c + "`";
        }
        String name = Character.getName(c);
        String code = code(c) + (name == null ? "" : " " + name.toLowerCase(Locale.ROOT));
        return isInvisible(c) ? code : "`" + Character.toString(c) + "` (" + code + ")";
    }

    /** The error for the first such character, which is the likeliest cause of a word being wrong. */
    public static Optional<Diagnostic> invisibleIn(Span word) {
        return word.text()
                .codePoints()
                .filter(Characters::isInvisible)
                .boxed()
                .findFirst()
                .map(c -> {
                    int start = word.start() + word.text().indexOf(c);
                    Span at = new Span(word.source(), start, start + Character.charCount(c));
                    return Diagnostic.error(at, "unexpected character " + describe(c))
                            .withHint(HINT_IF_INVISIBLE);
                });
    }
}
