package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.List;
import ual.codegen.machine.MachineOperand;

/**
 * An instruction in the form that the allocator rewrites.
 *
 * @param ports for a move, each target followed by its source
 * @param origin the index in its block of the instruction that it came from; -1 before the first
 */
record Node(Kind kind, List<Port> ports, int origin) {
    enum Kind {
        /** Writes the parameters. */
        ENTRY,
        MOVE,
        PERFORM,
        CALL,
        RETURN
    }

    static Node move(int origin) {
        return new Node(Kind.MOVE, new ArrayList<>(2), origin);
    }

    void addCopy(int target, Port source) {
        ports.add(new Port(MachineOperand.Role.WRITE, target));
        Port read = new Port(MachineOperand.Role.READ, source.register);
        read.constant = source.constant;
        ports.add(read);
    }

    /** Whether the port at that index and the next are the halves of a pair. */
    boolean startsPair(int index) {
        return kind == Kind.PERFORM
                && index + 1 < ports.size()
                && ports.get(index + 1).position == ports.get(index).position;
    }
}
