package ual.frontend.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;

/** A statement. Scopes are already resolved, so there is no block statement. Statements may follow a jump. */
public sealed interface Stmt {
    Span at();

    /** Evaluates all the values, then makes fresh variables from them: nil for those missing, extra ones dropped. */
    record Declare(List<Local> locals, Values values, Span at) implements Stmt {}

    /**
     * Evaluates the container and key of each {@link Expr.Index} target, then all the values, then checks and stores one
     * target after another from the left: nil for values missing, extra ones dropped.
     */
    record Assign(List<Expr.Target> targets, Values values, Span at) implements Stmt {}

    /** Evaluates, and drops what that gives. */
    record Evaluate(Expr expression) implements Stmt {
        @Override
        public Span at() {
            return expression.at();
        }
    }

    /**
     * A call on a stacked line. It is a {@code PUSH} {@link Expr.Word} of all the call's results, except that a {@link
     * Expr.MethodCall} that turns out to be a stack word which gives no value pushes nothing, where it would give nil.
     */
    record PushResults(Expr stack, Expr.Multiple call, Span at) implements Stmt {}

    /** The {@code PRINT} of Stacks: prints an integer, after a space unless it is the first. */
    record PrintItem(Expr value, Span at) implements Stmt {}

    /** Runs the body of the first branch whose condition is true, else {@code otherwise}. */
    record If(List<Branch> branches, List<Stmt> otherwise, Span at) implements Stmt {}

    record Branch(Expr condition, List<Stmt> body, Span at) {}

    /** Each round runs {@code prelude}, leaves if the condition is false, and runs the body. */
    record While(List<Stmt> prelude, Expr condition, List<Stmt> body, Span at) implements Stmt {}

    /**
     * Evaluates the three once. All must be integers ({@code wrong type}), and then the step not 0 ({@code bad
     * argument}). A hidden counter runs from {@code first} to {@code last} inclusive without ever wrapping round, and each
     * round declares {@code variable} afresh from it.
     */
    record ForRange(Local variable, Expr first, Expr last, Expr step, List<Stmt> body, Span at) implements Stmt {}

    /**
     * Evaluates {@code source} once, and declares the variables afresh in each round, nil for those left over.
     *
     * <ul>
     *   <li>An array, string or stack gives one variable its items, and two the index from 0 and the item. A stack goes
     *       from the bottom, while the index is below its current depth.
     *   <li>A table gives its least key greater than the one before, and that key's value, as the table is at that step.
     *       Integers come before strings.
     *   <li>A function is called with no arguments and gives its results, until the first of them is nil.
     *   <li>Anything else is {@code wrong type}.
     * </ul>
     */
    record ForIn(List<Local> variables, Expr source, List<Stmt> body, Span at) implements Stmt {}

    /**
     * Evaluates the subject once, then the labels in order until one is {@code ==} to it, and runs that case's body; with
     * no match, {@code otherwise}, which is null if there is no default. The end of a body leaves the switch.
     */
    record Switch(Expr subject, List<Case> cases, @Nullable List<Stmt> otherwise, Span at) implements Stmt {}

    record Case(List<Expr> labels, List<Stmt> body, Span at) {}

    /** Leaves the innermost loop or switch. */
    record Break(Span at) implements Stmt {}

    /** Starts the next round of the innermost loop. */
    record Continue(Span at) implements Stmt {}

    /** Enters the next body of the innermost switch, from however deep in the current one. There is a next body. */
    record Fallthrough(Span at) implements Stmt {}

    record Return(Values values, Span at) implements Stmt {}
}
