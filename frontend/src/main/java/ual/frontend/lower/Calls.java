package ual.frontend.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import ual.frontend.diagnostic.Failure;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Values;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;

/** Lowers calls and lists of values. A list is right only as far as it is {@code wanted}. */
final class Calls {
    /** As a number of values wanted. */
    static final int ALL = -1;

    private static final Kinds STACK = Kinds.of(Kind.STACK);
    private static final Kinds TABLE = Kinds.of(Kind.TABLE);

    private final Frame frame;
    private final Code code;

    Calls(Frame frame) {
        this.frame = frame;
        this.code = frame.code();
    }

    ValueList values(Values values, int wanted) {
        List<Operand> fixed = new ArrayList<>();
        for (int i = 0; i < values.fixed().size(); i++) {
            Expr expression = values.fixed().get(i);
            // So the library can tell that `s:sub(i, i)` takes one byte.
            boolean repeats = i > 0 && areAlike(expression, values.fixed().get(i - 1));
            fixed.add(repeats ? fixed.get(i - 1) : frame.expressions().value(expression));
        }
        Expr.Multiple rest = values.rest();
        if (rest == null) {
            return ValueList.of(fixed);
        }
        return multiple(rest, wanted == ALL ? ALL : Math.max(0, wanted - fixed.size()))
                .after(fixed);
    }

    ValueList multiple(Expr.Multiple expression, int wanted) {
        if (expression instanceof Expr.Call call) {
            return call(call, wanted);
        }
        if (expression instanceof Expr.MethodCall call) {
            return method(call, wanted, ValueList.of(Constant.NIL));
        }
        return frame.varargs();
    }

    private ValueList call(Expr.Call call, int wanted) {
        if (call.callee() instanceof Expr.Intrinsic intrinsic) {
            return new Intrinsics(frame).call(intrinsic, call.arguments(), wanted);
        }
        if (call.callee() instanceof Expr.InlineAssembly inline) {
            return InlineAssembly.lower(frame, inline.assembly(), call.arguments(), call.at());
        }
        if (call.callee() instanceof Expr.Library library) {
            Contract contract = library.function().contract();
            List<Expr> written = call.arguments().fixed();
            if (call.isOf(Builtin.CRITICAL)
                    && call.arguments().rest() == null
                    && written.size() == 1
                    && written.get(0) instanceof Expr.FunctionValue) {
                code.at(call.at());
                return new LibraryCalls(frame)
                        .critical(() -> call(new Expr.Call(written.get(0), Values.NONE, call.at()), wanted));
            }
            ValueList arguments = values(
                    call.arguments(),
                    LibraryCalls.counts(contract) ? ALL : contract.parameters().size());
            code.at(call.at());
            return new LibraryCalls(frame).call(library.function(), arguments);
        }
        Function known = frame.survey().knownCallee(call.callee());
        if (known == null) {
            Operand callee = frame.expressions().value(call.callee());
            if (code.dialect() == Dialect.RAW) {
                throw Failure.at(call.at(), "the raw dialect calls only functions, by their names");
            }
            ValueList arguments = values(call.arguments(), ALL);
            code.at(call.at());
            return frame.linker().functionValues().apply(frame, callee, arguments);
        }
        ValueList arguments = values(
                call.arguments(), known.variadic() ? ALL : known.parameters().size());
        code.at(call.at());
        if (known.dialect() == Dialect.USER) {
            frame.loseControl();
        }
        return direct(known, captures(known, call.callee()), arguments);
    }

    private List<Operand> captures(Function function, Expr callee) {
        if (callee instanceof Expr.LocalVariable variable && !frame.isLowering(function)) {
            return frame.linker().functionValues().unpack(frame, function, frame.read(variable.local()));
        }
        return function.captures().stream().map(frame::capture).toList();
    }

    ValueList direct(Function callee, List<Operand> captures, ValueList arguments) {
        Contract contract = callee.contract();
        boolean entersRaw = callee.dialect() == Dialect.RAW && code.dialect() != Dialect.RAW;
        Shape results = frame.survey().results(callee);
        if (contract.is(Contract.Trait.INLINE) && !entersRaw) {
            return frame.expand(callee, captures, arguments);
        }
        List<Operand> named = arguments.first(code, callee.parameters().size());
        List<Operand> operands = new ArrayList<>(captures);
        if (contract.is(Contract.Trait.FAULTS)) {
            operands.add(code.site());
        }
        operands.addAll(named);
        if (callee.variadic()) {
            operands.add(asVarargs(arguments.skip(code, named.size())));
        }
        Integer constant = contract.copiedFor() >= 0 && named.get(contract.copiedFor()) instanceof Constant.Int known
                ? known.value()
                : null;
        if (entersRaw) {
            Attribute.Name name = new Attribute.Name(
                    constant == null ? callee.toString() : callee + Attribute.Name.COPY_FOR + constant,
                    contract.is(Contract.Trait.BARRIER),
                    constant == null ? contract.copiedFor() : -1);
            return ValueList.of(code.external(Op.RUNTIME, name, operands, results.width()));
        }
        return ValueList.decode(results, code.builder().call(frame.linker().function(callee, constant), operands));
    }

