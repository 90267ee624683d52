package ual.frontend.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;
import ual.ir.Assembly;

/** An expression. It gives exactly one value, except as the {@code rest} of a list. 0 and nil are false. */
public sealed interface Expr {
    /** The operator, word or call that a fault is reported at; for a leaf, its text. */
    Span at();

    /** Gives any number of values as the {@code rest} of a list. Anywhere else it gives the first, or nil. */
    sealed interface Multiple extends Expr {}

    /** What can be assigned to. */
    sealed interface Target extends Expr {}

    /** Also {@code true}, {@code false}, and a literal with a minus sign. */
    record Int(int value, Span at) implements Expr {}

    record Nil(Span at) implements Expr {}

    /** A string literal, with one char, 0 to 255, for each byte. */
    record Str(String bytes, Span at) implements Expr {}

    record LocalVariable(Local local, Span at) implements Target {}

    record GlobalVariable(Global global, Span at) implements Target {}

    /** {@code dstack} or {@code rstack}: empty at the start, growing as needed. */
    record SharedStack(boolean isReturnStack, Span at) implements Expr {}

    /**
     * A top-level function that is never reassigned, or a function literal. Without captures it is the same value every
     * time; with captures each evaluation makes a new closure over the current variables.
     */
    record FunctionValue(Function function, Span at) implements Expr {}

    /** A public function of the library, as a callee or as a value. A call of it keeps to its {@link Contract}. */
    record Library(Function function, Span at) implements Expr {}

    /** In the runtime, a member of a raw package that this board does not have. */
    record Absent(Span at) implements Expr {}

    /** {@code intrinsic.name}, in a package of the runtime only. */
    record Intrinsic(String name, Span at) implements Expr {}

    /**
     * Only as the callee of a statement's {@link Call}, whose arguments are the slots that are read, integers all, and
     * whose results are those that are written.
     */
    record InlineAssembly(Assembly assembly, Span at) implements Expr {}

    /**
     * The address of a block of RAM, from {@code mem.Buffer}, {@code mem.Aligned} or {@code mem.At}. Nodes are equal if they
     * share the block.
     *
     * @param contents one char for each byte that it starts with; empty for zeros
     * @param address -1 if any will do
     */
    record Buffer(int size, String contents, int alignment, int address, Span at) implements Expr {
        public Buffer(int size, Span at) {
            this(size, "", 4, -1, at);
        }
    }

    /** The current function's arguments beyond its named parameters. */
    record Varargs(Span at) implements Multiple {}

    record Unary(UnaryOp op, Expr operand, Span at) implements Expr {}

    /**
     * {@code ((first op a) op b) ...}: each operator is applied, and may fault, before the next operand is evaluated.
     * There is at least one link, and all have the same precedence, so {@code ..} is never mixed with the others.
     */
    record Chain(Expr first, List<Link> links) implements Expr {
        @Override
        public Span at() {
            return links.get(0).at();
        }
    }

    record Link(BinaryOp op, Expr operand, Span at) {}

    /** The first false operand, else the last; those after it are not evaluated. */
    record And(List<Expr> operands, Span at) implements Expr {}

    /** The first true operand, else the last; those after it are not evaluated. */
    record Or(List<Expr> operands, Span at) implements Expr {}

    /**
     * {@code container[key]} or {@code container.key}. An array or string takes an integer from 0 to below its length,
     * else {@code index out of range}. A table takes an integer or a string. Any other container or kind of key, and a
     * store into a string, is {@code wrong type}.
     */
    record Index(Expr container, Expr key, Span at) implements Target {}

    record NewArray(Values elements, Span at) implements Expr {}

    /**
     * A new table. Each field's key and value are evaluated, and stored as by {@link Index}, before the next field's.
     * Positional fields have their keys written out. The values of {@code rest} go last, under the keys from {@code
     * restKey} up.
     */
    record NewTable(List<Field> fields, @Nullable Multiple rest, int restKey, Span at) implements Expr {}

    record Field(Expr key, Expr value, Span at) {}

    /**
     * A callee that is not a function is {@code wrong type}, after the arguments are evaluated. A literal format that is
     * passed directly to the library is well formed, and has as many directives as there are fixed arguments after it,
     * or more if there is a {@code rest}.
     */
    record Call(Expr callee, Values arguments, Span at) implements Multiple {
        public boolean isOf(Builtin builtin) {
            return callee instanceof Library library
                    && library.function().contract().builtin() == builtin;
        }
    }

    /**
     * {@code receiver:name(arguments)}, or {@code receiver.name(arguments)} where the name is a stack word. After the
     * receiver is evaluated, and before the arguments are, its kind chooses what will be done with them:
     *
     * <ul>
     *   <li>a stack, if there is a {@link #word()}: as {@link Word}, giving exactly one value;
     *   <li>a string, if there is a {@code stringMethod}: that is called, with the receiver first;
     *   <li>a table: its field is read now, and then called as by {@link Call}, with the receiver first if {@code colon};
     *   <li>anything else is {@code wrong type}.
     * </ul>
     */
    record MethodCall(
            Expr receiver,
            String name,
            boolean colon,
            @Nullable Function stringMethod,
            Values arguments,
            Span at) implements Multiple {
        public @Nullable StackWord word() {
            return StackWord.named(name);
        }
    }

    /**
     * A word on {@code stack}, which is a {@link SharedStack} or what a stacked line selects. If that is not a stack the
     * fault is {@code wrong type}, after the arguments are evaluated. Gives nil unless the word gives a value.
     */
    record Word(Expr stack, StackWord word, Values arguments, Span at) implements Expr {}

    /**
     * The subject must be a table, else {@code wrong type}. If its {@code Err} is not nil, 0 or {@code ""}, {@code ifErr}
     * runs with that; otherwise, if its {@code Ok} is not nil, {@code ifOk} runs with that. Gives the result of the handler
     * that ran, or nil if there was none.
     */
    record Consider(
            Expr subject, @Nullable Handler ifOk, @Nullable Handler ifErr, Span at) implements Expr {}

    /**
     * Declares {@code value}, runs {@code body}, and gives {@code result}. It is part of the enclosing function: its body
     * may return, break, continue or fall through, abandoning the expression around it. No such jump leaves the header of
     * a loop or a switch, other than a return. A handler written as a function is a call in {@code result}.
     */
    record Handler(Local value, List<Stmt> body, Expr result) {}
}
