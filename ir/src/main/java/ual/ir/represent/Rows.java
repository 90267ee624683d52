package ual.ir.represent;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Range;
import ual.ir.Value;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Finds the arrays that one loop fills with new objects and nothing changes again, such as a grid or a list of records.
 * If the objects come from a static pool, element i can be the pool's object i. The array then needs no memory, and
 * reading it is arithmetic, as with an array of arrays or of structures in C.
 */
final class Rows {
    private final Map<Family, Site> makers = new HashMap<>();
    private final Map<Site, Value> counters = new HashMap<>();

    Rows(Placement placement, Facts facts, Machine machine) {
        for (Family family : placement.families.all()) {
            if (family.kind != Kind.ARRAY || family.sites.size() != 1 || family.stores.size() != 1) {
                continue;
            }
            Site array = family.sites.get(0);
            Instruction store = family.stores.get(0);
            Fact elements = array.elements();
            if (array.allocation() == null
                    || array.allocation().op() != Op.BLANK_ARRAY
                    || elements.sites().size() != 1
                    || elements.kinds().count() != 1) {
                continue;
            }
            Site row = elements.sites().get(0);
            Instruction allocation = row.allocation();
            if (allocation != null
                    && store.operand(2).equals(allocation.result())
                    && store.operand(1) instanceof Value counter
                    && placement.frequencies.differsEachTime(counter, allocation)
                    && placement.copies(row) > 1
                    && new Range(0, placement.copies(row) - 1).contains(facts.range(counter))
                    && (machine.hasMultiplier()
                            || placement.mode(placement.families.of(row)) == Placement.Mode.POOLED)) {
                makers.put(family, row);
                counters.put(row, counter);
            }
        }
    }

    /** The site whose pool stands for this array's elements, if any. */
    @Nullable
    Site makerOf(Family array) {
        return makers.get(array);
    }

    /** The value that says which of its pool the site's next object is, if any. */
    @Nullable
    Value counterOf(Site site) {
        return counters.get(site);
    }
}
