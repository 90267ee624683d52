package ual.frontend.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Local;
import ual.frontend.tree.UnaryOp;

/** An expression as it is written. */
public sealed interface Node {
    Span at();

    /** A literal or {@code ...}, which need no resolving. */
    record Leaf(Expr value) implements Node {
        @Override
        public Span at() {
            return value.at();
        }
    }

    record Variable(Local local, Span at) implements Node {}

    /** A name that is no local's. {@code visible} are the locals that it could have meant. */
    record Name(String text, @Nullable Binding visible, Span at) implements Node {}

    record Parenthesised(Node inner, Span at) implements Node {}

    record Unary(UnaryOp op, Node operand, Span at) implements Node {}

    /** Operators of one precedence, which group to the left. */
    record Chain(Node first, List<Link> links, Span at) implements Node {}

    record Link(BinaryOp op, Node operand, Span at) {}

    record Logical(boolean isAnd, List<Node> operands, Span at) implements Node {}

    record Index(Node container, Node key, Span at) implements Node {}

    /** {@code container.name}, where {@code at} is the name. */
    record Member(Node container, String name, Span at) implements Node {}

    record Call(Node callee, List<Node> arguments, Span at) implements Node {}

    /** {@code receiver:name(arguments)}. */
    record MethodCall(Node receiver, String name, List<Node> arguments, Span at) implements Node {}

    record ArrayLiteral(List<Node> elements, Span at) implements Node {}

    record TableLiteral(List<Field> fields, Span at) implements Node {}

    /** A field of a table. One that is positional has no key. */
    record Field(@Nullable Node key, Node value) {}

    /**
     * A function, named or not.
     *
     * @param name empty if it has none
     * @param firstSlot locals with lower slots belong to enclosing functions
     * @param slots one more than the greatest slot of its locals
     * @param comments the text between the parameter list and the body, which may declare a stack effect
     */
    record FunctionLiteral(
            String name,
            List<Local> parameters,
            boolean variadic,
            List<Statement> body,
            int firstSlot,
            int slots,
            Span comments,
            Span at)
            implements Node {}

    record Consider(
            Node subject, @Nullable Handler ifOk, @Nullable Handler ifErr, Span at) implements Node {}

    /** Statements or one expression. If {@code called}, the expression is a function to be called with the value. */
    record Handler(
            Local value, List<Statement> body, @Nullable Node result, boolean called, Span at) {}
}
