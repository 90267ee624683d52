package ual.backend.avr.emit;

import ual.codegen.allocate.Step;

/** What turns an operation into instructions, once its operands have registers. */
@FunctionalInterface
public interface Expansion {
    void expand(Step.Perform step, Routine out);

    /** The most bytes that the instructions have on the stack. */
    default int stackBytes() {
        return 0;
    }
}
