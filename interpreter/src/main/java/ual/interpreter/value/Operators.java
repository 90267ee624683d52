package ual.interpreter.value;

import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.UnaryOp;

/** The operators and indexing, on values of any kind. */
public final class Operators {
    private Operators() {}

    public static Object unary(UnaryOp op, Object value) {
        return switch (op) {
            case NEGATE -> -Kinds.integer(value);
            case COMPLEMENT -> ~Kinds.integer(value);
            case NOT -> Kinds.isTrue(value) ? 0 : 1;
            case LENGTH -> length(value);
        };
    }

    public static int length(Object value) {
        if (value instanceof Object[] array) {
            return array.length;
        } else if (value instanceof String string) {
            return string.length();
        } else if (value instanceof Draft draft) {
            return draft.length();
        } else if (value instanceof Table table) {
            return table.length();
        } else if (value instanceof ValueStack stack) {
            return stack.depth();
        }
        throw Fault.wrongType();
    }

    public static Object binary(BinaryOp op, Object a, Object b, Heap heap) {
        if (op == BinaryOp.CONCAT) {
            String left = Kinds.joinable(a);
            String right = Kinds.joinable(b);
            heap.charge((long) Heap.OBJECT_BYTES + left.length() + right.length());
            return left + right;
        }
        if (op == BinaryOp.EQ || op == BinaryOp.NE) {
            return Kinds.areEqual(a, b) == (op == BinaryOp.EQ) ? 1 : 0;
        }
        if (Draft.settled(a) instanceof String left && Draft.settled(b) instanceof String right && op.orders()) {
            return op.apply(left.compareTo(right), 0);
        }
        int left = Kinds.integer(a);
        int right = Kinds.integer(b);
        if (right == 0 && op.divides()) {
            throw Fault.of("division by zero");
        }
        return op.apply(left, right);
    }

    public static Object index(Object container, Object key) {
        if (container instanceof Object[] array) {
            return array[position(key, array.length)];
        } else if (container instanceof Table table) {
            return table.get(key);
        } else if (container instanceof String || container instanceof Draft) {
            return Draft.byteOf(container, position(key, length(container)));
        }
        throw Fault.wrongType();
    }

    public static void store(Object container, Object key, Object value) {
        if (container instanceof Object[] array) {
            array[position(key, array.length)] = value;
        } else if (container instanceof Table table) {
            table.put(key, value);
        } else {
            throw Fault.wrongType();
        }
    }

    private static int position(Object key, int length) {
        int index = Kinds.integer(key);
        if (index < 0 || index >= length) {
            throw Fault.of("index out of range");
        }
        return index;
    }
}
