package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.syntax.ExpressionParser.Surroundings;
import ual.frontend.tree.Local;
import ual.frontend.tree.StackWord;

/** Parses blocks, simple statements, functions and handlers. A statement with an error is reported and left out. */
final class StatementParser implements ExpressionParser.BodyParser {
    private final Cursor cursor;
    private final SyntaxErrors errors;
    private final Scopes scopes;
    private final Blocks blocks;
    private final ExpressionParser expressions;
    private final ControlParser control;
    private final StackedLineParser stackedLines;
    private boolean variadic;

    StatementParser(Cursor cursor, SyntaxErrors errors, Scopes scopes, Blocks blocks) {
        this.cursor = cursor;
        this.errors = errors;
        this.scopes = scopes;
        this.blocks = blocks;
        this.expressions = new ExpressionParser(cursor, scopes, this);
        this.control = new ControlParser(cursor, errors, scopes, blocks, expressions, this::block);
        this.stackedLines = new StackedLineParser(cursor, scopes, expressions, control);
    }

    ExpressionParser expressions() {
        return expressions;
    }

    private List<Statement> block() {
        return restOfBlock(new ArrayList<>());
    }

    private List<Statement> restOfBlock(List<Statement> statements) {
        int mark = scopes.mark();
        int depth = cursor.depth();
        cursor.descend();
        Surroundings outer = expressions.enter(Surroundings.STATEMENT);
        while (!blocks.atEndOfBody()) {
            if (!cursor.accept(TokenKind.SEMICOLON)) {
                recovering(() -> statements.add(statement()));
            }
        }
        expressions.enter(outer);
        cursor.ascendTo(depth);
        scopes.release(mark);
        return statements;
    }

    /** Runs a step that parses one statement. If that is abandoned, skips it and puts the parser's state back. */
    void recovering(Runnable step) {
        int start = cursor.position();
        int depth = cursor.depth();
        int openBlocks = blocks.count();
        int mark = scopes.mark();
        boolean wasVariadic = variadic;
        try {
            step.run();
        } catch (Cursor.Abandoned e) {
            cursor.skipStatement(start);
            cursor.ascendTo(depth);
            blocks.truncate(openBlocks);
            scopes.release(mark);
            expressions.enter(Surroundings.STATEMENT);
            variadic = wasVariadic;
        }
    }

    Statement statement() {
        Token token = cursor.peek();
        return switch (token.kind()) {
            case GREATER, AT -> stackedLines.line();
            case LOCAL -> local();
            case FUNCTION -> functionStatement(false);
            case IF, IF_TRUE, IF_FALSE, WHILE, WHILE_TRUE, FOR, DO, SWITCH_CASE -> control.statement();
            case BREAK -> new Statement.Break(cursor.next().at());
            case CONTINUE -> new Statement.Continue(cursor.next().at());
            case FALLTHROUGH -> new Statement.Fallthrough(cursor.next().at());
            case RETURN -> {
                cursor.next();
                boolean hasValues =
                        !cursor.peek().startsLine() && cursor.peek().kind().startsExpression();
                yield new Statement.Return(hasValues ? expressions.list() : List.of(), token.at());
            }
            case AND, OR, NOT -> keywordWord();
            case NAME, LEFT_PAREN, STRING, LEFT_BRACE -> simple(expressions.suffixed(), token, false);
            default -> throw misplaced(token);
        };
    }

    private Cursor.Abandoned misplaced(Token token) {
        String hint =
                switch (token.kind()) {
                    case ELSE -> "`else` belongs in an `if`, an `if_true` or an `if_false`";
                    case ELSEIF -> "`elseif` belongs in `if ... then ... end`";
                    case CASE -> "`case` belongs between `switch_case(value)` and `end_switch`";
                    case IF_OK, IF_ERR -> "a handler belongs in `result.consider { ... }`";
                    case IMPORT, PACKAGE -> token.describe() + " belongs at the top of the file";
                    case RIGHT_PAREN, RIGHT_BRACKET, RIGHT_BRACE -> "there is no open bracket for it to close";
                    case HASH -> "a comment starts with `--` or `//`";
                    case NUMBER -> "to push a number, write `push(" + token.at().text() + ")`";
                    case LEFT_BRACKET -> "a `[` at the start of a line never continues the line before";
                    default -> null;
                };
        return cursor.fail(token.at(), "a statement cannot start with " + token.describe(), hint);
    }

