package ual.codegen.allocate;

import java.util.Arrays;

/** A growing list of ints. */
final class Ints {
    private int[] items = new int[4];
    private int size;

    static Ints[] lists(int count) {
        Ints[] lists = new Ints[count];
        for (int i = 0; i < count; i++) {
            lists[i] = new Ints();
        }
        return lists;
    }

    void add(int item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, 2 * size);
        }
        items[size++] = item;
    }

    /** Adds the item unless it is the last already. */
    void addOnce(int item) {
        if (size == 0 || items[size - 1] != item) {
            add(item);
        }
    }

    int get(int index) {
        return items[index];
    }

    int removeLast() {
        return items[--size];
    }

    int size() {
        return size;
    }
}
