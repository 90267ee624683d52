package ual.frontend.syntax;

import static ual.frontend.diagnostic.Characters.describe;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Characters;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Source;
import ual.frontend.source.Span;

/** Splits a source into tokens. After an error it goes on with the token that was most likely meant. */
final class Lexer {
    private static final Map<String, TokenKind> SPELLINGS = spellings();
    private static final Map<String, TokenKind> FOREIGN = Map.of(
            "&&", TokenKind.AND,
            "||", TokenKind.OR,
            "!", TokenKind.NOT,
            "===", TokenKind.EQUAL,
            "!==", TokenKind.NOT_EQUAL,
            "<>", TokenKind.NOT_EQUAL,
            ":=", TokenKind.ASSIGN);
    private static final String TYPOGRAPHIC_QUOTES = "\u201C\u201D\u201E\u201F\u2018\u2019\u201A\u201B\u00AB\u00BB";
    private static final Pattern DIVISOR = Pattern.compile(" ?(\\w++) *+(?:[-+*/%),].*)?");
    private static final int TAB_WIDTH = 4;

    private final Source source;
    private final String text;
    private final SyntaxErrors errors;
    private final List<Token> tokens = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private int at;
    private int line = 1;
    private int lineOfLastToken;
    private int indent;

    private Lexer(Source source, SyntaxErrors errors) {
        this.source = source;
        this.text = source.text();
        this.errors = errors;
    }

    /** All the tokens, the last of which is the end of the file. */
    static List<Token> tokenize(Source source, SyntaxErrors errors) {
        Lexer lexer = new Lexer(source, errors);
        Diagnostic.ofEncoding(source).ifPresent(errors::report);
        if (lexer.text.startsWith("#!")) {
            lexer.at = lexer.endOfLine();
        }
        while (lexer.skipBlanks()) {
            lexer.token();
        }
        int end = source.text().stripTrailing().length();
        lexer.tokens.add(new Token(TokenKind.END_OF_FILE, new Span(source, end, end), "", 0, lexer.line + 1, true, 0));
        return lexer.tokens;
    }

    private static Map<String, TokenKind> spellings() {
        Map<String, TokenKind> kinds = new HashMap<>();
        for (TokenKind kind : TokenKind.values()) {
            kinds.put(kind.spelling, kind);
        }
        return Map.copyOf(kinds);
    }

    private boolean skipBlanks() {
        while (at < text.length()) {
            char c = text.charAt(at);
            if (c == '\n') {
                line++;
                at++;
            } else if (c == ' ' || c == '\t' || c == '\f') {
                at++;
            } else if ((c == '-' || c == '/') && charAt(at + 1) == c) {
                lineComment();
            } else if (c == '/' && charAt(at + 1) == '*') {
                blockComment();
            } else {
                return true;
            }
        }
        return false;
    }

    private void lineComment() {
        int start = at;
        at = endOfLine();
        if (text.startsWith("--[[", start) && !text.substring(start, at).contains("]]")) {
            errors.report(Diagnostic.warning(span(start, start + 4), "this comment ends with its line")
                    .withHint("a comment of several lines goes between `/*` and `*/`"));
        } else if (text.charAt(start) == '/' && looksLikeDivision(text.substring(start + 2, at))) {
            errors.report(Diagnostic.warning(span(start, start + 2), "`//` starts a comment, and does not divide")
                    .withHint("`/` divides integers; if this is a comment, start it with `--`"));
        }
    }

    /** Whether the line so far ends in an operand that is not a literal or a call, and the comment starts with another. */
    private boolean looksLikeDivision(String comment) {
        Matcher divisor = DIVISOR.matcher(comment);
        if (line != lineOfLastToken || !divisor.matches()) {
            return false;
        }
        int first = tokens.size() - 1;
        for (int open = tokens.get(first).is(TokenKind.RIGHT_PAREN) ? 1 : 0;
                open > 0 && !tokens.get(first).startsLine(); ) {
            Token token = tokens.get(--first);
            open += token.is(TokenKind.RIGHT_PAREN) ? 1 : token.is(TokenKind.LEFT_PAREN) ? -1 : 0;
        }
        Token operand = tokens.get(first);
        if (operand.startsLine() || !(operand.is(TokenKind.NAME) || operand.is(TokenKind.LEFT_PAREN))) {
            return false;
        }
        TokenKind before = tokens.get(first - 1).kind();
        boolean isValue = before == TokenKind.ASSIGN
                || before == TokenKind.RETURN
                || before == TokenKind.HASH
                || before == TokenKind.LEFT_PAREN
                || (before.operator != null && before != TokenKind.GREATER);
        return isValue && (isDigit(divisor.group(1).charAt(0)) || names.contains(divisor.group(1)));
    }

