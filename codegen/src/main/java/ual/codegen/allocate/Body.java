package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.MachineOperand.Role;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;

/**
 * The allocator's own copy of a function. Parameters and results get virtual registers that only moves touch, so that
 * wherever those end up can be the function's convention.
 */
final class Body {
    /** An operand with this few registers to choose from gets a temporary at once. */
    private static final int NARROW = 3;

    final MachineFunction function;
    final List<List<Node>> blocks = new ArrayList<>();
    final Ints[] predecessors;
    final Ints[] successors;
    final Ints results = new Ints();
    final Node entry = new Node(Node.Kind.ENTRY, new ArrayList<>(), -1);

    /** Live only from a move to the operation beside it, so that spilling them gains nothing. */
    final BitSet temporaries = new BitSet();

    /** The parameters and results. */
    final BitSet exposed = new BitSet();

    final BitSet inMemory = new BitSet();
    int registerCount;

    Body(MachineFunction function) {
        this.function = function;
        registerCount = function.registerCount();
        Map<MachineBlock, Integer> numbers = new HashMap<>();
        for (MachineBlock block : function.blocks()) {
            numbers.put(block, numbers.size());
        }
        predecessors = Ints.lists(numbers.size());
        successors = Ints.lists(numbers.size());
        for (MachineBlock block : function.blocks()) {
            for (MachineBlock successor : block.successors()) {
                int number = Objects.requireNonNull(numbers.get(successor));
                predecessors[number].add(blocks.size());
                successors[blocks.size()].add(number);
            }
            List<Node> nodes = new ArrayList<>();
            if (blocks.isEmpty()) {
                addEntry(nodes);
            }
            for (int i = 0; i < block.instructions().size(); i++) {
                add(block.instructions().get(i), i, nodes);
            }
            blocks.add(nodes);
        }
    }

    double frequency(int block) {
        return function.blocks().get(block).frequency();
    }

    MachineInstruction origin(int block, Node node) {
        return function.blocks().get(block).instructions().get(node.origin());
    }

    MachineFunction callee(int block, Node call) {
        return ((MachineInstruction.Call) origin(block, call)).callee();
    }

    /** The blocks from which a return can be reached. What the others destroy, no caller sees. */
    BitSet returningBlocks() {
        BitSet found = new BitSet();
        Ints work = new Ints();
        for (int block = 0; block < blocks.size(); block++) {
            List<Node> nodes = blocks.get(block);
            if (!nodes.isEmpty() && nodes.get(nodes.size() - 1).kind() == Node.Kind.RETURN) {
                work.add(block);
            }
        }
        while (work.size() > 0) {
            int block = work.removeLast();
            if (!found.get(block)) {
                found.set(block);
                for (int i = 0; i < predecessors[block].size(); i++) {
                    work.add(predecessors[block].get(i));
                }
            }
        }
        return found;
    }

    /** Gives temporaries to the constants, pairs, early writes and narrow operands, and to those of the registers. */
    void isolate(BitSet registers) {
        for (int block = 0; block < blocks.size(); block++) {
            List<Node> rewritten = new ArrayList<>();
            for (Node node : blocks.get(block)) {
                if (node.kind() == Node.Kind.PERFORM) {
                    isolate(node, registers, rewritten);
                } else {
                    rewritten.add(node);
                }
            }
            blocks.set(block, rewritten);
        }
    }

    private void isolate(Node node, BitSet registers, List<Node> out) {
        Node before = Node.move(node.origin());
        Node after = Node.move(node.origin());
        for (int i = 0; i < node.ports().size(); i++) {
            Port port = node.ports().get(i);
            boolean isHalf = node.startsPair(i) || (i > 0 && node.startsPair(i - 1));
            boolean isBound =
                    isHalf || port.role == Role.EARLY_WRITE || (port.needsRegister && port.allowed.size() <= NARROW);
            if (!port.isConstant()
                    && (temporaries.get(port.register)
                            || !(isBound || (port.needsRegister && registers.get(port.register))))) {
                continue;
            }
            int temporary = registerCount++;
            temporaries.set(temporary);
            if (port.role.reads()) {
                before.addCopy(temporary, port);
            }
            if (port.writes()) {
                after.addCopy(port.register, new Port(Role.READ, temporary));
            }
            port.register = temporary;
        }
        if (!before.ports().isEmpty()) {
            // One parallel move feeds an operation, so that none of its temporaries is in the way of a source.
            Node last = out.isEmpty() ? node : out.get(out.size() - 1);
            if (last.kind() == Node.Kind.MOVE && last.origin() == node.origin()) {
                last.ports().addAll(before.ports());
            } else {
                out.add(before);
            }
        }
        out.add(node);
        if (!after.ports().isEmpty()) {
            out.add(after);
        }
    }

    private void addEntry(List<Node> nodes) {
        Node move = Node.move(-1);
        for (Virtual parameter : function.parameters()) {
            Port port =
                    Port.of(Role.WRITE, new Virtual(newExposed()), entry.ports().size());
            entry.ports().add(port);
            move.addCopy(parameter.number(), port);
        }
        nodes.add(entry);
        nodes.add(move);
    }

    private int newExposed() {
        exposed.set(registerCount);
        return registerCount++;
    }

    private void add(MachineInstruction instruction, int origin, List<Node> nodes) {
        List<Port> ports = new ArrayList<>(3);
        if (instruction instanceof MachineInstruction.Perform perform) {
            for (int i = 0; i < perform.operands().size(); i++) {
                MachineOperand operand = perform.operands().get(i);
                RegisterSet allowed = operand.allowed();
                for (Source part : operand.parts()) {
                    Port port = Port.of(operand.role(), part, i);
                    port.allowed = allowed;
                    port.needsRegister = !operand.mayBeInMemory();
                    ports.add(port);
                    allowed = allowed.above();
                }
            }
            nodes.add(new Node(Node.Kind.PERFORM, ports, origin));
        } else if (instruction instanceof MachineInstruction.Move move) {
            Node node = Node.move(origin);
            for (int i = 0; i < move.targets().size(); i++) {
                node.addCopy(
                        move.targets().get(i).number(),
                        Port.of(Role.READ, move.sources().get(i), i));
            }
            nodes.add(node);
        } else if (instruction instanceof MachineInstruction.Call call) {
            for (int i = 0; i < call.arguments().size(); i++) {
                ports.add(Port.of(Role.READ, call.arguments().get(i), i));
            }
            for (int i = 0; i < call.results().size(); i++) {
                ports.add(Port.of(Role.WRITE, call.results().get(i), i));
            }
            nodes.add(new Node(Node.Kind.CALL, ports, origin));
        } else if (instruction instanceof MachineInstruction.Return exit) {
            Node move = Node.move(origin);
            for (int i = 0; i < exit.results().size(); i++) {
                if (i == results.size()) {
                    results.add(newExposed());
                }
                move.addCopy(results.get(i), Port.of(Role.READ, exit.results().get(i), i));
                ports.add(new Port(Role.READ, results.get(i)));
            }
            nodes.add(move);
            nodes.add(new Node(Node.Kind.RETURN, ports, origin));
        }
    }
}
