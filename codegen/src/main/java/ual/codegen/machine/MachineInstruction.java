package ual.codegen.machine;

import java.util.List;
import ual.ir.Place;

/** One step of a block before allocation. */
public sealed interface MachineInstruction {
    Place place();

    /**
     * An operation of the back end's. One that branches is the last of its block and writes no operand.
     *
     * @param clobbers the registers that it destroys, after reading its operands
     */
    record Perform(Operation operation, List<MachineOperand> operands, RegisterSet clobbers, Place place)
            implements MachineInstruction {}

    /** Reads all the sources, then writes all the targets, which are distinct. */
    record Move(List<Virtual> targets, List<Source> sources, Place place) implements MachineInstruction {}

    /** One argument for each of the callee's parameters, and one register for each of its results. */
    record Call(MachineFunction callee, List<Source> arguments, List<Virtual> results, Place place)
            implements MachineInstruction {}

    /** The last of its block. */
    record Return(List<Source> results, Place place) implements MachineInstruction {}
}
