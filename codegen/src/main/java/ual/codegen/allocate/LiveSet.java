package ual.codegen.allocate;

import java.util.BitSet;

/** A set of virtual registers that is cleared in constant time and walked in time with its size. */
final class LiveSet {
    private final int[] members;
    private final int[] positions;
    private final BitSet ignored;
    private int size;

    /** It never holds the ignored ones. */
    LiveSet(int registerCount, BitSet ignored) {
        this.ignored = ignored;
        members = new int[registerCount];
        positions = new int[registerCount];
    }

    void reset(Ints registers) {
        size = 0;
        for (int i = 0; i < registers.size(); i++) {
            add(registers.get(i));
        }
    }

    boolean contains(int register) {
        return positions[register] < size && members[positions[register]] == register;
    }

    int size() {
        return size;
    }

    int get(int index) {
        return members[index];
    }

    void removeWritten(Node node) {
        for (Port port : node.ports()) {
            if (port.writes() && contains(port.register)) {
                int last = members[--size];
                members[positions[port.register]] = last;
                positions[last] = positions[port.register];
            }
        }
    }

    void addRead(Node node) {
        for (Port port : node.ports()) {
            if (port.readsRegister()) {
                add(port.register);
            }
        }
    }

    private void add(int register) {
        if (!contains(register) && !ignored.get(register)) {
            positions[register] = size;
            members[size++] = register;
        }
    }
}
