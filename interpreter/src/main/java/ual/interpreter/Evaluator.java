package ual.interpreter;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Kind;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Values;
import ual.interpreter.library.Intrinsics;
import ual.interpreter.value.Callable;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;
import ual.interpreter.value.Operators;
import ual.interpreter.value.Table;
import ual.interpreter.value.ValueStack;

/** Evaluates the expressions of one call. */
final class Evaluator {
    private final Frame frame;
    private final Run run;
    private final Executor executor;

    Evaluator(Frame frame, Executor executor) {
        this.frame = frame;
        this.run = frame.run;
        this.executor = executor;
    }

    Object value(Expr expression) {
        Object value = ordinaryValue(expression);
        return value == Nil.NIL && frame.dialect == Dialect.RAW ? (Object) 0 : value;
    }

    private Object ordinaryValue(Expr expression) {
        if (expression instanceof Expr.LocalVariable variable) {
            return frame.get(variable.local());
        } else if (expression instanceof Expr.Int literal) {
            return literal.value();
        } else if (expression instanceof Expr.Chain chain) {
            return chain(chain);
        } else if (expression instanceof Expr.GlobalVariable variable) {
            Object value = run.globals.get(variable.global());
            return value != null ? value : start(variable.global());
        } else if (expression instanceof Expr.Intrinsic symbol && frame.dialect != Dialect.USER) {
            return Intrinsics.symbol(symbol.name());
        }
        try {
            return otherValue(expression);
        } catch (Fault e) {
            throw frame.locate(e, expression.at());
        }
    }

    /** A global of the runtime gets its first value when it is first read. */
    private Object start(Global global) {
        Expr start = global.start();
        if (start == null) {
            return Nil.NIL;
        }
        Frame top = new Frame(
                run,
                global.dialect(),
                new Function.Definition(List.of(), false, List.of(), List.of(), 0),
                List.of(),
                new Object[0]);
        Object value = new Evaluator(top, executor).value(start);
        run.globals.put(global, value);
        return value;
    }

    private Object otherValue(Expr expression) {
        if (expression instanceof Expr.Call call) {
            return Kinds.at(results(call), 0);
        } else if (expression instanceof Expr.Index index) {
            return Operators.index(value(index.container()), value(index.key()));
        } else if (expression instanceof Expr.Str literal) {
            return frame.dialect == Dialect.RAW ? (Object) run.intrinsics.addressOf(literal) : literal.bytes();
        } else if (expression instanceof Expr.Word word) {
            return run.words.apply(
                    value(word.stack()),
                    word.word(),
                    values(word.arguments()),
                    !word.arguments().isEmpty());
        } else if (expression instanceof Expr.SharedStack stack) {
            return stack.isReturnStack() ? run.rstack : run.dstack;
        } else if (expression instanceof Expr.FunctionValue function) {
            return frame.close(function.function());
        } else if (expression instanceof Expr.Library library) {
            return run.publicValueOf(library.function());
        } else if (expression instanceof Expr.Unary unary) {
            return Operators.unary(unary.op(), value(unary.operand()));
        } else if (expression instanceof Expr.And and) {
            return firstThatIs(false, and.operands());
        } else if (expression instanceof Expr.Or or) {
            return firstThatIs(true, or.operands());
        } else if (expression instanceof Expr.Nil) {
            return Nil.NIL;
        } else if (expression instanceof Expr.NewArray array) {
            Object[] elements = values(array.elements());
            run.heap.chargeArray(elements.length);
            return elements;
        } else if (expression instanceof Expr.NewTable table) {
            return table(table);
        } else if (expression instanceof Expr.Consider consider) {
            return consider(consider);
        } else if (expression instanceof Expr.InlineAssembly
                || expression instanceof Expr.Intrinsic
                || expression instanceof Expr.Absent) {
            throw Intrinsics.needsChip();
        } else if (expression instanceof Expr.Buffer buffer) {
            return run.memory.addressOf(buffer);
        }
        return Kinds.at(results((Expr.Multiple) expression), 0);
    }

    /** A new array of all the values. */
    Object[] values(Values list) {
        List<Expr> fixed = list.fixed();
        Object[] values = new Object[fixed.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = value(fixed.get(i));
        }
        return list.rest() == null ? values : joined(values, results(list.rest()));
    }

