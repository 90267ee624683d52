package ual.backend.avr.emit;

import ual.codegen.assembly.Item;
import ual.ir.Place;

/** An item and the source line that it serves. */
record Line(Item item, Place place) {
    Line with(Item other) {
        return new Line(other, place);
    }
}
