package ual.frontend.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import ual.ir.Type;

/**
 * How a list of values crosses a call or a join: {@code width} values, padded with nil; then their count, unless it is
 * always the same; then, if open, an array of them all, which may be nil when there are no more than {@code width}.
 *
 * @param least the fewest values that there can be
 * @param open whether there can be more than {@code width}
 */
record Shape(int least, int width, boolean open) {
    /** Of a function that does not return. */
    static final Shape NEVER = new Shape(Integer.MAX_VALUE, 0, false);

    static final Shape UNBOUNDED = new Shape(0, 0, true);

    /** Stops a recursion such as {@code return 1, f()} from widening its shape for ever. */
    private static final int WIDEST_GROWTH = 16;

    static Shape exactly(int count) {
        return new Shape(count, count, false);
    }

    Shape join(Shape other) {
        return new Shape(Math.min(least, other.least), Math.max(width, other.width), open || other.open);
    }

    /** The shape of {@code count} values followed by these. */
    Shape after(int count) {
        if (count == 0 || equals(NEVER)) {
            return this;
        }
        int widest = Math.max(count, WIDEST_GROWTH);
        return new Shape(
                Math.min(least + count, widest), Math.min(width + count, widest), open || width + count > widest);
    }

    boolean isCounted() {
        return open || least < width;
    }

    List<Type> types(Type valueType) {
        List<Type> types = new ArrayList<>(Collections.nCopies(width, valueType));
        if (isCounted()) {
            types.add(Type.I32);
        }
        if (open) {
            types.add(Type.ANY);
        }
        return types;
    }
}
