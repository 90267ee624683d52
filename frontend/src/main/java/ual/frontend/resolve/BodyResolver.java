package ual.frontend.resolve;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.syntax.Node;
import ual.frontend.syntax.Statement;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Local;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.UnaryOp;
import ual.frontend.tree.Values;

/** Resolves the statements of one function, and finds what it captures. */
final class BodyResolver {
    private final PackageScope scope;
    private final Function function;
    private final Node.FunctionLiteral literal;
    private final @Nullable Local self;
    private final ExpressionResolver expressions;
    private final Set<Local> captures = new LinkedHashSet<>();
    private Jumps jumps = Jumps.NONE;
    private int temporaries;
    private boolean isInitializer;

    /** The jumps that have somewhere to go. A header is where a loop's or a switch's own expressions stand. */
    private record Jumps(boolean canBreak, boolean canContinue, boolean inCase, boolean hasNextCase, boolean inHeader) {
        static final Jumps NONE = new Jumps(false, false, false, false, false);
        static final Jumps HEADER = new Jumps(false, false, false, false, true);

        Jumps inLoop() {
            return new Jumps(true, true, inCase, hasNextCase, inHeader);
        }

        Jumps inCaseBefore(boolean another) {
            return new Jumps(true, canContinue, true, another, inHeader);
        }
    }

    /**
     * Prepares to resolve a function.
     *
     * @param self the local that always holds this very function, if there is one
     */
    BodyResolver(PackageScope scope, Function function, Node.FunctionLiteral literal, @Nullable Local self) {
        this.scope = scope;
        this.function = function;
        this.literal = literal;
        this.self = self;
        this.expressions = new ExpressionResolver(scope, this);
    }

    Function.Definition definition() {
        return definitionOf(block(literal.body()));
    }

    Function.Definition initializer(List<Stmt> first) {
        isInitializer = true;
        List<Stmt> body = new ArrayList<>(first);
        body.addAll(block(literal.body()));
        return definitionOf(body);
    }

    private Function.Definition definitionOf(List<Stmt> body) {
        return new Function.Definition(
                literal.parameters(), literal.variadic(), List.copyOf(captures), body, literal.slots() + temporaries);
    }

    Expr.LocalVariable use(Local local, Span at) {
        if (local.slot() < literal.firstSlot()) {
            local.markCaptured();
            captures.add(local);
        }
        return new Expr.LocalVariable(local, at);
    }

    /** A local function that calls itself needs no cell to find itself in. */
    @Nullable
    Expr selfCall(Local callee, Span at) {
        return callee.equals(self) ? new Expr.FunctionValue(function, at) : null;
    }