    private Statement keywordWord() {
        Token word = cursor.next();
        Node name = new Node.Name(word.text(), null, word.at());
        if (cursor.follows(TokenKind.LEFT_PAREN) && !cursor.peek(1).is(TokenKind.RIGHT_PAREN)) {
            throw misplaced(word);
        }
        boolean called = cursor.follows(TokenKind.LEFT_PAREN);
        return new Statement.Evaluate(called ? new Node.Call(name, expressions.arguments(), word.at()) : name);
    }

    /** The assignment or call that starts with {@code first}. */
    Statement simple(Node first, Token start, boolean topLevel) {
        if (cursor.at(TokenKind.ASSIGN) || (cursor.at(TokenKind.COMMA) && !expressions.atEndOfHandler())) {
            List<Node> targets = new ArrayList<>(List.of(first));
            while (cursor.accept(TokenKind.COMMA)) {
                targets.add(expressions.suffixed());
            }
            Token sign = cursor.expect(TokenKind.ASSIGN, "after the things to assign to");
            for (Node target : targets) {
                assigned(target, topLevel);
            }
            return new Statement.Assign(targets, expressions.list(), sign.at());
        }
        if (AssemblyParser.isAssembly(first)) {
            return AssemblyParser.parse((Node.Call) first, cursor, scopes);
        }
        refuseForeignStatement(first, start);
        boolean acts = first instanceof Node.Call || first instanceof Node.MethodCall || first instanceof Node.Consider;
        if (acts || (first instanceof Node.Name word && StackWord.isPredeclared(word.text()))) {
            return new Statement.Evaluate(first);
        }
        Span whole = start.at().to(cursor.previous().at());
        if (first instanceof Node.Name || first instanceof Node.Variable || first instanceof Node.Member) {
            throw cursor.fail(whole, Wording.quote(whole.text()) + " is not a statement", hintForName(first, whole));
        }
        throw unusedValue(whole);
    }

    private String hintForName(Node first, Span whole) {
        String name = whole.text();
        if (first instanceof Node.Variable && StackWord.isPredeclared(name)) {
            return "your own variable hides the word; write `dstack." + name + "()`";
        }
        if (whole.source().text().startsWith("--", whole.end())) {
            return "`--` starts a comment; write " + Wording.quote(name + " = " + name + " - 1");
        }
        if (name.equals("repeat") || name.equals("until") || name.equals("goto")) {
            return "ual has no `" + name + "`; use `while`, with `break` and `continue`";
        }
        if (name.equals("default")) {
            return "in a switch, write `default:`";
        }
        String word = first instanceof Node.Name ? Wording.didYouMean(name, StackWord.predeclared()) : null;
        return word != null ? word : "to call it, write " + Wording.quote(name + "()");
    }

    private void refuseForeignStatement(Node first, Token start) {
        Token next = cursor.peek();
        if (next.startsLine()) {
            return;
        }
        String target = start.at().to(cursor.previous().at()).text();
        Token second = cursor.peek(1);
        boolean steps = next.is(TokenKind.PLUS) && second.is(TokenKind.PLUS);
        if (next.kind().operator != null && cursor.touches(1) && (steps || second.is(TokenKind.ASSIGN))) {
            Span operator = next.at().to(second.at());
            String longhand = target + " = " + target + " " + next.text() + (steps ? " 1" : " ...");
            throw cursor.fail(
                    operator, "ual has no `" + operator.text() + "` operator", "write " + Wording.quote(longhand));
        }
        if (next.is(TokenKind.EQUAL)) {
            throw cursor.fail(next.at(), "a comparison is not a statement", "`==` compares; `=` assigns");
        }
        if (next.kind().operator != null && !next.is(TokenKind.GREATER)) {
            throw unusedValue(start.at().to(next.at()));
        }
        if (next.is(TokenKind.COLON)) {
            throw cursor.fail(
                    next.at(),
                    "expected a method call after `:`",
                    "a method is called as `value:name()`; `push:1` needs a line that starts with `>`");
        }
        boolean named = first instanceof Node.Name || first instanceof Node.Member;
        if (named && (next.is(TokenKind.STRING) || next.is(TokenKind.NUMBER) || next.is(TokenKind.LEFT_BRACE))) {
            throw cursor.fail(
                    next.at(), "the arguments of a call go in brackets", "write " + Wording.quote(target + "(...)"));
        }
    }

