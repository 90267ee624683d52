package ual.codegen.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.ir.Place;

/** An item and the source line that it serves. */
public record Line(Item item, Place place) {
    public Line with(Item other) {
        return new Line(other, place);
    }

    /** Puts more lines before those at some positions, and leaves others out. */
    public static List<Line> splice(List<Line> lines, Map<Integer, List<Line>> before, BitSet dropped) {
        List<Line> out = new ArrayList<>(lines.size());
        for (int i = 0; i <= lines.size(); i++) {
            out.addAll(before.getOrDefault(i, List.of()));
            if (i < lines.size() && !dropped.get(i)) {
                out.add(lines.get(i));
            }
        }
        return out;
    }

    /** The items, with a mark wherever the source line changes. */
    public static List<Item> items(List<Line> lines) {
        List<Item> items = new ArrayList<>();
        Place place = Place.NOWHERE;
        for (Line line : lines) {
            if (!(line.item() instanceof Label) && !line.place().equals(place)) {
                place = line.place();
                items.add(new Directive.SourceLine(place));
            }
            items.add(line.item());
        }
        return items;
    }
}
