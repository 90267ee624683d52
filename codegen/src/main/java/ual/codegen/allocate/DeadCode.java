package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.Operation;

/** Removes what no effect, call or return depends on, through registers or through the flags. */
final class DeadCode {
    private final Body body;
    private final Map<MachineFunction, Convention> conventions;
    private final List<Node> operations = new ArrayList<>();
    private final Ints flagWriters = new Ints();
    private final Ints[] writers;
    private final Ints[] sources;
    private final BitSet neededRegisters = new BitSet();
    private final BitSet neededOperations = new BitSet();
    private final Ints work = new Ints();

    DeadCode(Body body, Map<MachineFunction, Convention> conventions) {
        this.body = body;
        this.conventions = conventions;
        writers = Ints.lists(body.registerCount);
        sources = Ints.lists(body.registerCount);
    }

    void remove() {
        for (int block = 0; block < body.blocks.size(); block++) {
            scan(block);
        }
        while (work.size() > 0) {
            int register = work.removeLast();
            for (int i = 0; i < sources[register].size(); i++) {
                needRegister(sources[register].get(i));
            }
            for (int i = 0; i < writers[register].size(); i++) {
                needOperation(writers[register].get(i));
            }
        }
        int operation = 0;
        for (int block = 0; block < body.blocks.size(); block++) {
            List<Node> kept = new ArrayList<>();
            for (Node node : body.blocks.get(block)) {
                if (node.kind() == Node.Kind.PERFORM ? neededOperations.get(operation++) : trim(node)) {
                    kept.add(node);
                }
            }
            body.blocks.set(block, kept);
        }
    }

    private void scan(int block) {
        int flagWriter = -1;
        for (Node node : body.blocks.get(block)) {
            List<Port> ports = node.ports();
            switch (node.kind()) {
                case MOVE -> {
                    for (int i = 0; i < ports.size(); i += 2) {
                        if (!ports.get(i + 1).isConstant()) {
                            sources[ports.get(i).register].add(ports.get(i + 1).register);
                        }
                    }
                }
                case PERFORM -> {
                    Operation operation = ((MachineInstruction.Perform) body.origin(block, node)).operation();
                    int number = operations.size();
                    operations.add(node);
                    flagWriters.add(operation.readsFlags() ? flagWriter : -1);
                    flagWriter = operation.writesFlags() ? number : flagWriter;
                    for (Port port : ports) {
                        if (port.writes()) {
                            writers[port.register].add(number);
                        }
                    }
                    if (operation.hasEffect()) {
                        needOperation(number);
                    }
                }
                case CALL -> {
                    Convention callee = conventions.get(body.callee(block, node));
                    if (callee != null) {
                        ports.removeIf(
                                port -> !port.writes() && !callee.parameters().containsKey(port.position));
                    }
                    needRead(node);
                }
                case RETURN, ENTRY -> needRead(node);
            }
        }
    }

    /** Drops the dead targets of a node that is no operation, and says whether it is still needed. */
    private boolean trim(Node node) {
        List<Port> ports = node.ports();
        if (node.kind() != Node.Kind.MOVE) {
            ports.removeIf(port -> port.writes() && !neededRegisters.get(port.register));
            return true;
        }
        List<Port> all = List.copyOf(ports);
        ports.clear();
        for (int i = 0; i < all.size(); i += 2) {
            if (neededRegisters.get(all.get(i).register)) {
                ports.addAll(all.subList(i, i + 2));
            }
        }
        return !ports.isEmpty();
    }

    private void needOperation(int last) {
        for (int number = last; number >= 0 && !neededOperations.get(number); number = flagWriters.get(number)) {
            neededOperations.set(number);
            needRead(operations.get(number));
        }
    }

    private void needRead(Node node) {
        for (Port port : node.ports()) {
            if (port.readsRegister()) {
                needRegister(port.register);
            }
        }
    }

    private void needRegister(int register) {
        if (!neededRegisters.get(register)) {
            neededRegisters.set(register);
            work.add(register);
        }
    }
}