    private Cursor.Abandoned unusedValue(Span at) {
        return cursor.fail(at, "this value is not used", "a statement is a call, an assignment or a stack word");
    }

    private void assigned(Node target, boolean topLevel) {
        boolean variable = target instanceof Node.Name || target instanceof Node.Variable;
        if (!variable && !(target instanceof Node.Member || target instanceof Node.Index)) {
            throw cursor.fail(target.at(), "this cannot be assigned to", "assign to a name, a field or an element");
        }
        scopes.assigned(target, topLevel);
    }

    private Statement local() {
        Token keyword = cursor.next();
        if (cursor.at(TokenKind.FUNCTION)) {
            Token function = cursor.next();
            Token name = cursor.expectName("the function's name");
            return new Statement.LocalFunction(
                    scopes.declare(name.text()), named(function(function, name.text(), false), name));
        }
        List<Token> names = control.names("a name after `local`");
        if (cursor.follows(TokenKind.COLON)) {
            throw cursor.fail(cursor.expected("`=`").withHint(Cursor.NO_TYPES));
        }
        List<Node> values = cursor.accept(TokenKind.ASSIGN) ? expressions.list() : List.of();
        return new Statement.Declare(control.declare(names), values, keyword.at());
    }

    /** {@code function a.b:c() ... end}, which assigns. */
    Statement functionStatement(boolean topLevel) {
        Token keyword = cursor.next();
        Token name = cursor.expectName("the function's name");
        Node target = scopes.refer(name.text(), name.at());
        boolean isMethod = false;
        int depth = cursor.depth();
        while (!isMethod && (cursor.at(TokenKind.DOT) || cursor.at(TokenKind.COLON))) {
            cursor.descend();
            isMethod = cursor.next().is(TokenKind.COLON);
            name = expressions.memberName();
            target = new Node.Member(target, name.text(), name.at());
        }
        cursor.ascendTo(depth);
        scopes.assigned(target, topLevel);
        return new Statement.Assign(
                List.of(target), List.of(named(function(keyword, name.text(), isMethod), name)), name.at());
    }

    /** The same function, which diagnostics point at by its name. */
    static Node.FunctionLiteral named(Node.FunctionLiteral f, Token name) {
        return new Node.FunctionLiteral(
                f.name(), f.parameters(), f.variadic(), f.body(), f.firstSlot(), f.slots(), f.comments(), name.at());
    }

    @Override
    public Node.FunctionLiteral function(Token keyword, String name, boolean isMethod) {
        int firstSlot = scopes.mark();
        int outerSlots = scopes.exchangeMostSlots(firstSlot);
        boolean outerVariadic = variadic;
        Blocks.Open open = blocks.open(keyword, TokenKind.END);
        List<Local> parameters = new ArrayList<>();
        if (isMethod) {
            parameters.add(scopes.declare("self"));
        }
        variadic = false;
        try {
            parameters(parameters, firstSlot);
        } catch (Cursor.Abandoned e) {
            cursor.skipHeader(TokenKind.RIGHT_PAREN);
            variadic = true;
        }
        int headerEnd = cursor.previous().at().end();
        Span comments = new Span(
                keyword.at().source(),
                headerEnd,
                Math.max(headerEnd, cursor.peek().at().start()));
        control.refuseBrace();
        List<Statement> body = block();
        blocks.close(open);
        scopes.release(firstSlot);
        int slots = scopes.exchangeMostSlots(outerSlots);
        Node.FunctionLiteral function =
                new Node.FunctionLiteral(name, parameters, variadic, body, firstSlot, slots, comments, keyword.at());
        variadic = outerVariadic;
        return function;
    }

