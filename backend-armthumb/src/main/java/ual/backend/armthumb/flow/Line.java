package ual.backend.armthumb.flow;

import ual.backend.armthumb.instruction.Operation;
import ual.ir.Place;

/** An operation, and where in the source it came from. */
public record Line(Operation operation, Place place) {
    Line with(Operation other) {
        return new Line(other, place);
    }
}
