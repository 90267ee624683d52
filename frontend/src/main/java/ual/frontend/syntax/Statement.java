package ual.frontend.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;
import ual.frontend.tree.Local;
import ual.ir.Assembly;

/** A statement as it is written. */
public sealed interface Statement {
    record Declare(List<Local> locals, List<Node> values, Span at) implements Statement {}

    record LocalFunction(Local local, Node.FunctionLiteral function) implements Statement {}

    record Assign(List<Node> targets, List<Node> values, Span at) implements Statement {}

    /** A call, a {@code consider}, or a name that may turn out to be a stack word. */
    record Evaluate(Node expression) implements Statement {}

    /** {@code asm.Cpu(text)}, with the variable of each slot. */
    record InlineAssembly(Node.Name owner, Assembly assembly, List<Node> variables, Span at) implements Statement {}

    /** An entry at a prompt that is only expressions. */
    record Show(List<Node> values) implements Statement {}

    record Do(List<Statement> body) implements Statement {}

    record If(List<Branch> branches, List<Statement> otherwise, Span at) implements Statement {}

    record Branch(Node condition, List<Statement> body, Span at) {}

    record While(Node condition, List<Statement> body, Span at) implements Statement {}

    record ForRange(Local variable, List<Node> bounds, List<Statement> body, Span at) implements Statement {}

    record ForIn(List<Local> variables, Node source, List<Statement> body, Span at) implements Statement {}

    record Switch(Node subject, List<Case> cases, @Nullable List<Statement> otherwise, Span at) implements Statement {}

    record Case(List<Node> labels, List<Statement> body, Span at) {}

    record Break(Span at) implements Statement {}

    record Continue(Span at) implements Statement {}

    record Fallthrough(Span at) implements Statement {}

    record Return(List<Node> values, Span at) implements Statement {}

    /**
     * A stacked line.
     *
     * @param selector what follows the {@code @}, or null for {@code dstack}
     * @param holder a hidden local for a selector that is more than a name, so that it is evaluated once
     */
    record Stacked(
            @Nullable Node selector,
            @Nullable Local holder,
            List<Node> words,
            @Nullable Guard guard,
            Span at) implements Statement {}

    /** The block that a stacked line ends in. */
    record Guard(Test test, List<Statement> body, List<Statement> otherwise, Span at) {}

    enum Test {
        IF_TRUE,
        IF_FALSE,
        WHILE_TRUE
    }
}