    private static Object[] joined(Object[] first, Object[] second) {
        Object[] all = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, all, first.length, second.length);
        return all;
    }

    private Object[] results(Expr.Multiple expression) {
        try {
            if (expression instanceof Expr.Call call) {
                return call.callee() instanceof Expr.Intrinsic intrinsic && frame.dialect != Dialect.USER
                        ? run.intrinsics.call(intrinsic, operands(call.arguments()))
                        : call(value(call.callee()), values(call.arguments()));
            }
            return expression instanceof Expr.MethodCall call
                    ? methodCall(call, value(call.receiver()))
                    : frame.varargs;
        } catch (Fault e) {
            throw frame.locate(e, expression.at());
        }
    }

    /** One value from each expression. Even in raw code, a literal that names something stays a string. */
    private Object[] operands(Values list) {
        Object[] operands = new Object[list.fixed().size() + (list.rest() == null ? 0 : 1)];
        for (int i = 0; i < operands.length; i++) {
            Expr operand = i < list.fixed().size() ? list.fixed().get(i) : Objects.requireNonNull(list.rest());
            operands[i] = operand instanceof Expr.Str name ? name.bytes() : value(operand);
        }
        return operands;
    }

    /** On a stacked line, a stack's word that gives no value pushes nothing. */
    Object[] resultsToPush(Expr.Multiple expression) {
        if (!(expression instanceof Expr.MethodCall call)) {
            return results(expression);
        }
        Object receiver = value(call.receiver());
        Object[] results = methodCall(call, receiver);
        StackWord word = call.word();
        return receiver instanceof ValueStack && word != null && !word.givesValue() ? new Object[0] : results;
    }

    private static Object[] call(Object callee, Object[] arguments) {
        if (callee instanceof Callable function) {
            return function.call(arguments);
        }
        throw Fault.wrongType();
    }

    private Object[] methodCall(Expr.MethodCall call, Object receiver) {
        StackWord word = receiver instanceof ValueStack ? call.word() : null;
        if (word != null) {
            return new Object[] {
                run.words.apply(
                        receiver,
                        word,
                        values(call.arguments()),
                        !call.arguments().isEmpty())
            };
        }
        Function method = Kinds.of(receiver) == Kind.STRING ? call.stringMethod() : null;
        Object callee;
        if (method != null) {
            callee = run.publicValueOf(method);
        } else if (receiver instanceof Table table) {
            callee = table.get(call.name());
        } else {
            throw Fault.wrongType();
        }
        Object[] arguments = values(call.arguments());
        return call(callee, call.colon() ? joined(new Object[] {receiver}, arguments) : arguments);
    }

    private Object chain(Expr.Chain chain) {
        Object left = value(chain.first());
        for (Expr.Link link : chain.links()) {
            Object right = value(link.operand());
            try {
                left = Operators.binary(link.op(), left, right, run.heap);
            } catch (Fault e) {
                throw frame.locate(e, link.at());
            }
        }
        return left;
    }

    private Object firstThatIs(boolean truth, List<Expr> operands) {
        Object result = Nil.NIL;
        for (Expr operand : operands) {
            result = value(operand);
            if (Kinds.isTrue(result) == truth) {
                break;
            }
        }
        return result;
    }

    private Table table(Expr.NewTable constructor) {
        Table table = new Table(run.heap);
        for (Expr.Field field : constructor.fields()) {
            try {
                table.put(value(field.key()), value(field.value()));
            } catch (Fault e) {
                throw frame.locate(e, field.at());
            }
        }
        if (constructor.rest() != null) {
            int key = constructor.restKey();
            for (Object value : results(constructor.rest())) {
                table.put(key++, value);
            }
        }
        return table;
    }

    private Object consider(Expr.Consider consider) {
        if (!(value(consider.subject()) instanceof Table result)) {
            throw Fault.wrongType();
        }
        Object error = result.get("Err");
        if (Kinds.isTrue(error) && !Kinds.areEqual(error, "")) {
            return handle(consider.ifErr(), error);
        }
        Object ok = result.get("Ok");
        return ok == Nil.NIL ? ok : handle(consider.ifOk(), ok);
    }

    private Object handle(Expr.@Nullable Handler handler, Object value) {
        if (handler == null) {
            return Nil.NIL;
        }
        frame.declare(handler.value(), value);
        Jump jump = executor.block(handler.body());
        if (jump != Jump.NONE) {
            throw new Jump.OutOfHandler(jump);
        }
        return value(handler.result());
    }
}
