package ual.frontend.syntax;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.source.Span;

/** The parser's position in the tokens, and how it gets going again after an error. */
final class Cursor {
    static final String NO_TYPES = "ual has no types to write; the compiler works them out";

    private static final int DEEPEST_NESTING = 200;

    /** Room for the function, the statement and the call that the nested part stands in. */
    private static final int UNCOUNTED_LEVELS = 10;

    private final List<Token> tokens;
    private final SyntaxErrors errors;
    private final Set<String> doubtfulNames = new LinkedHashSet<>();
    private int position;
    private int depth;
    private int height;

    /** Abandons the current statement, whose error has been reported. */
    static final class Abandoned extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Abandoned() {
            super(null, null, false, false);
        }
    }

    Cursor(List<Token> tokens, SyntaxErrors errors) {
        this.tokens = tokens;
        this.errors = errors;
    }

    Token peek() {
        return tokens.get(position);
    }

    Token peek(int ahead) {
        return tokens.get(Math.min(position + ahead, tokens.size() - 1));
    }

    Token previous() {
        return tokens.get(Math.max(0, position - 1));
    }

    int position() {
        return position;
    }

    Token next() {
        Token token = peek();
        position = Math.min(position + 1, tokens.size() - 1);
        return token;
    }

    /** Makes the next token a keyword. */
    void replace(TokenKind keyword) {
        Token old = peek();
        tokens.set(
                position,
                new Token(keyword, old.at(), keyword.spelling, 0, old.line(), old.startsLine(), old.indent()));
    }

    boolean at(TokenKind kind) {
        return peek().is(kind);
    }

    /** Whether that token comes next, on the same line as the one before. */
    boolean follows(TokenKind kind) {
        return at(kind) && !peek().startsLine();
    }

    /** Whether the token that far ahead is written with no space before it. */
    boolean touches(int ahead) {
        return peek(ahead).at().start() == peek(ahead - 1).at().end();
    }

    boolean accept(TokenKind kind) {
        boolean found = at(kind);
        if (found) {
            next();
        }
        return found;
    }

    Token expect(TokenKind kind, String where) {
        if (!at(kind)) {
            throw fail(expected(kind.quoted() + " " + where));
        }
        return next();
    }

    Token expectName(String what) {
        if (at(TokenKind.NAME)) {
            return next();
        }
        boolean keyword = peek().kind().isKeyword() && !peek().startsLine();
        Diagnostic error = expected(what).withHint(keyword ? peek().describe() + " is a keyword" : null);
        if (keyword) {
            doubtfulNames.add(peek().text());
        }
        throw fail(error);
    }

    /** Takes the bracket that closes {@code opener}. */
    Token expectClosing(TokenKind kind, Token opener, boolean afterList) {
        if (at(kind)) {
            return next();
        }
        noteIfAtEnd();
        if (peek().startsLine() && peek().indent() <= opener.indent()) {
            throw fail(Diagnostic.error(opener.at(), "this " + opener.describe() + " is never closed")
                    .withHint(
                            opener.at()
                                                    .source()
                                                    .text()
                                                    .startsWith(
                                                            "[[", opener.at().start() - 1)
                                            && previous().is(TokenKind.NAME)
                                    ? "add `]`; a string stands in quotes on one line, with `\\n` for a line break"
                                    : "add " + kind.quoted() + " at the end of line "
                                            + previous().line()));
        }
        Diagnostic error = expected((afterList ? "`,` or " : "") + kind.quoted());
        if (at(TokenKind.COLON) && previous().is(TokenKind.NAME) && peek(1).is(TokenKind.NAME)) {
            error = error.withHint(NO_TYPES);
        } else if (at(TokenKind.ASSIGN)) {
            error = error.withHint("`=` assigns, and is a statement of its own; `==` compares");
        }
        throw fail(opener.line() == previous().line() ? error : error.withNote(opener.at(), "the bracket opens here"));
    }

    /** What is missing at the end of a line is reported there, not at the innocent line after it. */
    Diagnostic expected(String what) {
        noteIfAtEnd();
        if (peek().startsLine() && position > 0 && !at(TokenKind.BAD)) {
            Span last = previous().at();
            return Diagnostic.error(
                    new Span(last.source(), last.end(), last.end()),
                    "expected " + what + ", but the line ends after "
                            + previous().describe());
        }
        return Diagnostic.error(peek().at(), "expected " + what + ", but found " + peek().describe());
    }

    void noteIfAtEnd() {
        if (at(TokenKind.END_OF_FILE)) {
            errors.noteEarlyEnd();
        }
    }

    Abandoned fail(Diagnostic error) {
        errors.report(error);
        return new Abandoned();
    }

    Abandoned fail(Span at, String message, @Nullable String hint) {
        return fail(Diagnostic.error(at, message).withHint(hint));
    }

    /** Goes one level deeper. Past the limit, the rest of the file is given up. */
    void descend() {
        depth++;
        reach(depth);
    }

    int depth() {
        return depth;
    }

    void ascendTo(int level) {
        depth = level;
    }

    /** Starts to measure the height of a subtree, and gives what {@link #reach} needs to end that. */
    int startMeasuring() {
        int before = height;
        height = depth;
        return before;
    }

    /** A suffix, or an operator under another, puts all that was measured one level deeper. */
    void wrapMeasured() {
        reach(height + 1);
    }

    void reach(int level) {
        height = Math.max(height, level);
        if (level > DEEPEST_NESTING + UNCOUNTED_LEVELS) {
            errors.reportFatal(
                    Diagnostic.error(peek().at(), "this is nested more than " + DEEPEST_NESTING + " levels deep")
                            .withHint("move the inner part into a function or a local of its own"));
            position = tokens.size() - 1;
            height = 0;
            throw new Abandoned();
        }
    }

    /**
     * Skips the rest of the statement that starts at {@code start}: up to a line that is indented no further, or to a
     * closing word that is not the statement's own.
     */
    void skipStatement(int start) {
        Token first = tokens.get(start);
        if (position == start) {
            next();
        }
        int blocks = 0;
        int brackets = 0;
        for (int i = start; i < tokens.size() - 1; i++) {
            Token token = tokens.get(i);
            int bracket = bracketChange(token.kind());
            boolean closes = token.kind().isClosingWord();
            boolean divides = token.is(TokenKind.ELSE) || token.is(TokenKind.ELSEIF) || token.is(TokenKind.CASE);
            boolean handler =
                    token.is(TokenKind.IF_OK) || token.is(TokenKind.IF_ERR) || token.is(TokenKind.RIGHT_BRACE);
            if (i >= position) {
                boolean foreign = ((closes || divides) && blocks <= 0) || (handler && brackets <= 0);
                boolean continues = token.indent() > first.indent()
                        || (token.indent() == first.indent() && (closes || divides || bracket < 0));
                if (foreign || (token.startsLine() && !(continues && (blocks > 0 || brackets > 0)))) {
                    break;
                }
                position = i + 1;
            }
            blocks += token.kind().opensBlock() ? 1 : closes ? -1 : 0;
            brackets += bracket;
            doubt(token);
        }
    }

    /** Skips the rest of a block's first line, through the word that ends its header. */
    void skipHeader(TokenKind last) {
        while (!peek().startsLine() && !peek().kind().isClosingWord()) {
            Token token = next();
            doubt(token);
            if (token.is(last)) {
                return;
            }
        }
    }

    void doubt(Token token) {
        if (token.is(TokenKind.NAME)) {
            doubtfulNames.add(token.text());
        }
    }

    Set<String> doubtfulNames() {
        return doubtfulNames;
    }

    private static int bracketChange(TokenKind kind) {
        return switch (kind) {
            case LEFT_PAREN, LEFT_BRACKET, LEFT_BRACE -> 1;
            case RIGHT_PAREN, RIGHT_BRACKET, RIGHT_BRACE -> -1;
            default -> 0;
        };
    }
}
