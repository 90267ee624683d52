package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.tree.StackWord;

/**
 * A name that stands alone at the start of a statement must be a stack word. If it is close to a keyword instead, or is
 * another language's, the parser goes on as if the keyword were there, so that the blocks still match.
 */
final class Misspellings {
    private static final Map<String, TokenKind> FOREIGN = Map.of(
            "var", TokenKind.LOCAL,
            "let", TokenKind.LOCAL,
            "int", TokenKind.LOCAL,
            "const", TokenKind.LOCAL,
            "def", TokenKind.FUNCTION,
            "func", TokenKind.FUNCTION,
            "fn", TokenKind.FUNCTION,
            "elif", TokenKind.ELSEIF,
            "fi", TokenKind.END,
            "done", TokenKind.END);

    private Misspellings() {}

    /** Reports and corrects the next token if need be. {@code closer} is the closing word that could stand there. */
    static void correct(Cursor cursor, SyntaxErrors errors, @Nullable TokenKind closer) {
        Token name = cursor.peek();
        Token after = cursor.peek(1);
        boolean alone = after.startsLine() || after.kind().isKeyword();
        boolean leads = !after.startsLine()
                && (after.is(TokenKind.NAME) || after.is(TokenKind.NUMBER) || after.is(TokenKind.STRING));
        boolean continues = after.is(TokenKind.DOT)
                || after.is(TokenKind.COLON)
                || after.is(TokenKind.ASSIGN)
                || after.is(TokenKind.COMMA);
        if (!name.is(TokenKind.NAME) || !(alone || leads) || continues || StackWord.isPredeclared(name.text())) {
            return;
        }
        TokenKind meant = meant(name.text());
        if (meant != null && meant.isClosingWord()) {
            meant = alone ? closer : null;
        } else if (meant != null && !leads && !standsAlone(meant)) {
            meant = null;
        }
        if (meant != null) {
            errors.report(Diagnostic.error(name.at(), name.describe() + " is not a keyword of ual")
                    .withHint("did you mean " + meant.quoted() + "?"));
            cursor.replace(meant);
        }
    }

    private static boolean standsAlone(TokenKind kind) {
        return switch (kind) {
            case BREAK, CONTINUE, FALLTHROUGH, RETURN, ELSE -> true;
            default -> false;
        };
    }

    private static @Nullable TokenKind meant(String name) {
        if (name.startsWith("end")) {
            return TokenKind.END;
        }
        List<String> candidates = new ArrayList<>(StackWord.predeclared());
        for (TokenKind kind : TokenKind.values()) {
            if (kind.isKeyword()) {
                candidates.add(kind.spelling);
            }
        }
        String nearest = Wording.nearest(name, candidates);
        for (TokenKind kind : TokenKind.values()) {
            if (kind.spelling.equals(nearest)
                    && kind.precedence == 0
                    && (kind == TokenKind.FUNCTION || !kind.startsExpression())
                    && !FOREIGN.containsKey(name)) {
                return kind;
            }
        }
        return FOREIGN.get(name);
    }
}
