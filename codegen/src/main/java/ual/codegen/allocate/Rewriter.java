package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.RegisterSet;
import ual.ir.Place;

/** Turns a function's nodes into steps, once it and all its callees have their conventions. */
final class Rewriter {
    /** A step, and the index in its block of the instruction that it serves. */
    record Traced(int origin, Step step) {}

    private final Assignment assignment;
    private final Body body;
    private final Map<MachineFunction, Convention> conventions;
    private final RegisterSet all;
    private final RegisterSet owned;
    private final BitSet returning;
    private final LiveSet live;

    /** Takes the registers that the function may change on its way to a return. */
    Rewriter(Assignment assignment, Map<MachineFunction, Convention> conventions, RegisterSet all, RegisterSet owned) {
        this.assignment = assignment;
        this.conventions = conventions;
        this.all = all;
        this.owned = owned.intersect(all);
        body = assignment.body;
        returning = body.returningBlocks();
        live = new LiveSet(body.registerCount, new BitSet());
    }

    List<Traced> rewrite(int block) {
        List<Traced> steps = new ArrayList<>();
        live.reset(assignment.liveOut[block]);
        List<Node> nodes = body.blocks.get(block);
        for (int i = nodes.size() - 1; i >= 0; i--) {
            Node node = nodes.get(i);
            live.removeWritten(node);
            List<Step> own = stepsOf(block, node);
            for (int j = own.size() - 1; j >= 0; j--) {
                steps.add(new Traced(node.origin(), own.get(j)));
            }
            live.addRead(node);
        }
        Collections.reverse(steps);
        return steps;
    }

    private List<Step> stepsOf(int block, Node node) {
        Place place =
                node.origin() < 0 ? Place.NOWHERE : body.origin(block, node).place();
        List<Port> ports = node.ports();
        List<Step> steps = new ArrayList<>(1);
        switch (node.kind()) {
            case ENTRY -> {}
            case RETURN -> steps.add(new Step.Return(place));
            case CALL -> addCall(block, node, place, steps);
            case MOVE -> {
                List<Copy> copies = new ArrayList<>(ports.size() / 2);
                for (int i = 0; i < ports.size(); i += 2) {
                    copies.add(new Copy(assignment.locationOf(ports.get(i)), assignment.locationOf(ports.get(i + 1))));
                }
                addTransfer(block, copies, place, steps);
            }
            case PERFORM -> {
                List<Location> operands = new ArrayList<>(ports.size());
                for (Port port : ports) {
                    if (port.position == operands.size()) {
                        operands.add(assignment.locationOf(port));
                    }
                }
                steps.add(new Step.Perform(
                        ((MachineInstruction.Perform) body.origin(block, node)).operation(), operands, place));
            }
        }
        return steps;
    }

    private void addCall(int block, Node node, Place place, List<Step> steps) {
        MachineFunction callee = body.callee(block, node);
        Convention convention = Objects.requireNonNull(conventions.get(callee));
        List<Copy> arguments = new ArrayList<>();
        List<Copy> results = new ArrayList<>();
        for (Port port : node.ports()) {
            Location parameter = convention.parameters().get(port.position);
            if (port.writes() && !convention.results().isEmpty()) {
                results.add(new Copy(
                        assignment.locationOf(port), convention.results().get(port.position)));
            } else if (!port.writes() && parameter != null) {
                arguments.add(new Copy(parameter, assignment.locationOf(port)));
            }
        }
        List<Location> saved = endangered(convention);
        if (!saved.isEmpty()) {
            steps.add(new Step.Save(saved, place));
        }
        addTransfer(block, arguments, place, steps);
        steps.add(new Step.Call(callee, place));
        addTransfer(block, results, place, steps);
        if (!saved.isEmpty()) {
            steps.add(new Step.Restore(saved, place));
        }
    }

    private List<Location> endangered(Convention callee) {
        List<Location> locations = new ArrayList<>();
        for (int register : liveRegisters().intersect(callee.clobbers()).toList()) {
            locations.add(new Location.Register(register));
        }
        Set<Integer> slots = new TreeSet<>();
        for (int i = 0; i < live.size(); i++) {
            if (assignment.locationOf(live.get(i)) instanceof Location.StaticSlot slot
                    && slot.index() < callee.staticSlots()) {
                slots.add(slot.index());
            }
        }
        slots.forEach(index -> locations.add(new Location.StaticSlot(index)));
        return locations;
    }

    private void addTransfer(int block, List<Copy> copies, Place place, List<Step> steps) {
        List<Copy> needed = new ArrayList<>();
        RegisterSet busy = RegisterSet.NONE;
        for (Copy copy : copies) {
            busy = with(with(busy, copy.to()), copy.from());
            if (!copy.to().equals(copy.from()) && !(copy.to() instanceof Immediate) && !needed.contains(copy)) {
                needed.add(copy);
            }
        }
        if (!needed.isEmpty()) {
            RegisterSet free =
                    (returning.get(block) ? owned : all).without(busy).without(liveRegisters());
            steps.add(new Step.Transfer(needed, free, place));
        }
    }

    private RegisterSet liveRegisters() {
        RegisterSet registers = RegisterSet.NONE;
        for (int i = 0; i < live.size(); i++) {
            registers = with(registers, assignment.locationOf(live.get(i)));
        }
        return registers;
    }

    static RegisterSet with(RegisterSet registers, Location location) {
        return location instanceof Location.Register register ? registers.with(register.number()) : registers;
    }
}