    private void blockComment() {
        int close = text.indexOf("*/", at + 2);
        if (close < 0) {
            errors.noteEarlyEnd();
            errors.reportFatal(Diagnostic.error(span(at, at + 2), "this comment is never closed")
                    .withHint("end it with `*/`"));
        }
        at = close < 0 ? text.length() : close + 2;
        line = source.lineAt(at);
    }

    private void token() {
        char c = text.charAt(at);
        if (isDigit(c)) {
            number();
        } else if (isNamePart(c)) {
            name();
        } else if (c == '"' || c == '\'') {
            string(c);
        } else if (!symbol()) {
            stranger();
        }
    }

    private void name() {
        int start = at;
        int foreign = -1;
        for (; isNamePart(charAt(at)); at++) {
            foreign = foreign < 0 && text.charAt(at) > '~' ? at : foreign;
        }
        if (foreign >= 0) {
            error(
                    foreign,
                    foreign + 1,
                    describe(text.charAt(foreign)) + " cannot be part of a name",
                    "a name is made of the letters A to Z and a to z, digits and `_`");
        }
        String name = text.substring(start, at);
        names.add(name);
        add(SPELLINGS.getOrDefault(name, TokenKind.NAME), start, name, 0);
    }

    private void number() {
        int start = at;
        while (isNamePart(charAt(at)) || (charAt(at) == '.' && isDigit(charAt(at + 1)))) {
            at++;
        }
        String written = text.substring(start, at);
        char prefix = written.length() > 1 && written.charAt(0) == '0' ? written.charAt(1) : ' ';
        int radix =
                switch (prefix) {
                    case 'x', 'X' -> 16;
                    case 'b', 'B' -> 2;
                    default -> 10;
                };
        long value = 0;
        boolean wellFormed = radix == 10 || written.length() > 2;
        for (int i = radix == 10 ? 0 : 2; i < written.length(); i++) {
            int digit = digit(written.charAt(i), radix);
            wellFormed &= digit >= 0;
            value = Math.min(value * radix + Math.max(digit, 0), 1L << 32);
        }
        if (written.contains(".")) {
            error(start, at, "ual has no fractions", "all numbers are integers: scale them, as in 150 for 1.50");
        } else if (!wellFormed) {
            error(start, at, Wording.quote(written) + " is not a number", "write one as `255`, `0xFF` or `0b11111111`");
        } else if (value > 0xFFFFFFFFL) {
            error(
                    start,
                    at,
                    Wording.quote(written) + " does not fit in 32 bits",
                    "the largest literal is 4294967295, or 0xFFFFFFFF");
        }
        add(TokenKind.NUMBER, start, "", (int) value);
    }

    private void string(char quote) {
        int start = at++;
        StringBuilder bytes = new StringBuilder();
        while (at < text.length() && text.charAt(at) != quote && text.charAt(at) != '\n') {
            int c = text.codePointAt(at);
            at += Character.charCount(c);
            if (c == '\\') {
                escape(bytes);
            } else if (c < 0x80) {
                bytes.append((char) c);
            } else {
                byte[] encoded = Character.toString(c).getBytes(StandardCharsets.UTF_8);
                bytes.append(new String(encoded, StandardCharsets.ISO_8859_1));
            }
        }
        if (charAt(at) == quote) {
            at++;
            add(TokenKind.STRING, start, bytes.toString(), 0);
            return;
        }
        int typographic = nextTypographicQuote(start, at);
        if (typographic >= 0) {
            reportTypographicQuote(typographic);
        } else {
            error(
                    start,
                    at,
                    "this string is not closed on its line",
                    "end it with `" + quote + "`; a line break inside a string is written `\\n`");
        }
        add(TokenKind.BAD, start, "", 0);
    }

