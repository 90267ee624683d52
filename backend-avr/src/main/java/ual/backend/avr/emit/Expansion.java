package ual.backend.avr.emit;

import ual.codegen.allocate.Step;

/** What turns an operation into instructions, once its operands have registers. */
@FunctionalInterface
public interface Expansion {
    void expand(Step.Perform step, Assembly out);
}
