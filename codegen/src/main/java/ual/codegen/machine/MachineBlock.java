package ual.codegen.machine;

import java.util.ArrayList;
import java.util.List;
import ual.ir.Place;

/** Straight code. The back end ends it with its own jump or branch operation, and lists where that may go. */
public final class MachineBlock {
    private final double frequency;
    private final List<MachineInstruction> instructions = new ArrayList<>();
    private final List<MachineBlock> successors = new ArrayList<>(2);

    public MachineBlock(double frequency) {
        this.frequency = frequency;
    }

    /** The weight of its instructions; the entry's is 1. */
    public double frequency() {
        return frequency;
    }

    public List<MachineInstruction> instructions() {
        return instructions;
    }

    public List<MachineBlock> successors() {
        return successors;
    }

    public void perform(Operation operation, Place place, MachineOperand... operands) {
        instructions.add(new MachineInstruction.Perform(operation, List.of(operands), RegisterSet.NONE, place));
    }

    public void move(Virtual target, Source source, Place place) {
        instructions.add(new MachineInstruction.Move(List.of(target), List.of(source), place));
    }
}
