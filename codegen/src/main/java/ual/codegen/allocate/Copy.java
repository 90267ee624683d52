package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Location;

/** A copy to a register or slot from another, or of a constant. */
public record Copy(Location to, Location from) {
    /**
     * Orders simultaneous copies so that they can be made one by one, with those of constants last.
     *
     * @param scratch holds one value while a cycle is turned; it must survive the other copies
     */
    public static List<Copy> inSequence(List<Copy> copies, Location scratch) {
        if (copies.size() == 1) {
            return copies;
        }
        Map<Location, Integer> readers = new HashMap<>();
        Map<Location, Location> pending = new LinkedHashMap<>();
        List<Copy> constants = new ArrayList<>();
        for (Copy copy : copies) {
            if (copy.from instanceof Immediate) {
                constants.add(copy);
            } else {
                readers.merge(copy.from, 1, Integer::sum);
                pending.put(copy.to, copy.from);
            }
        }
        List<Copy> sequence = new ArrayList<>();
        for (Copy copy : copies) {
            Location to = copy.to;
            while (pending.containsKey(to) && readers.getOrDefault(to, 0) == 0) {
                Location from = Objects.requireNonNull(pending.remove(to));
                sequence.add(new Copy(to, from));
                readers.merge(from, -1, Integer::sum);
                to = from;
            }
        }
        while (!pending.isEmpty()) {
            Location first = pending.keySet().iterator().next();
            sequence.add(new Copy(scratch, first));
            for (Location to = first; pending.containsKey(to); ) {
                Location from = Objects.requireNonNull(pending.remove(to));
                sequence.add(new Copy(to, from.equals(first) ? scratch : from));
                to = from;
            }
        }
        sequence.addAll(constants);
        return sequence;
    }
}
