package ual.ir.represent;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import ual.ir.Kinds;
import ual.ir.Machine;
import ual.ir.Type;
import ual.ir.infer.Fact;

/** Lays over one another the fields of a family's records that are alike, and that no one site's records are asked for together. */
final class SharedFields {
    /** What decides how values are stored. */
    private record Sort(Kinds kinds, boolean hasTag, Type type, int bytes) {}

    private final SortedMap<String, Fact> fields = new TreeMap<>();
    private final Map<String, String> slots = new HashMap<>();

    SharedFields(Family family, SortedMap<String, Fact> named, Machine machine) {
        Map<String, BitSet> owners = new HashMap<>();
        for (int i = 0; i < family.sites.size(); i++) {
            for (String name : family.sites.get(i).fields().keySet()) {
                owners.computeIfAbsent(name, key -> new BitSet()).set(i);
            }
        }
        Map<Sort, List<String>> bySort = new HashMap<>();
        named.forEach((name, fact) -> {
            Sort sort = sortOf(fact, machine);
            BitSet own = Objects.requireNonNull(owners.get(name));
            List<String> alike = bySort.computeIfAbsent(sort, key -> new ArrayList<>());
            String host = alike.stream()
                    .filter(other -> !own.intersects(Objects.requireNonNull(owners.get(other)))
                            && sortOf(fact.union(Objects.requireNonNull(fields.get(Members.fieldOf(other)))), machine)
                                    .equals(sort))
                    .findFirst()
                    .orElse(name);
            if (host.equals(name)) {
                alike.add(name);
            }
            Objects.requireNonNull(owners.get(host)).or(own);
            fields.merge(Members.fieldOf(host), fact, Fact::union);
            slots.put(name, Members.fieldOf(host));
        });
    }

    private static Sort sortOf(Fact fact, Machine machine) {
        return new Sort(
                fact.kinds(),
                Packing.of(fact).hasTag(),
                Type.holding(Members.storedRange(fact)),
                Members.bytesOf(fact, machine));
    }

    SortedMap<String, Fact> fields() {
        return fields;
    }

    /** The field for each key. */
    Map<String, String> slots() {
        return slots;
    }
}