    private void parameters(List<Local> parameters, int firstSlot) {
        Token opener = cursor.expect(TokenKind.LEFT_PAREN, "before the parameters");
        if (!cursor.at(TokenKind.RIGHT_PAREN)) {
            do {
                variadic = cursor.accept(TokenKind.ELLIPSIS);
                if (!variadic) {
                    Token name = cursor.expectName("the name of a parameter");
                    if (scopes.refer(name.text(), name.at()) instanceof Node.Variable earlier
                            && earlier.local().slot() >= firstSlot
                            && !name.isName("_")) {
                        errors.report(Diagnostic.error(name.at(), "there are two parameters named " + name.describe()));
                    }
                    parameters.add(scopes.declare(name.text()));
                }
            } while (!variadic && cursor.accept(TokenKind.COMMA));
        }
        cursor.expectClosing(TokenKind.RIGHT_PAREN, opener, !variadic);
    }

    @Override
    public boolean allowsVarargs() {
        return variadic;
    }

    @Override
    public Node consider(Node subject, Token keyword) {
        Blocks.Open open = blocks.open(cursor.next(), TokenKind.RIGHT_BRACE);
        Surroundings outer = expressions.enter(Surroundings.STATEMENT);
        Node.Handler ifOk = null;
        Node.Handler ifErr = null;
        if (!expressions.atEndOfHandler()) {
            cursor.noteIfAtEnd();
            throw cursor.fail(
                    cursor.peek().at(),
                    "expected `if_ok` or `if_err`, but found " + cursor.peek().describe(),
                    null);
        }
        while (cursor.at(TokenKind.IF_OK) || cursor.at(TokenKind.IF_ERR)) {
            if (cursor.at(TokenKind.IF_OK)) {
                ifOk = handler(ifOk);
            } else {
                ifErr = handler(ifErr);
            }
            if (!cursor.accept(TokenKind.COMMA)) {
                cursor.accept(TokenKind.SEMICOLON);
            }
        }
        blocks.close(open);
        expressions.enter(outer);
        return new Node.Consider(subject, ifOk, ifErr, keyword.at());
    }

    private Node.Handler handler(Node.@Nullable Handler earlier) {
        Token keyword = cursor.next();
        if (earlier != null) {
            errors.report(Diagnostic.error(keyword.at(), "this `consider` has two " + keyword.describe() + " handlers")
                    .withNote(earlier.at(), "the first is here"));
        }
        int mark = scopes.mark();
        boolean called = cursor.accept(TokenKind.ASSIGN)
                || (cursor.at(TokenKind.FUNCTION) && cursor.peek(1).is(TokenKind.LEFT_PAREN));
        Local value = scopes.declare(called ? "(result)" : "_1");
        List<Statement> body = new ArrayList<>();
        List<Node> result = new ArrayList<>();
        if (called) {
            result.add(expressions.expression());
        } else {
            if (cursor.peek().kind().startsExpression()
                    && !cursor.at(TokenKind.FUNCTION)
                    && !expressions.atKeywordWord()) {
                recovering(() -> expressionOrStatement(result, body));
            }
            if (result.isEmpty()) {
                restOfBlock(body);
            }
        }
        scopes.release(mark);
        return new Node.Handler(value, body, result.isEmpty() ? null : result.get(0), called, keyword.at());
    }

    /** Only what follows a handler's first expression says whether that is all of it. */
    private void expressionOrStatement(List<Node> result, List<Statement> body) {
        Token start = cursor.peek();
        Node first = expressions.expression();
        if (expressions.atEndOfHandler() && !AssemblyParser.isAssembly(first)) {
            result.add(first);
        } else {
            body.add(simple(first, start, false));
        }
    }
}
