package ual.ir.represent;

import ual.ir.Kind;
import ual.ir.Operand;
import ual.ir.infer.Fact;

/**
 * An operand of a dynamic instruction.
 *
 * @param fact what holds at the instruction
 * @param origin what holds wherever the operand is defined, and so wherever a load through it may be moved
 */
record Argument(Operand source, Parts parts, Fact fact, Fact origin) {
    Operand integer() {
        return parts.integer();
    }

    Operand reference() {
        return parts.reference();
    }

    boolean mayBe(Kind kind) {
        return parts.kinds().has(kind);
    }
}
