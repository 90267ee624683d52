package ual.ir.text;

import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A cursor over one line of the text form. */
final class Tokens {
    private static final Pattern INTEGER = Pattern.compile("[-+]?(0x[0-9A-Fa-f]{1,8}|[0-9]{1,10})");
    private static final Pattern ESCAPE = Pattern.compile("\\\\([0-9A-Fa-f]{2})");

    private final String text;
    private final int lineNumber;
    private int at;

    Tokens(String text, int lineNumber) {
        this.text = text;
        this.lineNumber = lineNumber;
    }

    static boolean isNameCharacter(int c) {
        return (c < 128 && Character.isLetterOrDigit(c)) || c == '_' || c == '.' || c == '$';
    }

    /** The next character that is not a space; {@code ;} at the end. */
    char peek() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : ';';
    }

    boolean isAtEnd() {
        return peek() == ';';
    }

    boolean isAtInteger() {
        return Character.isDigit(peek()) || peek() == '-' || peek() == '+';
    }

    /** Skips the punctuation or the whole word if it comes next. */
    boolean accept(String wanted) {
        if (peek() != wanted.charAt(0) || !text.startsWith(wanted, at)) {
            return false;
        }
        int end = at + wanted.length();
        if (Character.isLetter(wanted.charAt(0)) && end < text.length() && isNameCharacter(text.charAt(end))) {
            return false;
        }
        at = end;
        return true;
    }

    void expect(String wanted) {
        if (!accept(wanted)) {
            throw error("expected '" + wanted + "'");
        }
    }

    void expectEnd() {
        if (!isAtEnd()) {
            throw error("unexpected '" + peek() + "'");
        }
    }

    /** Whether a label, rather than an instruction, starts here. */
    boolean isAtLabel() {
        if (!Character.isLetter(peek())) {
            return false;
        }
        int end = endOfName();
        return text.startsWith(":", end) || text.startsWith("(", end);
    }

    String name() {
        if (peek() == '"') {
            return string();
        }
        int start = at;
        at = endOfName();
        if (at == start) {
            throw error("expected a name");
        }
        return text.substring(start, at);
    }

    String symbol(String sigil) {
        expect(sigil);
        return name();
    }

    <E extends Enum<E>> E oneOf(Class<E> choices) {
        String word = name();
        for (E choice : choices.getEnumConstants()) {
            if (choice.name().equalsIgnoreCase(word)) {
                return choice;
            }
        }
        throw error("'" + word + "' is no " + choices.getSimpleName().toLowerCase(Locale.ROOT));
    }

    int integer() {
        boolean isThere = isAtInteger();
        Matcher matcher = INTEGER.matcher(text).region(at, text.length());
        if (!isThere || !matcher.lookingAt()) {
            throw error("expected an integer");
        }
        at = matcher.end();
        String digits = matcher.group();
        return (int) Long.parseLong(digits.replace("0x", ""), digits.contains("0x") ? 16 : 10);
    }

    String string() {
        expect("\"");
        int end = text.indexOf('"', at);
        if (end < 0) {
            throw error("the string does not end");
        }
        String escaped = text.substring(at, end);
        at = end + 1;
        return ESCAPE.matcher(escaped).replaceAll(Tokens::unescape);
    }

    IllegalArgumentException error(String message) {
        return new IllegalArgumentException("line " + lineNumber + ": " + message + ": " + text.strip());
    }

    private static String unescape(MatchResult escape) {
        return Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)));
    }

    private int endOfName() {
        int end = at;
        while (end < text.length() && isNameCharacter(text.charAt(end))) {
            end++;
        }
        return end;
    }
}
