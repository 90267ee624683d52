package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;

/**
 * Which virtual registers cannot share a register, which would like to, and what else bears on each.
 *
 * <p>What is written interferes with all that is live after the write, except, for a move, with its own source.
 */
final class Interference {
    /** A move to or from a temporary weighs a little less than the program's own, so that it is given up first. */
    private static final double TEMPORARY_MOVE = 0.8;

    private static final double SUGGESTION = 1e-5;

    /** What a move of each half saves if it can be one move of the pair. */
    private static final double PAIRED_MOVE = 0.5;

    final Variable[] variables;
    final List<Link> links = new ArrayList<>();
    final Ints[] liveOut;

    /** The registers that the function's callees destroy anyway. */
    RegisterSet calleeClobbers = RegisterSet.NONE;

    private final Body body;
    private final Map<MachineFunction, Convention> conventions;
    private final RegisterSet lostInCycles;
    private final BitSet ignored;
    private final LiveSet live;

    /**
     * A callee that has no convention yet is in the function's own cycle.
     *
     * @param ignored the virtual registers that do not compete with the others, and get no neighbours
     */
    Interference(
            Body body,
            RegisterFile file,
            Map<MachineFunction, Convention> conventions,
            boolean isRecursive,
            BitSet ignored) {
        this.body = body;
        this.ignored = ignored;
        this.conventions = conventions;
        RegisterSet all = file.all();
        lostInCycles = all.without(file.keptInCycles());
        variables = new Variable[body.registerCount];
        for (int i = 0; i < variables.length; i++) {
            variables[i] = new Variable(isRecursive && body.exposed.get(i) ? lostInCycles : all);
        }
        liveOut = Lifetimes.liveOut(body);
        live = new LiveSet(body.registerCount, ignored);
        for (int block = 0; block < liveOut.length; block++) {
            live.reset(liveOut[block]);
            List<Node> nodes = body.blocks.get(block);
            for (int i = nodes.size() - 1; i >= 0; i--) {
                visit(block, nodes.get(i));
            }
        }
        for (MachineFunction.Pair pair : body.function.suggestedPairs()) {
            if (variables[pair.low().number()].traffic > 0
                    && variables[pair.high().number()].traffic > 0) {
                double heaviest = variables[pair.low().number()].links.stream()
                        .mapToDouble(Link::weight)
                        .max()
                        .orElse(0);
                link(new Link(
                        pair.low().number(), pair.high().number(), true, Math.max(SUGGESTION, PAIRED_MOVE * heaviest)));
            }
        }
    }

    private void visit(int block, Node node) {
        double frequency = body.frequency(block);
        live.removeWritten(node);
        List<Port> ports = node.ports();
        for (int i = 0; i < ports.size(); i++) {
            Port port = ports.get(i);
            if (port.isConstant()) {
                continue;
            }
            Variable variable = variables[port.register];
            variable.traffic += port.role == MachineOperand.Role.MODIFY ? 2 * frequency : frequency;
            if (port.writes()) {
                variable.writes++;
                if (!ignored.get(port.register)) {
                    visitWrite(node, i);
                }
            }
            if (node.kind() == Node.Kind.PERFORM) {
                variable.allowed = variable.allowed.intersect(port.allowed);
                variable.needsRegister |= port.needsRegister;
                variable.isOperand = true;
                variable.high = node.startsPair(i) ? ports.get(i + 1).register : variable.high;
            }
        }
        switch (node.kind()) {
            case MOVE -> visitMove(ports, frequency);
            case PERFORM -> visitOperation(((MachineInstruction.Perform) body.origin(block, node)).clobbers());
            case CALL -> visitCall(body.callee(block, node), ports, frequency);
            case ENTRY, RETURN -> {}
        }
        live.addRead(node);
    }

    private void visitWrite(Node node, int index) {
        List<Port> ports = node.ports();
        Port port = ports.get(index);
        boolean isMove = node.kind() == Node.Kind.MOVE;
        int source = isMove ? ports.get(index + 1).register : Port.CONSTANT;
        for (int i = 0; i < live.size(); i++) {
            if (live.get(i) != source) {
                separate(port.register, live.get(i));
            }
        }
        for (int i = 0; i < ports.size(); i++) {
            Port other = ports.get(i);
            boolean isSameValue =
                    isMove && other.writes() && source != Port.CONSTANT && ports.get(i + 1).register == source;
            if (other.writes() ? i < index && !isSameValue : port.role == MachineOperand.Role.EARLY_WRITE) {
                separate(port.register, other.register);
            }
        }
    }

    private void visitMove(List<Port> ports, double frequency) {
        for (int i = 0; i < ports.size(); i += 2) {
            int target = ports.get(i).register;
            Port source = ports.get(i + 1);
            if (source.isConstant()) {
                variables[target].constant = source.constant;
                variables[target].constantLoads += source.constant.equals(Immediate.ZERO) ? 0 : frequency;
            } else if (source.register != target) {
                boolean isTemporary = body.temporaries.get(target) || body.temporaries.get(source.register);
                link(new Link(target, source.register, false, isTemporary ? TEMPORARY_MOVE * frequency : frequency));
            }
        }
    }

    private void visitOperation(RegisterSet clobbers) {
        boolean clobbersAny = !clobbers.isEmpty();
        for (int i = 0; i < live.size(); i++) {
            Variable variable = variables[live.get(i)];
            variable.span++;
            if (clobbersAny) {
                variable.allowed = variable.allowed.without(clobbers);
            }
        }
    }

    private void visitCall(MachineFunction callee, List<Port> ports, double frequency) {
        Convention convention = conventions.get(callee);
        Variable.Crossing crossing = convention == null
                ? new Variable.Crossing(lostInCycles, 0, true, frequency)
                : new Variable.Crossing(convention.clobbers(), convention.staticSlots(), false, frequency);
        for (int i = 0; i < live.size(); i++) {
            variables[live.get(i)].crossings.add(crossing);
            variables[live.get(i)].span++;
        }
        if (convention != null) {
            calleeClobbers = calleeClobbers.union(convention.clobbers());
        }
        for (Port port : ports) {
            if (port.isConstant()) {
                continue;
            }
            if (convention != null) {
                hint(port, convention, frequency);
            } else if (callee.equals(body.function)) {
                linkToOwnConvention(port, frequency);
            }
        }
    }

    private void hint(Port port, Convention convention, double frequency) {
        List<Location> results = convention.results();
        Location location = port.writes()
                ? (results.isEmpty() ? null : results.get(port.position))
                : convention.parameters().get(port.position);
        if (location instanceof Location.Register register) {
            variables[port.register].hints.add(new Variable.Hint(register.number(), frequency));
        }
    }

    private void linkToOwnConvention(Port port, double frequency) {
        if (port.writes()) {
            if (body.results.size() > 0) {
                link(new Link(port.register, body.results.get(port.position), false, frequency));
            }
            return;
        }
        for (Port parameter : body.entry.ports()) {
            if (parameter.position == port.position) {
                link(new Link(port.register, parameter.register, false, frequency));
            }
        }
    }

    private void link(Link link) {
        links.add(link);
        variables[link.first()].links.add(link);
        variables[link.second()].links.add(link);
    }

    private void separate(int first, int second) {
        if (first != second) {
            variables[first].neighbours.addOnce(second);
            variables[second].neighbours.addOnce(first);
        }
    }
}
