package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.syntax.ExpressionParser.Surroundings;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Local;
import ual.frontend.tree.UnaryOp;

/** Parses branches, loops and switches. After an error in a header it still parses the body. */
final class ControlParser {
    private final Cursor cursor;
    private final SyntaxErrors errors;
    private final Scopes scopes;
    private final Blocks blocks;
    private final ExpressionParser expressions;
    private final Supplier<List<Statement>> block;

    ControlParser(
            Cursor cursor,
            SyntaxErrors errors,
            Scopes scopes,
            Blocks blocks,
            ExpressionParser expressions,
            Supplier<List<Statement>> block) {
        this.cursor = cursor;
        this.errors = errors;
        this.scopes = scopes;
        this.blocks = blocks;
        this.expressions = expressions;
        this.block = block;
    }

    Statement statement() {
        Token keyword = cursor.next();
        return switch (keyword.kind()) {
            case IF -> ifThen(keyword);
            case WHILE -> new Statement.While(condition(TokenKind.DO), bodyToEnd(keyword), keyword.at());
            case FOR -> forLoop(keyword);
            case DO -> new Statement.Do(bodyToEnd(keyword));
            case SWITCH_CASE -> switchCase(keyword);
            default -> tested(keyword);
        };
    }

    private List<Statement> bodyToEnd(Token keyword) {
        Blocks.Open open = blocks.open(keyword, TokenKind.END);
        List<Statement> body = block.get();
        blocks.close(open);
        return body;
    }

    private Statement ifThen(Token keyword) {
        List<Statement.Branch> branches = new ArrayList<>();
        Node first = condition(TokenKind.THEN);
        Blocks.Open open = blocks.open(keyword, TokenKind.END);
        branches.add(new Statement.Branch(first, block.get(), keyword.at()));
        while (blocks.at(open, TokenKind.ELSEIF)) {
            Token word = cursor.next();
            branches.add(new Statement.Branch(condition(TokenKind.THEN), block.get(), word.at()));
        }
        List<Statement> otherwise = otherwise(open, true);
        blocks.close(open);
        return new Statement.If(branches, otherwise, keyword.at());
    }

    private List<Statement> otherwise(Blocks.Open open, boolean hasElseif) {
        if (!blocks.at(open, TokenKind.ELSE)) {
            return List.of();
        }
        Token word = cursor.next();
        if (hasElseif && cursor.follows(TokenKind.IF)) {
            open.suspect("the `else if` on line " + word.line() + " opens a second `if`; write `elseif`");
        }
        List<Statement> body = block.get();
        while (hasElseif && (blocks.at(open, TokenKind.ELSE) || blocks.at(open, TokenKind.ELSEIF))) {
            Token extra = cursor.next();
            errors.report(Diagnostic.error(extra.at(), extra.describe() + " cannot come after `else`")
                    .withNote(word.at(), "the `else` is here"));
            if (extra.is(TokenKind.ELSEIF)) {
                cursor.skipHeader(TokenKind.THEN);
            }
            body.addAll(block.get());
        }
        return body;
    }

    private Statement tested(Token keyword) {
        Node condition = bracketedHeader(keyword);
        Statement.Guard guard = guard(keyword);
        if (guard.test() == Statement.Test.WHILE_TRUE) {
            return new Statement.While(condition, guard.body(), keyword.at());
        }
        if (guard.test() == Statement.Test.IF_FALSE) {
            condition = new Node.Unary(UnaryOp.NOT, condition, keyword.at());
        }
        return new Statement.If(
                List.of(new Statement.Branch(condition, guard.body(), keyword.at())), guard.otherwise(), keyword.at());
    }

    /** The block of an {@code if_true}, {@code if_false} or {@code while_true}, through its closing word. */
    Statement.Guard guard(Token keyword) {
        Statement.Test test = Statement.Test.valueOf(keyword.kind().name());
        TokenKind closer =
                switch (test) {
                    case IF_TRUE -> TokenKind.END_IF_TRUE;
                    case IF_FALSE -> TokenKind.END_IF_FALSE;
                    case WHILE_TRUE -> TokenKind.END_WHILE_TRUE;
                };
        Blocks.Open open = blocks.open(keyword, closer);
        List<Statement> body = block.get();
        List<Statement> otherwise = test == Statement.Test.WHILE_TRUE ? List.of() : otherwise(open, false);
        blocks.close(open);
        return new Statement.Guard(test, body, otherwise, keyword.at());
    }

    private Node bracketedHeader(Token keyword) {
        return header(TokenKind.END_OF_FILE, () -> {
            String form = "write `" + keyword.text() + "(...)` with brackets round all of it";
            if (!cursor.follows(TokenKind.LEFT_PAREN)) {
                boolean pops = cursor.peek().startsLine() && !keyword.is(TokenKind.SWITCH_CASE);
                throw cursor.fail(cursor.expected("`(` after " + keyword.describe())
                        .withHint(pops ? "to test the top of the stack, start the line with `>`" : form));
            }
            Node inner = expressions.bracketed(cursor.next(), TokenKind.RIGHT_PAREN);
            if (expressions.precedence() > 0 && !cursor.peek().startsLine() && !atStackedWord()) {
                throw cursor.fail(cursor.peek().at(), "the header of " + keyword.describe() + " ends at its `)`", form);
            }
            if (cursor.follows(TokenKind.THEN)
                    || (cursor.follows(TokenKind.DO) && cursor.peek(1).startsLine())) {
                throw cursor.fail(
                        cursor.peek().at(),
                        keyword.describe() + " takes no " + cursor.peek().describe(),
                        "remove it");
            }
            refuseBrace();
            return inner;
        });
    }

