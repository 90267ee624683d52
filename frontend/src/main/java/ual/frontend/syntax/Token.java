package ual.frontend.syntax;

import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;

/**
 * A token, with the layout that the grammar and the recovery from errors look at.
 *
 * @param text a name's or keyword's spelling, or a string's bytes
 * @param value a number's value
 * @param indent how far the token's line is indented
 */
record Token(TokenKind kind, Span at, String text, int value, int line, boolean startsLine, int indent) {
    boolean is(TokenKind wanted) {
        return kind == wanted;
    }

    boolean isName(String name) {
        return kind == TokenKind.NAME && text.equals(name);
    }

    String describe() {
        return kind == TokenKind.END_OF_FILE ? "the end of the file" : Wording.quote(at.text());
    }
}
