package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.List;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.UnaryOp;

/** Parses expressions by precedence climbing. A run of operators of one precedence becomes a list, not a deep tree. */
final class ExpressionParser {
    private final Cursor cursor;
    private final Scopes scopes;
    private final BodyParser bodies;
    private Surroundings surroundings = Surroundings.STATEMENT;

    /** What decides where an expression stops. */
    enum Surroundings {
        /** A {@code >} that starts a line starts a stacked line. */
        STATEMENT,
        /** As in a statement, and a {@code :} ends the label. */
        CASE_LABEL,
        BRACKETS
    }

    /** Parses the expressions that hold statements. */
    interface BodyParser {
        Node.FunctionLiteral function(Token keyword, String name, boolean isMethod);

        Node consider(Node subject, Token keyword);

        boolean allowsVarargs();
    }

    ExpressionParser(Cursor cursor, Scopes scopes, BodyParser bodies) {
        this.cursor = cursor;
        this.scopes = scopes;
        this.bodies = bodies;
    }

    /** Changes the surroundings, and gives those that were in force. */
    Surroundings enter(Surroundings inner) {
        Surroundings outer = surroundings;
        surroundings = inner;
        return outer;
    }

    /** Expressions with commas between them. The comma after a handler is not theirs. */
    List<Node> list() {
        List<Node> nodes = new ArrayList<>();
        nodes.add(expression());
        while (cursor.at(TokenKind.COMMA) && !atEndOfHandler()) {
            cursor.next();
            nodes.add(expression());
        }
        return nodes;
    }

    boolean atEndOfHandler() {
        Token token = cursor.peek(cursor.at(TokenKind.COMMA) || cursor.at(TokenKind.SEMICOLON) ? 1 : 0);
        return token.is(TokenKind.IF_OK) || token.is(TokenKind.IF_ERR) || token.is(TokenKind.RIGHT_BRACE);
    }

    Node expression() {
        return binary(1);
    }

    private Node binary(int loosest) {
        int outerHeight = cursor.startMeasuring();
        Node left = unary();
        for (int precedence = precedence(); precedence >= loosest; precedence = precedence()) {
            boolean isUnderOperator = loosest > 1 || left instanceof Node.Chain || left instanceof Node.Logical;
            Token first = cursor.peek();
            List<Node> operands = new ArrayList<>(List.of(left));
            List<Node.Link> links = new ArrayList<>();
            while (precedence() == precedence) {
                Token operator = cursor.next();
                if (operator.is(TokenKind.STAR) && cursor.at(TokenKind.STAR)) {
                    throw cursor.fail(
                            operator.at().to(cursor.peek().at()), "ual has no `**` operator", "use `math.Pow`");
                }
                Node operand = binary(precedence + 1);
                if (operator.kind().operator == null) {
                    operands.add(operand);
                } else {
                    links.add(new Node.Link(operator.kind().operator, operand, operator.at()));
                }
            }
            if (isUnderOperator) {
                cursor.wrapMeasured();
            }
            left = links.isEmpty()
                    ? new Node.Logical(first.is(TokenKind.AND), operands, first.at())
                    : new Node.Chain(left, links, first.at());
        }
        cursor.reach(outerHeight);
        return left;
    }

    /** The precedence of the next token if it continues an expression, else 0. */
    int precedence() {
        Token token = cursor.peek();
        boolean stacked = token.is(TokenKind.GREATER) && token.startsLine();
        if (surroundings != Surroundings.BRACKETS && (stacked || atKeywordWord())) {
            return 0;
        }
        boolean compound = token.kind().precedence > 0 && cursor.peek(1).is(TokenKind.ASSIGN) && cursor.touches(1);
        return compound ? 0 : token.kind().precedence;
    }

