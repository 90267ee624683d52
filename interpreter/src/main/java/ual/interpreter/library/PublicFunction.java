package ual.interpreter.library;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Expr;
import ual.interpreter.value.Callable;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;
import ual.interpreter.value.ValueStack;

/** A public function of the library, as a value: it keeps its contract, then runs its body or else its builtin. */
public final class PublicFunction implements Callable {
    private final Contract contract;
    private final Callable body;
    private final Console console;
    private final Heap heap;

    public PublicFunction(Contract contract, Callable body, Console console, Heap heap) {
        this.contract = contract;
        this.body = body;
        this.console = console;
        this.heap = heap;
    }

    @Override
    public Object[] call(Object[] given) {
        List<Contract.Terms> parameters = contract.parameters();
        Object[] arguments = padded(given, Math.max(given.length, parameters.size()));
        for (int i = 0; i < parameters.size(); i++) {
            if (!parameters.get(i).kinds().contains(Kinds.of(arguments[i]))) {
                throw Fault.wrongType();
            }
        }
        for (int i = 0; i < parameters.size(); i++) {
            Contract.Terms terms = parameters.get(i);
            if (arguments[i] instanceof Integer number && !terms.includes(number)) {
                throw Fault.badArgument();
            } else if (arguments[i] == Nil.NIL && terms.fallback() != null) {
                arguments[i] = terms.fallback() instanceof Expr.Int number
                        ? (Object) number.value()
                        : ((Expr.Str) terms.fallback()).bytes();
            }
        }
        Builtin builtin = contract.builtin();
        Object[] results =
                builtin == null || builtin.hasBody() ? body.call(arguments) : new Object[] {builtin(builtin, given)};
        return contract.results() == null ? results : padded(results, contract.resultCount());
    }

    private static Object[] padded(Object[] values, int count) {
        Object[] copy = Arrays.copyOf(values, count);
        Arrays.fill(copy, Math.min(values.length, count), count, Nil.NIL);
        return copy;
    }

    private Object builtin(Builtin builtin, Object[] arguments) {
        Object first = Kinds.at(arguments, 0);
        return switch (builtin) {
            case TYPE -> Kinds.of(first).typeName();
            case TOSTRING -> Kinds.text(first);
            case PRINT -> write(line(arguments));
            case WRITE -> write(Kinds.text(first));
            case PRINTF -> write(Formatter.format(arguments, heap));
            case SPRINTF -> Formatter.format(arguments, heap);
            case ERROR -> throw Fault.of(Kinds.text(first));
            case NEW_ARRAY -> newArray((int) first, arguments.length < 2 ? 0 : arguments[1]);
            case NEW_STACK -> new ValueStack(first instanceof Integer limit ? limit : ValueStack.UNBOUNDED, heap);
            default -> throw new IllegalArgumentException(builtin + " is never called");
        };
    }

    private Object write(String text) {
        console.write(text);
        return Nil.NIL;
    }

    private static String line(Object[] values) {
        StringJoiner line = new StringJoiner(" ", "", "\n");
        for (Object value : values) {
            line.add(Kinds.text(value));
        }
        return line.toString();
    }

    private Object[] newArray(int length, Object fill) {
        heap.chargeArray(length);
        Object[] array = new Object[length];
        Arrays.fill(array, fill);
        return array;
    }

    @Override
    public long survey(Consumer<Object> visitor) {
        return 0;
    }
}