    /** Nothing writes the array of {@code ...}, so it can be passed on as it is. */
    Operand asVarargs(ValueList values) {
        ValueList.Tail tail = values.tail();
        boolean isOwn = values.fixed().isEmpty()
                && tail != null
                && frame.varargsArray().equals(tail.all())
                && tail.skipped() == 0;
        return isOwn ? frame.varargsArray() : values.toArray(code);
    }

    /** Calls a function of the runtime, such as {@code text.Concat}. */
    ValueList library(String name, List<Operand> arguments) {
        return direct(frame.linker().runtime().function(name), List.of(), ValueList.of(arguments));
    }

    /** Gives the first result of {@link #library(String, List)}. */
    Operand library(String name, Operand... arguments) {
        return library(name, List.of(arguments)).get(code, 0);
    }

    /**
     * Lowers a call whose meaning depends on the receiver's kind, as a branch that inference nearly always decides.
     *
     * @param ofSilentWord what a stack word gives if it gives no value
     */
    ValueList method(Expr.MethodCall call, int wanted, ValueList ofSilentWord) {
        StackWord word = call.word();
        Function stringMethod = call.stringMethod();
        Operand receiver = frame.expressions().value(call.receiver());
        Kinds kinds =
                TABLE.union(word == null ? Kinds.NONE : STACK).union(stringMethod == null ? Kinds.NONE : Kinds.STRING);
        code.at(call.at());
        code.expect(receiver, kinds);
        Operand field = code.select(
                kinds.equals(TABLE) ? Constant.ONE : code.is(receiver, TABLE),
                () -> code.element(receiver, new Constant.Text(call.name())),
                code::nil);
        ValueList arguments = values(call.arguments(), ALL);
        code.at(call.at());
        ValueList withReceiver = arguments.after(List.of(receiver));
        Supplier<ValueList> onTable =
                () -> frame.linker().functionValues().apply(frame, field, call.colon() ? withReceiver : arguments);
        if (kinds.equals(TABLE)) {
            return onTable.get();
        }

        Shape shape = frame.survey().valueResults();
        if (word != null) {
            shape = shape.join(
                    Shape.exactly(word.givesValue() ? 1 : ofSilentWord.fixed().size()));
        }
        if (stringMethod != null) {
            shape = shape.join(frame.survey().publicResults(stringMethod));
        }
        Meeting meeting = new Meeting(code, wanted == ALL ? shape : Shape.exactly(wanted));
        if (word != null) {
            meeting.arm(code.is(receiver, STACK), () -> {
                Operand value = new Words(frame, receiver)
                        .apply(word, arguments, !call.arguments().isEmpty());
                return word.givesValue() ? ValueList.of(value) : ofSilentWord;
            });
        }
        if (stringMethod != null) {
            meeting.arm(
                    code.is(receiver, Kinds.STRING), () -> new LibraryCalls(frame).call(stringMethod, withReceiver));
        }
        meeting.arm(Constant.ONE, onTable);
        return meeting.values();
    }

    /** Whether the two only read and compute, and in the same way. */
    private static boolean areAlike(Expr a, Expr b) {
        if (a instanceof Expr.Index first && b instanceof Expr.Index second) {
            return areAlike(first.container(), second.container()) && areAlike(first.key(), second.key());
        }
        if (a instanceof Expr.Chain first
                && b instanceof Expr.Chain second
                && first.links().size() == 1
                && second.links().size() == 1) {
            Expr.Link link = first.links().get(0);
            return link.op() != BinaryOp.CONCAT
                    && link.op() == second.links().get(0).op()
                    && areAlike(first.first(), second.first())
                    && areAlike(link.operand(), second.links().get(0).operand());
        }
        if (a instanceof Expr.Unary first && b instanceof Expr.Unary second) {
            return first.op() == second.op() && areAlike(first.operand(), second.operand());
        }
        return (a instanceof Expr.LocalVariable first
                        && b instanceof Expr.LocalVariable second
                        && first.local().equals(second.local()))
                || (a instanceof Expr.GlobalVariable one
                        && b instanceof Expr.GlobalVariable other
                        && one.global().equals(other.global()))
                || (a instanceof Expr.Int number && b instanceof Expr.Int same && number.value() == same.value())
                || (a instanceof Expr.Str text
                        && b instanceof Expr.Str equal
                        && text.bytes().equals(equal.bytes()));
    }
}