    /** Whether {@code and}, {@code or} or {@code not} comes next with nothing that could be its operand. */
    boolean atKeywordWord() {
        if (!cursor.peek().kind().isWord()) {
            return false;
        }
        Token after = cursor.peek(1);
        boolean emptyCall = after.is(TokenKind.LEFT_PAREN) && cursor.peek(2).is(TokenKind.RIGHT_PAREN);
        return emptyCall
                || (cursor.peek().startsLine()
                        && (after.startsLine() || !after.kind().startsExpression()));
    }

    private Node unary() {
        int depth = cursor.depth();
        cursor.descend();
        Token token = cursor.peek();
        UnaryOp op =
                switch (token.kind()) {
                    case MINUS -> UnaryOp.NEGATE;
                    case NOT -> UnaryOp.NOT;
                    case TILDE -> UnaryOp.COMPLEMENT;
                    case HASH -> UnaryOp.LENGTH;
                    default -> null;
                };
        Node node;
        if (op == null) {
            node = suffixed();
        } else if (op == UnaryOp.NEGATE && cursor.peek(1).is(TokenKind.NUMBER)) {
            node = literal();
        } else {
            cursor.next();
            node = new Node.Unary(op, unary(), token.at());
        }
        cursor.ascendTo(depth);
        return node;
    }

    /** A primary expression with all the calls, indexes and members that follow it. */
    Node suffixed() {
        int outerHeight = cursor.startMeasuring();
        Node node = primary();
        boolean takesSuffixes = !(node instanceof Node.FunctionLiteral || node instanceof Node.Leaf)
                || cursor.previous().is(TokenKind.STRING);
        while (takesSuffixes && atSuffix()) {
            cursor.wrapMeasured();
            node = suffix(node);
        }
        cursor.reach(outerHeight);
        return node;
    }

    private boolean atSuffix() {
        return switch (cursor.peek().kind()) {
            case LEFT_PAREN, LEFT_BRACKET -> !cursor.peek().startsLine();
            case DOT -> true;
            case COLON ->
                surroundings != Surroundings.CASE_LABEL
                        && cursor.peek(1).kind() != TokenKind.STRING
                        && cursor.peek(2).is(TokenKind.LEFT_PAREN);
            default -> false;
        };
    }

    private Node suffix(Node node) {
        Token token = cursor.peek();
        if (token.is(TokenKind.LEFT_PAREN)) {
            boolean named = node instanceof Node.Name || node instanceof Node.Variable || node instanceof Node.Member;
            return new Node.Call(node, arguments(), named ? node.at() : token.at());
        }
        cursor.next();
        if (token.is(TokenKind.LEFT_BRACKET)) {
            Node key = bracketed(token, TokenKind.RIGHT_BRACKET);
            return new Node.Index(node, key, token.at().to(cursor.previous().at()));
        }
        Token name = memberName();
        if (token.is(TokenKind.COLON)) {
            return new Node.MethodCall(node, name.text(), arguments(), name.at());
        }
        if (name.isName("consider") && cursor.at(TokenKind.LEFT_BRACE)) {
            return bodies.consider(node, name);
        }
        return new Node.Member(node, name.text(), name.at());
    }

    /** The name after a dot or colon, which may be a keyword, as in {@code s.and()}. */
    Token memberName() {
        boolean keyword = cursor.peek().kind().isKeyword() && !cursor.peek().startsLine();
        return keyword ? cursor.next() : cursor.expectName("the name of a member");
    }

    List<Node> arguments() {
        return elements(cursor.next(), TokenKind.RIGHT_PAREN);
    }

    private List<Node> elements(Token opener, TokenKind closer) {
        Surroundings outer = enter(Surroundings.BRACKETS);
        List<Node> nodes = new ArrayList<>();
        while (!cursor.at(closer) && !atLostBracket(opener)) {
            nodes.add(expression());
            if (!cursor.accept(TokenKind.COMMA)) {
                break;
            }
        }
        cursor.expectClosing(closer, opener, true);
        enter(outer);
        return nodes;
    }

    private boolean atLostBracket(Token opener) {
        Token token = cursor.peek();
        return token.startsLine()
                && token.indent() <= opener.indent()
                && !token.kind().startsExpression();
    }