    private boolean atStackedWord() {
        return cursor.at(TokenKind.GREATER)
                && (cursor.peek(1).is(TokenKind.NAME) || cursor.peek(1).kind().isWord());
    }

    private Node condition(TokenKind last) {
        return header(last, () -> {
            Node condition = expressions.expression();
            if (cursor.at(TokenKind.ASSIGN)) {
                throw cursor.fail(cursor.peek().at(), "a condition cannot assign", "`==` compares");
            }
            endHeader(last);
            return condition;
        });
    }

    private void endHeader(TokenKind last) {
        refuseBrace();
        cursor.expect(last, "before the body");
    }

    /** A file that is written with braces matches no block from here on. */
    void refuseBrace() {
        if (cursor.follows(TokenKind.LEFT_BRACE) && cursor.peek(1).startsLine()) {
            errors.reportFatal(Diagnostic.error(cursor.peek().at(), "a block does not go in braces")
                    .withHint("write `function f() ... end`, `if c then ... end` or `while c do ... end`"));
        }
    }

    /** Parses a header. If that is abandoned, skips through {@code last} and gives nil in its place. */
    private Node header(TokenKind last, Supplier<Node> parser) {
        int depth = cursor.depth();
        int openBlocks = blocks.count();
        try {
            return parser.get();
        } catch (Cursor.Abandoned e) {
            cursor.skipHeader(last);
            cursor.ascendTo(depth);
            blocks.truncate(openBlocks);
            expressions.enter(Surroundings.STATEMENT);
            return new Node.Leaf(new Expr.Nil(cursor.previous().at()));
        }
    }

    private Statement forLoop(Token keyword) {
        List<Token> names = new ArrayList<>();
        List<Node> bounds = new ArrayList<>();
        Node source = header(TokenKind.DO, () -> forHeader(keyword, names, bounds));
        int mark = scopes.mark();
        List<Local> variables = declare(names);
        List<Statement> body = bodyToEnd(keyword);
        scopes.release(mark);
        return bounds.isEmpty()
                ? new Statement.ForIn(variables, source, body, keyword.at())
                : new Statement.ForRange(variables.get(0), bounds, body, keyword.at());
    }

    private Node forHeader(Token keyword, List<Token> names, List<Node> bounds) {
        String forms = "write `for i = first, last do` or `for x in values do`";
        if (cursor.at(TokenKind.LEFT_PAREN)) {
            throw cursor.fail(cursor.expected("the loop's variable").withHint(forms));
        }
        names.addAll(names("the loop's variable"));
        boolean counts = names.size() == 1 && cursor.accept(TokenKind.ASSIGN);
        if (!counts && !cursor.accept(TokenKind.IN)) {
            throw cursor.fail(
                    cursor.expected(names.size() == 1 ? "`=` or `in`" : "`in`").withHint(forms));
        }
        List<Node> values = expressions.list();
        if (counts ? values.size() < 2 || values.size() > 3 : values.size() > 1) {
            String message = counts
                    ? "a counting loop takes a first value, a last, and perhaps a step"
                    : "a `for` goes over one value";
            throw cursor.fail(keyword.at().to(cursor.previous().at()), message, forms);
        }
        endHeader(TokenKind.DO);
        if (counts) {
            bounds.addAll(values);
        }
        return values.get(0);
    }

    List<Token> names(String what) {
        List<Token> names = new ArrayList<>();
        do {
            names.add(cursor.expectName(what));
        } while (cursor.at(TokenKind.COMMA) && !expressions.atEndOfHandler() && cursor.accept(TokenKind.COMMA));
        return names;
    }

    List<Local> declare(List<Token> names) {
        List<Local> locals = new ArrayList<>();
        for (Token name : names) {
            locals.add(scopes.declare(name.text()));
        }
        return locals;
    }

    private Statement switchCase(Token keyword) {
        Node subject = bracketedHeader(keyword);
        Blocks.Open open = blocks.open(keyword, TokenKind.END_SWITCH);
        Token first = cursor.peek();
        if (!block.get().isEmpty()) {
            errors.report(Diagnostic.error(first.at(), "expected `case`, but found " + first.describe())
                    .withHint("every statement of a switch comes after a `case value:` or `default:`"));
        }
        List<Statement.Case> cases = new ArrayList<>();
        List<Statement> otherwise = null;
        Token fallback = null;
        while (blocks.at(open, TokenKind.CASE) || (blocks.atDefault() && blocks.at(open, TokenKind.NAME))) {
            Token word = cursor.next();
            if (fallback != null) {
                errors.report(Diagnostic.error(word.at(), "`default` must be the last part of a switch")
                        .withNote(fallback.at(), "the `default` is here"));
                fallback = null;
            }
            if (word.is(TokenKind.CASE)) {
                cases.add(new Statement.Case(labels(), block.get(), word.at()));
            } else {
                cursor.next();
                fallback = word;
                otherwise = block.get();
            }
        }
        blocks.close(open);
        return new Statement.Switch(subject, cases, otherwise, keyword.at());
    }

    private List<Node> labels() {
        List<Node> labels = new ArrayList<>();
        header(TokenKind.COLON, () -> {
            Surroundings outer = expressions.enter(Surroundings.CASE_LABEL);
            labels.addAll(expressions.list());
            expressions.enter(outer);
            cursor.expect(TokenKind.COLON, "after the values of a case");
            return labels.get(0);
        });
        return labels;
    }
}