    /** Hidden locals, for use by the next few statements only. */
    List<Local> temporaries(int count) {
        temporaries = Math.max(temporaries, count);
        List<Local> locals = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            locals.add(new Local("item", literal.slots() + i));
        }
        return locals;
    }

    Expr innerFunction(Node.FunctionLiteral inner, @Nullable Local holder) {
        Function made = scope.newFunction(scope.innerName(function.name(), inner.name()), inner);
        Expr value = new Expr.FunctionValue(made, inner.at());
        if (holder != null) {
            scope.resolution.fixedValues().fix(holder, value);
        }
        made.define(new BodyResolver(scope, made, inner, holder).definition());
        for (Local captured : made.captures()) {
            use(captured, inner.at());
        }
        return value;
    }

    List<Stmt> block(List<Statement> statements) {
        List<Stmt> out = new ArrayList<>();
        for (Statement statement : statements) {
            statement(statement, out);
        }
        return out;
    }

    private List<Stmt> block(List<Statement> statements, Jumps allowed) {
        Jumps outer = jumps;
        jumps = allowed;
        List<Stmt> out = block(statements);
        jumps = outer;
        return out;
    }

    private List<Expr> header(List<Node> nodes) {
        Jumps outer = jumps;
        jumps = Jumps.HEADER;
        List<Expr> resolved = expressions.all(nodes);
        jumps = outer;
        return resolved;
    }

    private Expr header(Node node) {
        return header(List.of(node)).get(0);
    }

    private void statement(Statement statement, List<Stmt> out) {
        if (statement instanceof Statement.Declare declare) {
            out.add(declare(declare));
        } else if (statement instanceof Statement.LocalFunction declared) {
            localFunction(declared, out);
        } else if (statement instanceof Statement.Assign assign) {
            out.add(assign(assign));
        } else if (statement instanceof Statement.Evaluate evaluate) {
            out.add(evaluate(evaluate.expression()));
        } else if (statement instanceof Statement.InlineAssembly inline) {
            out.add(expressions.assembly(inline));
        } else if (statement instanceof Statement.Show show) {
            Node first = show.values().get(0);
            boolean acts = show.values().size() == 1 && expressions.words().givesNothing(first);
            out.add(acts ? evaluate(first) : new Stmt.Return(expressions.values(show.values()), first.at()));
        } else if (statement instanceof Statement.Do inner) {
            out.addAll(block(inner.body()));
        } else if (statement instanceof Statement.If choice) {
            List<Stmt.Branch> branches = new ArrayList<>();
            for (Statement.Branch branch : choice.branches()) {
                branches.add(new Stmt.Branch(expressions.value(branch.condition()), block(branch.body()), branch.at()));
            }
            out.add(new Stmt.If(branches, block(choice.otherwise()), choice.at()));
        } else if (statement instanceof Statement.While loop) {
            out.add(new Stmt.While(List.of(), header(loop.condition()), block(loop.body(), jumps.inLoop()), loop.at()));
        } else if (statement instanceof Statement.ForRange loop) {
            List<Expr> bounds = header(loop.bounds());
            Expr step = bounds.size() > 2 ? bounds.get(2) : new Expr.Int(1, loop.at());
            out.add(new Stmt.ForRange(
                    loop.variable(),
                    bounds.get(0),
                    bounds.get(1),
                    step,
                    block(loop.body(), jumps.inLoop()),
                    loop.at()));
        } else if (statement instanceof Statement.ForIn loop) {
            out.add(new Stmt.ForIn(
                    loop.variables(), header(loop.source()), block(loop.body(), jumps.inLoop()), loop.at()));
        } else if (statement instanceof Statement.Switch choice) {
            out.add(switchCase(choice));
        } else if (statement instanceof Statement.Stacked line) {
            stacked(line, out);
        } else {
            out.add(jump(statement));
        }
    }

    private Stmt declare(Statement.Declare declare) {
        Values values = expressions.values(declare.values());
        for (int i = 0; i < declare.locals().size(); i++) {
            Expr value = declare.values().isEmpty() ? new Expr.Nil(declare.at()) : valueAt(values, i);
            if (value != null && !declare.locals().get(i).reassigned()) {
                scope.resolution.fixedValues().fix(declare.locals().get(i), value);
            }
        }
        return new Stmt.Declare(declare.locals(), values, declare.at());
    }

    private static @Nullable Expr valueAt(Values values, int index) {
        if (index < values.fixed().size()) {
            return values.fixed().get(index);
        }
        return index == values.fixed().size() ? values.rest() : null;
    }

    private void localFunction(Statement.LocalFunction declared, List<Stmt> out) {
        Local local = declared.local();
        Span at = declared.function().at();
        Values value = Values.of(innerFunction(declared.function(), local.reassigned() ? null : local));
        if (local.captured()) {
            local.markReassigned();
            out.add(new Stmt.Declare(List.of(local), Values.NONE, at));
            out.add(new Stmt.Assign(List.of(new Expr.LocalVariable(local, at)), value, at));
        } else {
            out.add(new Stmt.Declare(List.of(local), value, at));
        }
    }

    private Stmt assign(Statement.Assign assign) {
        List<Expr.Target> targets = new ArrayList<>();
        for (Node node : assign.targets()) {
            Expr.Target target = expressions.target(node);
            if (target != null) {
                targets.add(target);
            }
        }
        Values values = expressions.values(assign.values());
        for (int i = 0; i < targets.size(); i++) {
            Expr value = valueAt(values, i);
            if (value != null
                    && targets.get(i) instanceof Expr.GlobalVariable variable
                    && !variable.global().reassigned()) {
                scope.resolution.fixedValues().fix(variable.global(), value);
            }
        }
        return new Stmt.Assign(targets, values, assign.at());
    }

    private Stmt evaluate(Node node) {
        if (expressions.words().isWord(node)) {
            return expressions.words().statement(node);
        }
        if (node instanceof Node.Name name) {
            scope.report(Diagnostic.error(
                            name.at(), "your own " + Wording.quote(name.text()) + " hides the word of that name")
                    .withHint("write `" + name.text() + "()` to call yours, or `dstack." + name.text()
                            + "()` for the word"));
        }
        return new Stmt.Evaluate(expressions.value(node));
    }

    private Stmt switchCase(Statement.Switch choice) {
        Expr subject = header(choice.subject());
        List<Stmt.Case> cases = new ArrayList<>();
        for (Statement.Case written : choice.cases()) {
            boolean hasNext = cases.size() + 1 < choice.cases().size() || choice.otherwise() != null;
            List<Expr> labels = header(written.labels());
            List<Stmt> body = block(written.body(), jumps.inCaseBefore(hasNext));
            if (hasNext && scope.resolution.dialect == Resolution.Dialect.IMPLICIT_FALLTHROUGH) {
                body.add(new Stmt.Fallthrough(written.at()));
            }
            cases.add(new Stmt.Case(labels, body, written.at()));
        }
        List<Statement> otherwise = choice.otherwise();
        return new Stmt.Switch(
                subject, cases, otherwise == null ? null : block(otherwise, jumps.inCaseBefore(false)), choice.at());
    }

    private void stacked(Statement.Stacked line, List<Stmt> out) {
        Statement.Guard guard = line.guard();
        boolean loops = guard != null && guard.test() == Statement.Test.WHILE_TRUE;
        Jumps outer = jumps;
        jumps = loops ? Jumps.HEADER : outer;
        List<Stmt> words = loops ? new ArrayList<>() : out;
        Expr stack =
                line.selector() == null ? new Expr.SharedStack(false, line.at()) : expressions.value(line.selector());
        if (line.holder() != null) {
            words.add(new Stmt.Declare(List.of(line.holder()), Values.of(stack), line.at()));
            stack = new Expr.LocalVariable(line.holder(), stack.at());
        }
        for (Node word : line.words()) {
            expressions.words().stacked(word, stack, words);
        }
        jumps = outer;
        if (guard == null) {
            return;
        }
        Expr flag = WordResolver.pop(stack, guard.at());
        List<Stmt> body = block(guard.body(), loops ? jumps.inLoop() : jumps);
        if (loops) {
            out.add(new Stmt.While(words, flag, body, guard.at()));
            return;
        }
        if (guard.test() == Statement.Test.IF_FALSE) {
            flag = new Expr.Unary(UnaryOp.NOT, flag, guard.at());
        } else if (opensWithDrop(body)) {
            scope.resolution.written(function).openingDrops().add(new Resolution.OpeningDrop(body));
        }
        out.add(new Stmt.If(List.of(new Stmt.Branch(flag, body, guard.at())), block(guard.otherwise()), guard.at()));
    }

    private static boolean opensWithDrop(List<Stmt> body) {
        return !body.isEmpty()
                && body.get(0) instanceof Stmt.Evaluate first
                && first.expression() instanceof Expr.Word word
                && word.word() == StackWord.DROP
                && word.arguments().isEmpty()
                && word.stack() instanceof Expr.SharedStack;
    }

    private Stmt jump(Statement statement) {
        if (statement instanceof Statement.Break jump) {
            require(jumps.canBreak(), jump.at(), "a loop or a switch");
            return new Stmt.Break(jump.at());
        }
        if (statement instanceof Statement.Continue jump) {
            require(jumps.canContinue(), jump.at(), "a loop");
            return new Stmt.Continue(jump.at());
        }
        if (statement instanceof Statement.Fallthrough jump) {
            require(jumps.inCase(), jump.at(), "a case of a switch");
            if (jumps.inCase() && !jumps.hasNextCase()) {
                scope.report(Diagnostic.error(jump.at(), "there is no case after this one to fall through to")
                        .withHint("remove it"));
            }
            return new Stmt.Fallthrough(jump.at());
        }
        Statement.Return jump = (Statement.Return) statement;
        require(!isInitializer || scope.isEntry, jump.at(), "a function");
        return new Stmt.Return(expressions.values(jump.values()), jump.at());
    }

    private void require(boolean allowed, Span at, String place) {
        if (allowed) {
            return;
        }
        String word = Wording.quote(at.text());
        scope.report(
                jumps.inHeader() && !isInitializer
                        ? Diagnostic.error(at, word + " cannot leave the header of a loop or a switch")
                                .withHint("compute the value in a statement of its own")
                        : Diagnostic.error(at, word + " is not inside " + place)
                                .withHint(
                                        literal.firstSlot() > 0
                                                ? "it cannot reach out of the function that it is in"
                                                : null));
    }
}
