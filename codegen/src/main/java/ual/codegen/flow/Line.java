package ual.codegen.flow;

import ual.codegen.assembly.Item;
import ual.ir.Place;

/** An item and the source line that it serves. */
public record Line(Item item, Place place) {
    public Line with(Item other) {
        return new Line(other, place);
    }
}
