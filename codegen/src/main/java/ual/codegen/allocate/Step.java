package ual.codegen.allocate;

import java.util.List;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.Operation;
import ual.codegen.machine.RegisterSet;
import ual.ir.Place;

/** One step of a block after allocation. */
public sealed interface Step {
    Place place();

    /** An operation, with a location for each operand; for a pair, that of its low half. */
    record Perform(Operation operation, List<Location> operands, Place place) implements Step {
        /** The number of an operand that is in a register. */
        public int register(int operand) {
            return ((Location.Register) operands.get(operand)).number();
        }
    }

    /**
     * Copies that happen all at once; {@link Copy#inSequence} orders them. None is from a place to itself.
     *
     * @param free registers that hold nothing before or after, and that the back end may use for these copies
     */
    record Transfer(List<Copy> copies, RegisterSet free, Place place) implements Step {}

    /** Pushes registers, in ascending order, and then static slots. A {@link Restore} follows after the next call. */
    record Save(List<Location> locations, Place place) implements Step {}

    /** Pops what was saved; the list is the same as the {@link Save}'s. */
    record Restore(List<Location> locations, Place place) implements Step {}

    /** The bare call: transfers before and after it pass the arguments and results. */
    record Call(MachineFunction callee, Place place) implements Step {}

    /** The bare return. */
    record Return(Place place) implements Step {}
}
