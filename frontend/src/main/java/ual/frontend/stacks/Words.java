package ual.frontend.stacks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import ual.frontend.source.Source;
import ual.frontend.source.Span;

/** Splits a Stacks source at its spaces. A brace is a word even where it touches another, and {@code #} ends a line. */
final class Words {
    private Words() {}

    /** A word, whose text is in capitals. */
    record Word(String text, Span at) {}

    static List<Word> of(Source source) {
        String text = source.text();
        List<Word> words = new ArrayList<>();
        int at = 0;
        while (at < text.length()) {
            int start = at++;
            char first = text.charAt(start);
            if (first == '#') {
                at = text.indexOf('\n', start) < 0 ? text.length() : text.indexOf('\n', start);
            } else if (!Character.isWhitespace(first)) {
                while (!separates(first) && at < text.length() && !separates(text.charAt(at))) {
                    at++;
                }
                words.add(new Word(text.substring(start, at).toUpperCase(Locale.ROOT), new Span(source, start, at)));
            }
        }
        return words;
    }

    private static boolean separates(char c) {
        return c == '{' || c == '}' || c == '#' || Character.isWhitespace(c);
    }
}