    private void escape(StringBuilder bytes) {
        int start = at - 1;
        char c = charAt(at);
        int simple = "nrt0\\\"'".indexOf(c);
        if (simple >= 0) {
            bytes.append("\n\r\t\0\\\"'".charAt(simple));
            at++;
        } else if (c == 'x' && digit(charAt(at + 1), 16) >= 0 && digit(charAt(at + 2), 16) >= 0) {
            bytes.append((char) Integer.parseInt(text, at + 1, at + 3, 16));
            at += 3;
        } else if (c == 'x') {
            error(start, at + 1, "`\\x` needs two hexadecimal digits", "for example, `\\x1B`");
        } else if (c != '\n') {
            int end = at + Character.charCount(text.codePointAt(at));
            error(
                    start,
                    end,
                    "unknown escape " + Wording.quote(text.substring(start, end)),
                    "the escapes are \\n \\r \\t \\0 \\\\ \\\" \\' and \\xHH; a pattern escapes with `%`");
        }
    }

    private boolean symbol() {
        int start = at;
        for (int end = Math.min(text.length(), at + 3); end > start; end--) {
            String written = text.substring(start, end);
            TokenKind kind = SPELLINGS.get(written);
            TokenKind meant = FOREIGN.get(written);
            if (meant != null) {
                error(start, end, "ual has no `" + written + "` operator", "write " + meant.quoted());
                kind = meant;
            }
            if (kind != null) {
                at = end;
                add(kind, start, kind.spelling, 0);
                return true;
            }
        }
        return false;
    }

    private void stranger() {
        int start = at;
        int c = text.codePointAt(at);
        at += Character.charCount(c);
        if (TYPOGRAPHIC_QUOTES.indexOf(c) >= 0) {
            reportTypographicQuote(start);
            while (charAt(at) != '\n' && (TYPOGRAPHIC_QUOTES + "\"").indexOf(charAt(at)) < 0) {
                at++;
            }
            at += charAt(at) == '\n' ? 0 : 1;
        } else if (Character.getType(c) == Character.DASH_PUNCTUATION || c == '\u2212') {
            error(
                    start,
                    at,
                    "a typographic dash, " + describe(c) + ", is not a minus sign",
                    "write `-` to subtract, or `--` to start a comment");
        } else {
            error(start, at, "unexpected character " + describe(c), hintFor(c));
        }
        add(TokenKind.BAD, start, "", 0);
    }

    private static @Nullable String hintFor(int c) {
        return switch (c) {
            case '?' -> "for a choice of two values, write `condition and a or b`";
            case '$' -> "a hexadecimal number starts with `0x`";
            case '`' -> "a string goes between `\"` or `'`";
            case '\u2026' -> "write three full stops, `...`";
            default -> Characters.isInvisible(c) ? Characters.HINT_IF_INVISIBLE : null;
        };
    }

    private void reportTypographicQuote(int position) {
        error(
                position,
                position + 1,
                "a typographic quote, " + describe(text.charAt(position)) + ", cannot open or close a string",
                "write a plain `\"` or `'`");
    }

    private int nextTypographicQuote(int from, int to) {
        for (int i = from; i < to; i++) {
            if (TYPOGRAPHIC_QUOTES.indexOf(text.charAt(i)) >= 0) {
                return i;
            }
        }
        return -1;
    }

    private void add(TokenKind kind, int start, String content, int value) {
        boolean startsLine = line != lineOfLastToken;
        if (startsLine) {
            lineOfLastToken = line;
            indent = 0;
            for (int i = source.lineStart(line); text.charAt(i) == ' ' || text.charAt(i) == '\t'; i++) {
                indent += text.charAt(i) == ' ' ? 1 : TAB_WIDTH;
            }
        }
        tokens.add(new Token(kind, span(start, at), content, value, line, startsLine, indent));
    }

    private void error(int start, int end, String message, @Nullable String hint) {
        errors.report(Diagnostic.error(span(start, end), message).withHint(hint));
    }

    private Span span(int start, int end) {
        return new Span(source, start, end);
    }

    private int endOfLine() {
        int end = text.indexOf('\n', at);
        return end < 0 ? text.length() : end;
    }

    /** The end of the text reads as the end of a line. */
    private char charAt(int position) {
        return position < text.length() ? text.charAt(position) : '\n';
    }

    private static int digit(char c, int radix) {
        return c < 0x80 ? Character.digit(c, radix) : -1;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isNamePart(char c) {
        return c == '_' || Character.isLetterOrDigit(c);
    }
}