    /** The expression after {@code opener}, through its closing bracket. */
    Node bracketed(Token opener, TokenKind closer) {
        Surroundings outer = enter(Surroundings.BRACKETS);
        Node inner = expression();
        cursor.expectClosing(closer, opener, false);
        enter(outer);
        return inner;
    }

    private Node primary() {
        Token token = cursor.peek();
        return switch (token.kind()) {
            case NAME -> scopes.refer(cursor.next().text(), token.at());
            case NUMBER, STRING, TRUE, FALSE, NIL -> literal();
            case ELLIPSIS -> {
                if (!bodies.allowsVarargs()) {
                    throw cursor.fail(
                            token.at(),
                            "`...` can only be used in a function that has `...` as a parameter",
                            "for an inner function, collect the values first: `local all = [...]`");
                }
                yield new Node.Leaf(new Expr.Varargs(cursor.next().at()));
            }
            case FUNCTION -> bodies.function(cursor.next(), "", false);
            case LEFT_PAREN -> new Node.Parenthesised(bracketed(cursor.next(), TokenKind.RIGHT_PAREN), since(token));
            case LEFT_BRACKET -> new Node.ArrayLiteral(elements(cursor.next(), TokenKind.RIGHT_BRACKET), since(token));
            case LEFT_BRACE -> table(cursor.next());
            default -> throw cursor.fail(cursor.expected("a value"));
        };
    }

    boolean atLiteral() {
        return switch (cursor.peek().kind()) {
            case NUMBER, STRING, TRUE, FALSE, NIL -> true;
            case MINUS -> cursor.peek(1).is(TokenKind.NUMBER);
            default -> false;
        };
    }

    Node literal() {
        Token token = cursor.next();
        Expr value =
                switch (token.kind()) {
                    case MINUS -> new Expr.Int(-cursor.next().value(), since(token));
                    case NUMBER -> new Expr.Int(token.value(), token.at());
                    case STRING -> new Expr.Str(token.text(), token.at());
                    case TRUE -> new Expr.Int(1, token.at());
                    case FALSE -> new Expr.Int(0, token.at());
                    default -> new Expr.Nil(token.at());
                };
        return new Node.Leaf(value);
    }

    private Node table(Token opener) {
        Surroundings outer = enter(Surroundings.BRACKETS);
        List<Node.Field> fields = new ArrayList<>();
        while (!cursor.at(TokenKind.RIGHT_BRACE) && !atLostBracket(opener)) {
            fields.add(field());
            if (cursor.at(TokenKind.COLON)) {
                throw cursor.fail(
                        cursor.expected("`,` or `}`").withHint("a field is written `name = value` or `[key] = value`"));
            }
            if (!cursor.accept(TokenKind.COMMA) && !cursor.accept(TokenKind.SEMICOLON)) {
                break;
            }
        }
        cursor.expectClosing(TokenKind.RIGHT_BRACE, opener, true);
        enter(outer);
        return new Node.TableLiteral(fields, since(opener));
    }

    private Node.Field field() {
        Token first = cursor.peek();
        if ((first.is(TokenKind.NAME) || first.kind().isKeyword())
                && cursor.peek(1).is(TokenKind.ASSIGN)) {
            cursor.next();
            cursor.next();
            return new Node.Field(new Node.Leaf(new Expr.Str(first.text(), first.at())), expression());
        }
        // `[key] = value` starts like an array of one element.
        Node value = expression();
        if (!cursor.accept(TokenKind.ASSIGN)) {
            return new Node.Field(null, value);
        }
        if (value instanceof Node.ArrayLiteral array && array.elements().size() == 1) {
            return new Node.Field(array.elements().get(0), expression());
        }
        throw cursor.fail(Diagnostic.error(first.at(), "a key that is not a name goes in square brackets")
                .withHint("write `[key] = value`"));
    }

    private Span since(Token first) {
        return first.at().to(cursor.previous().at());
    }
}
