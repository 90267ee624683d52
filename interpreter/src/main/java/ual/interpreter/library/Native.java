package ual.interpreter.library;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import ual.interpreter.value.Callable;

/** A function value that is written in Java. */
final class Native implements Callable {
    private final Object held;
    private final UnaryOperator<Object[]> code;

    /**
     * Makes one.
     *
     * @param held the value that the code keeps alive, or nil
     */
    Native(Object held, UnaryOperator<Object[]> code) {
        this.held = held;
        this.code = code;
    }

    static Object[] results(Object... values) {
        return values;
    }

    /** A list of one value, even if that is an array. */
    static Object[] result(Object value) {
        return new Object[] {value};
    }

    @Override
    public Object[] call(Object[] arguments) {
        return code.apply(arguments);
    }

    @Override
    public long survey(Consumer<Object> visitor) {
        visitor.accept(held);
        return 0;
    }
}
