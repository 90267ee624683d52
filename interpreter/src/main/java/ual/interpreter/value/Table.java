package ual.interpreter.value;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A table. Its keys are in order: integers ascending, then strings ascending. */
public final class Table implements Holder {
    private static final int ENTRY_BYTES = 80;

    private final NavigableMap<Object, Object> entries = new TreeMap<>(Table::compareKeys);
    private final Heap heap;

    /** The keys from 1 to this are all present; more may follow. */
    private int knownLength;

    public Table(Heap heap) {
        heap.charge(Heap.OBJECT_BYTES);
        this.heap = heap;
    }

    private static int compareKeys(Object a, Object b) {
        if (a instanceof Integer number) {
            return b instanceof Integer other ? number.compareTo(other) : -1;
        }
        return b instanceof String other ? ((String) a).compareTo(other) : 1;
    }

    public Object get(Object key) {
        return entries.getOrDefault(checked(key), Nil.NIL);
    }

    public void put(Object key, Object value) {
        if (value != Nil.NIL) {
            if (entries.put(checked(key), value) == null) {
                heap.charge(ENTRY_BYTES);
            }
            return;
        }
        entries.remove(checked(key));
        if (key instanceof Integer index && index >= 1 && index <= knownLength) {
            knownLength = index - 1;
        }
    }

    public int length() {
        while (entries.containsKey(knownLength + 1)) {
            knownLength++;
        }
        return knownLength;
    }

    /** The least key greater than {@code key}, or the least of all for nil; nil if there is none. */
    public Object keyAfter(Object key) {
        Object next = key == Nil.NIL ? entries.ceilingKey(Integer.MIN_VALUE) : entries.higherKey(key);
        return next == null ? Nil.NIL : next;
    }

    private static Object checked(Object key) {
        if (key instanceof Integer || key instanceof String) {
            return key;
        }
        if (key instanceof Draft) {
            return key.toString();
        }
        throw Fault.wrongType();
    }

    @Override
    public long survey(Consumer<Object> visitor) {
        entries.forEach((key, value) -> {
            visitor.accept(key);
            visitor.accept(value);
        });
        return (long) entries.size() * ENTRY_BYTES;
    }
}
