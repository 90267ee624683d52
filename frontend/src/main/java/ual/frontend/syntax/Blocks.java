package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;

/**
 * The blocks that are open, and which of them a closing word belongs to.
 *
 * <p>By the grammar alone, a forgotten or wrong closing word shows only much later, as each block takes its parent's
 * word. The indentation says what the author meant. So a file whose blocks do not match is parsed a second time {@code
 * byLayout}, where a word that is indented less than a block's first line is not that block's, and a word that lines up
 * with it is. Layout only chooses the errors: a valid file is never parsed that way.
 */
final class Blocks {
    private final Cursor cursor;
    private final SyntaxErrors errors;
    private final boolean byLayout;
    private final List<Open> open = new ArrayList<>();

    /** A block that is being parsed. */
    static final class Open {
        private final Token opener;
        private final TokenKind closer;
        private boolean bodyIsIndented;
        private @Nullable String hint;

        private Open(Token opener, TokenKind closer) {
            this.opener = opener;
            this.closer = closer;
        }

        /** Says what probably went wrong, should the block turn out to be unclosed. */
        void suspect(String cause) {
            hint = cause;
        }

        private boolean closerIsOptional() {
            return closer == TokenKind.END_IF_TRUE
                    || closer == TokenKind.END_IF_FALSE
                    || closer == TokenKind.END_WHILE_TRUE;
        }

        private boolean takes(TokenKind kind) {
            return kind == closer
                    || switch (opener.kind()) {
                        case IF -> kind == TokenKind.ELSE || kind == TokenKind.ELSEIF;
                        case IF_TRUE, IF_FALSE -> kind == TokenKind.ELSE;
                        case SWITCH_CASE -> kind == TokenKind.CASE;
                        case LEFT_BRACE ->
                            kind == TokenKind.IF_OK || kind == TokenKind.IF_ERR || kind == TokenKind.COMMA;
                        default -> false;
                    };
        }
    }

    Blocks(Cursor cursor, SyntaxErrors errors, boolean byLayout) {
        this.cursor = cursor;
        this.errors = errors;
        this.byLayout = byLayout;
    }

    Open open(Token opener, TokenKind closer) {
        Open block = new Open(opener, closer);
        open.add(block);
        return block;
    }

    int count() {
        return open.size();
    }

    /** Forgets the blocks of an abandoned statement. */
    void truncate(int count) {
        open.subList(count, open.size()).clear();
    }

    /** Whether the statements of the innermost block end here. It steps over the {@code >} before a closing word. */
    boolean atEndOfBody() {
        Open block = open.get(open.size() - 1);
        skipStrayClosers(block);
        Token token = cursor.peek();
        if (token.is(TokenKind.END_OF_FILE) || token.kind().isClosingWord() || atDefault()) {
            return true;
        }
        if (token.kind() != TokenKind.NAME && someBlockTakes(token.kind())) {
            return true;
        }
        if (!byLayout || !token.startsLine()) {
            return false;
        }
        block.bodyIsIndented |= token.indent() > block.opener.indent();
        return token.indent() < block.opener.indent()
                || (token.indent() == block.opener.indent() && block.bodyIsIndented);
    }

    private void skipStrayClosers(Open block) {
        while (true) {
            skipStackedPrefix();
            boolean inside = cursor.peek().indent() > block.opener.indent();
            Misspellings.correct(cursor, errors, inside || !block.closer.isClosingWord() ? null : block.closer);
            if (!byLayout
                    || !inside
                    || !cursor.peek().kind().isClosingWord()
                    || !cursor.peek().startsLine()) {
                return;
            }
            Token token = cursor.next();
            errors.reportStructure(Diagnostic.error(token.at(), "this " + token.describe() + " has no block to close"));
        }
    }

    private void skipStackedPrefix() {
        int length = cursor.at(TokenKind.AT) ? 3 : 1;
        Token word = cursor.peek(length);
        boolean closes = word.kind().isClosingWord() || word.is(TokenKind.ELSE);
        if (cursor.peek(length - 1).is(TokenKind.GREATER) && closes && !word.startsLine()) {
            for (int i = 0; i < length; i++) {
                cursor.next();
            }
        }
    }

    /** The word {@code default} is a label only here, so that it can still name a parameter. */
    boolean atDefault() {
        return cursor.peek().isName("default")
                && cursor.peek(1).is(TokenKind.COLON)
                && someBlockTakes(TokenKind.END_SWITCH);
    }

    /** Whether the next token is of that kind, and belongs to the block. */
    boolean at(Open block, TokenKind kind) {
        return cursor.at(kind) && !(byLayout && cursor.peek().indent() < block.opener.indent());
    }

    /** Ends the innermost block, and takes its closing word if there is one. */
    void close(Open block) {
        open.remove(open.size() - 1);
        cursor.noteIfAtEnd();
        Token token = cursor.peek();
        String opener = block.opener.is(TokenKind.LEFT_BRACE) ? "`consider`" : block.opener.describe();
        String closer = block.closer.quoted();
        boolean linesUp = byLayout && token.indent() == block.opener.indent();
        if (at(block, block.closer)) {
            cursor.next();
        } else if (token.kind().isClosingWord() && (linesUp || !someBlockTakes(token.kind()))) {
            cursor.next();
            errors.reportStructure(Diagnostic.error(token.at(), token.describe() + " does not close " + opener)
                    .withNote(block.opener.at(), "the " + opener + " opens here")
                    .withHint("close it with " + closer));
        } else if (!block.closerIsOptional()) {
            String place = token.is(TokenKind.END_OF_FILE) ? " at the end of the file" : " before line " + token.line();
            errors.reportStructure(Diagnostic.error(block.opener.at(), "this " + opener + " is never closed")
                    .withHint(block.hint != null ? block.hint : "add " + closer + place));
        } else {
            String message = "this " + opener + " has no " + closer + ", so it runs to the end of the enclosing block";
            errors.report(
                    Diagnostic.warning(block.opener.at(), message).withHint("add " + closer + " where it should stop"));
        }
    }

    private boolean someBlockTakes(TokenKind kind) {
        for (int i = open.size() - 1; i >= 0; i--) {
            if (open.get(i).takes(kind)) {
                return true;
            }
        }
        return false;
    }
}
