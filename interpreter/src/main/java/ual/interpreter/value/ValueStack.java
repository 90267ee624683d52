package ual.interpreter.value;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A stack. */
public final class ValueStack implements Holder {
    public static final int UNBOUNDED = Integer.MAX_VALUE;

    private final List<Object> items = new ArrayList<>();
    private final int capacity;
    private final Heap heap;

    public ValueStack(int capacity, Heap heap) {
        heap.charge(Heap.OBJECT_BYTES);
        this.capacity = capacity;
        this.heap = heap;
    }

    public int depth() {
        return items.size();
    }

    public void push(Object value) {
        if (items.size() == capacity) {
            throw Fault.of("stack overflow");
        }
        items.add(value);
        heap.charge(Heap.VALUE_BYTES);
    }

    public Object pop() {
        return remove(0);
    }

    /** The item that far below the top. */
    public Object peek(int position) {
        return items.get(index(position));
    }

    public Object remove(int position) {
        return items.remove(index(position));
    }

    public void clear() {
        items.clear();
    }

    private int index(int position) {
        if (position < 0 || position >= items.size()) {
            throw Fault.of("stack underflow");
        }
        return items.size() - 1 - position;
    }

    @Override
    public long survey(Consumer<Object> visitor) {
        items.forEach(visitor);
        return (long) items.size() * Heap.VALUE_BYTES;
    }
}
