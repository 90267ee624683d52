package ual.ir.represent;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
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
    /** An index that is a loop's counter plus a constant. */
    record Index(Value counter, int offset) {}

    private final Facts facts;
    private final Map<Family, Site> makers = new HashMap<>();
    private final Map<Site, Index> indexes = new HashMap<>();

    Rows(Families families, Frequencies frequencies, Facts facts) {
        this.facts = facts;
        for (Family family : families.all()) {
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
            Index index = indexOf(store.operand(1));
            if (allocation != null
                    && row.kind() != Kind.STRING
                    && store.operand(2).equals(allocation.result())
                    && index != null
                    && frequencies.differsEachTime(index.counter(), allocation)) {
                makers.put(family, row);
                indexes.put(row, index);
            }
        }
    }

    private static @Nullable Index indexOf(Operand key) {
        if (!(key instanceof Value value)) {
            return null;
        }
        Instruction sum = value.definition();
        return sum != null
                        && sum.op() == Op.ADD
                        && sum.operand(0) instanceof Value counter
                        && sum.operand(1) instanceof Constant.Int offset
                ? new Index(counter, offset.value())
                : new Index(value, 0);
    }

    /** Whether the site fills an array of known length, so that it is known how many of its objects are alive together. */
    boolean fillsKnownArray(Site site) {
        return makers.entrySet().stream()
                .anyMatch(entry ->
                        entry.getValue().equals(site) && entry.getKey().length().isConstant());
    }

    /** Forgets the arrays whose objects have no pool, or whose elements are quicker to read than to compute. */
    void settle(Placement placement, Machine machine) {
        indexes.entrySet().removeIf(entry -> {
            Site row = entry.getKey();
            int first = -entry.getValue().offset();
            return placement.copies(row) <= 1
                    || !Range.between(first, first + (placement.copies(row) - 1L))
                            .contains(facts.range(entry.getValue().counter()))
                    || !(machine.hasMultiplier()
                            || placement.mode(placement.families.of(row)) == Placement.Mode.POOLED);
        });
        makers.values().retainAll(indexes.keySet());
    }

    /** The site whose pool stands for this array's elements, if any. */
    @Nullable
    Site makerOf(Family array) {
        return makers.get(array);
    }

    /** What says which of its pool the site's next object is, if anything. */
    @Nullable
    Index indexOf(Site site) {
        return indexes.get(site);
    }
}
