package ual.codegen.allocate;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import ual.codegen.machine.Immediate;

/** Which locations and virtual registers are known to hold the same value. Each value has a number. */
final class Holdings {
    private final Map<Object, Integer> values = new LinkedHashMap<>();
    private final Map<Immediate, Integer> constants;
    private int nextValue;

    /** Constants have negative numbers, from a table that all the holdings of a function share. */
    Holdings(Map<Immediate, Integer> constants) {
        this.constants = constants;
    }

    /** The value in a location or a source. An unknown one equals no other. */
    int valueOf(Object holder) {
        if (holder instanceof Immediate constant) {
            return constants.computeIfAbsent(constant, unused -> -1 - constants.size());
        }
        return values.computeIfAbsent(holder, unused -> newValue());
    }

    int newValue() {
        return nextValue++;
    }

    void set(Object holder, int value) {
        values.put(holder, value);
    }

    void forget(Predicate<Object> isLost) {
        values.keySet().removeIf(isLost);
    }

    /** What holds in both. */
    Holdings meet(Holdings other) {
        Holdings both = new Holdings(constants);
        Map<List<Integer>, Integer> numbers = new HashMap<>();
        values.forEach((holder, value) -> {
            Integer theirs = other.values.get(holder);
            if (theirs != null) {
                boolean isConstant = value < 0 && value.equals(theirs);
                both.set(
                        holder,
                        isConstant
                                ? value
                                : numbers.computeIfAbsent(List.of(value, theirs), unused -> both.newValue()));
            }
        });
        return both;
    }

    /** Whether the two say the same, given that each came of a {@link #meet}, which numbers values in order. */
    boolean saysTheSameAs(Holdings other) {
        return values.equals(other.values);
    }
}
