package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.source.Source;
import ual.frontend.source.Span;
import ual.frontend.syntax.ParsedFile.Named;
import ual.frontend.tree.Function;

/** Parses a file: its package, its imports and its top-level declarations. */
public final class Parser {
    private final Source source;
    private final SyntaxErrors errors = new SyntaxErrors();
    private final Scopes scopes = new Scopes();
    private final Cursor cursor;
    private final StatementParser statements;
    private final List<Named> imports = new ArrayList<>();
    private final List<Node.FunctionLiteral> functions = new ArrayList<>();
    private final List<Statement> initializer = new ArrayList<>();
    private final List<Named> privateNames = new ArrayList<>();
    private @Nullable Named declared;
    private boolean afterStray;
    private boolean isEntry;

    private Parser(Source source, boolean byLayout) {
        this.source = source;
        this.cursor = new Cursor(Lexer.tokenize(source, errors), errors);
        this.statements = new StatementParser(cursor, errors, scopes, new Blocks(cursor, errors, byLayout));
    }

    public static ParsedFile parse(Source source) {
        Parser byGrammar = new Parser(source, false);
        ParsedFile file = byGrammar.file();
        if (!file.blocksAreBroken()) {
            return file;
        }
        Parser byLayout = new Parser(source, true);
        ParsedFile explained = byLayout.file();
        boolean isBetter = explained.blocksAreBroken() && byLayout.errors.mistakes() <= byGrammar.errors.mistakes();
        return isBetter ? explained : file;
    }

    /** What is typed at a prompt, and whether more must follow. */
    public record Entry(ParsedFile file, boolean isUnfinished) {}

    /** Parses expressions to show, or else declarations and statements in any order, which all go to the initializer. */
    public static Entry parseEntry(Source source) {
        Parser values = new Parser(source, false);
        values.statements.recovering(() -> values.initializer.add(
                new Statement.Show(values.statements.expressions().list())));
        boolean isOpen = values.errors.endedEarly();
        if (values.errors.mistakes() == 0 && values.cursor.at(TokenKind.END_OF_FILE)) {
            return new Entry(values.result(), isOpen);
        }
        Parser parser = new Parser(source, false);
        parser.isEntry = true;
        parser.declarations();
        return new Entry(parser.result(), parser.errors.endedEarly() || (isOpen && parser.errors.mistakes() > 0));
    }

    private ParsedFile file() {
        Misspellings.correct(cursor, errors, null);
        if (cursor.at(TokenKind.PACKAGE)) {
            statements.recovering(this::packageClause);
        } else {
            errors.report(Diagnostic.error(cursor.peek().at(), "a file starts with the name of its package")
                    .withHint(
                            cursor.at(TokenKind.NUMBER) || cursor.peek().isName("DEF")
                                    ? "if this is Stacks, the file's name must end in .stacks"
                                    : "put `package main` on the first line of a program"));
        }
        declarations();
        return result();
    }

    private void declarations() {
        while (!cursor.at(TokenKind.END_OF_FILE)) {
            if (!cursor.accept(TokenKind.SEMICOLON)) {
                statements.recovering(this::declaration);
            }
        }
    }

    private ParsedFile result() {
        Span start = declared == null ? new Span(source, 0, 0) : declared.at();
        Node.FunctionLiteral setUp = new Node.FunctionLiteral(
                Function.INITIALIZER,
                List.of(),
                false,
                initializer,
                0,
                scopes.exchangeMostSlots(0),
                new Span(source, 0, 0),
                start);
        return new ParsedFile(
                source,
                declared,
                imports,
                functions,
                setUp,
                privateNames,
                scopes.assignments(),
                cursor.doubtfulNames(),
                errors.blocksAreBroken(),
                errors.diagnostics());
    }

    private void packageClause() {
        cursor.next();
        Token name = cursor.expectName("the name of the package");
        declared = new Named(name.text(), name.at());
    }

    private void declaration() {
        Misspellings.correct(cursor, errors, null);
        Token token = cursor.peek();
        boolean isLocal = token.is(TokenKind.LOCAL);
        int keyword = isLocal ? 1 : 0;
        TokenKind afterName = cursor.peek(keyword + 2).kind();
        if (token.is(TokenKind.IMPORT)) {
            importClause();
        } else if (cursor.peek(keyword).is(TokenKind.FUNCTION)) {
            afterStray = false;
            if (isLocal || (afterName != TokenKind.DOT && afterName != TokenKind.COLON)) {
                function();
            } else {
                initializer.add(statements.functionStatement(true));
            }
        } else if (isLocal) {
            local();
        } else if (token.kind().isClosingWord()) {
            cursor.next();
            stray(Diagnostic.error(token.at(), "this " + token.describe() + " has no block to close"));
        } else {
            Statement statement = token.is(TokenKind.NAME)
                    ? statements.simple(statements.expressions().suffixed(), token, true)
                    : statements.statement();
            if (statement instanceof Statement.Assign || isEntry) {
                initializer.add(statement);
            } else {
                stray(
                        Diagnostic.error(token.at(), "this statement is outside any function")
                                .withHint(
                                        "the top level holds functions and assignments; a program starts in `function main()`"));
            }
        }
    }

    private void stray(Diagnostic error) {
        if (afterStray) {
            errors.countEcho();
        } else {
            errors.reportStructure(error);
        }
        afterStray = true;
    }

    private void importClause() {
        Token keyword = cursor.next();
        if (!cursor.at(TokenKind.STRING)) {
            String name = cursor.follows(TokenKind.NAME) ? cursor.peek().text() : "fmt";
            throw cursor.fail(
                    cursor.expected("the name of a package in quotes").withHint("write `import \"" + name + "\"`"));
        }
        Token name = cursor.next();
        imports.add(new Named(name.text(), name.at()));
        if (!isEntry && !(functions.isEmpty() && initializer.isEmpty())) {
            errors.report(Diagnostic.error(keyword.at(), "an import comes before every function and global")
                    .withHint("move it up, to follow the `package` line"));
        }
    }

    private void function() {
        boolean isLocal = cursor.accept(TokenKind.LOCAL);
        Token keyword = cursor.next();
        Token name = cursor.expectName("the function's name");
        if (isLocal) {
            privateNames.add(new Named(name.text(), name.at()));
        }
        functions.add(StatementParser.named(statements.function(keyword, name.text(), false), name));
    }

    /** A top-level {@code local} is a global that no other package sees. */
    private void local() {
        Token keyword = cursor.next();
        List<Node> targets = new ArrayList<>();
        do {
            Token name = cursor.expectName("a name after `local`");
            privateNames.add(new Named(name.text(), name.at()));
            targets.add(new Node.Name(name.text(), null, name.at()));
        } while (cursor.accept(TokenKind.COMMA));
        if (cursor.accept(TokenKind.ASSIGN)) {
            for (Node target : targets) {
                scopes.assigned(target, true);
            }
            initializer.add(
                    new Statement.Assign(targets, statements.expressions().list(), keyword.at()));
        }
    }
}
