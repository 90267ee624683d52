package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Wording;
import ual.frontend.tree.Local;

/** Parses a line that starts with {@code >} or {@code @stack >}. Its words end with the line, or at a keyword. */
final class StackedLineParser {
    private final Cursor cursor;
    private final Scopes scopes;
    private final ExpressionParser expressions;
    private final ControlParser control;

    StackedLineParser(Cursor cursor, Scopes scopes, ExpressionParser expressions, ControlParser control) {
        this.cursor = cursor;
        this.scopes = scopes;
        this.expressions = expressions;
        this.control = control;
    }

    Statement line() {
        Token first = cursor.next();
        Node selector = null;
        Local holder = null;
        if (first.is(TokenKind.AT)) {
            if (!cursor.follows(TokenKind.NAME)) {
                throw cursor.fail(cursor.expected("the name of a stack after `@`"));
            }
            selector = expressions.suffixed();
            if (!cursor.follows(TokenKind.GREATER)) {
                throw cursor.fail(cursor.expected("`>` after the stack").withHint("write `@stack > words`"));
            }
            cursor.next();
            if (!(selector instanceof Node.Name || selector instanceof Node.Variable)) {
                holder = scopes.declare("(stack)");
            }
        }
        List<Node> words = new ArrayList<>();
        while (atWord()) {
            words.add(word());
        }
        return new Statement.Stacked(selector, holder, words, guard(), first.at());
    }

    private boolean atWord() {
        Token token = cursor.peek();
        if (token.startsLine()) {
            return false;
        }
        if (expressions.atLiteral()) {
            String literal = expressions.literal().at().text();
            throw cursor.fail(
                    token.at(), Wording.quote(literal) + " is not a word", "write " + Wording.quote("push:" + literal));
        }
        return token.is(TokenKind.NAME) || token.kind().isWord();
    }

    private Node word() {
        Token first = cursor.peek();
        Node node;
        if (first.kind().isWord()) {
            node = new Node.Name(cursor.next().text(), null, first.at());
            if (cursor.follows(TokenKind.LEFT_PAREN)) {
                node = new Node.Call(node, expressions.arguments(), first.at());
            }
        } else {
            node = expressions.suffixed();
        }
        if (!cursor.follows(TokenKind.COLON)) {
            return node;
        }
        cursor.next();
        if (!expressions.atLiteral() || cursor.peek().startsLine()) {
            String argument = cursor.follows(TokenKind.NAME) ? cursor.peek().text() : "...";
            throw cursor.fail(cursor.expected("a literal after `:`")
                    .withHint("anything else goes in brackets: "
                            + Wording.quote(node.at().text() + "(" + argument + ")")));
        }
        return new Node.Call(node, List.of(expressions.literal()), node.at());
    }

    private Statement.@Nullable Guard guard() {
        Token token = cursor.peek();
        if (token.startsLine()) {
            return null;
        }
        if (token.is(TokenKind.IF_TRUE) || token.is(TokenKind.IF_FALSE) || token.is(TokenKind.WHILE_TRUE)) {
            cursor.next();
            if (cursor.follows(TokenKind.LEFT_PAREN) || cursor.follows(TokenKind.NAME)) {
                throw cursor.fail(
                        cursor.peek().at(),
                        "a stacked line ends at its " + token.describe(),
                        "it pops its flag from the stack; start the block on the next line");
            }
            return control.guard(token);
        }
        if (token.kind().isKeyword() || token.is(TokenKind.SEMICOLON) || expressions.atEndOfHandler()) {
            return null;
        }
        String hint = "a stacked line holds words and calls; compute a value inside `push(...)`";
        if (token.kind().operator != null) {
            hint = "the word for " + token.describe() + " is `"
                    + token.kind().operator.name().toLowerCase(Locale.ROOT) + "`";
        }
        throw cursor.fail(cursor.expected("a word").withHint(token.is(TokenKind.CONCAT) ? null : hint));
    }
}
