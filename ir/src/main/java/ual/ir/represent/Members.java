package ual.ir.represent;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import ual.ir.Kind;
import ual.ir.Machine;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.infer.Fact;

/**
 * What each object of a family holds: fields, a row of elements, and references to vectors, which grow.
 *
 * @param length how many elements there are; a stack has as many as it can ever need
 * @param denseKeys a table's integer keys that are its first elements
 * @param names a table's string keys that are its other elements, in order
 * @param isPacked whether a table's integer keys always run from 1 to its length
 * @param slots the field that each key of a record is kept in; keys that no one object has together may share one
 */
record Members(
        SortedMap<String, Fact> fields,
        Fact elements,
        Range length,
        SortedMap<String, Vector> vectors,
        Range denseKeys,
        List<String> names,
        boolean isPacked,
        Map<String, String> slots) {

    static final String DEPTH = "depth";
    static final String LIMIT = "limit";
    static final String CAPACITY = "capacity";
    static final String ITEMS = "items";
    static final String KNOWN_LENGTH = "length";
    static final String ROW = "row";
    static final String BY_INTEGER = "integers";
    static final String BY_STRING = "strings";

    /** A stack's items, which have no keys, or a table's entries. The values of entries include nil only in a window. */
    record Vector(Fact keys, Fact values) {}

    /** The field for a table's key, apart from those that the runtime keeps for itself. */
    static String fieldOf(String key) {
        return "." + key;
    }

    static String captureOf(int index) {
        return "capture" + index;
    }

    /** The most that a slot for these values takes, without padding. */
    static int bytesOf(Fact fact, Machine machine) {
        Packing packing = Packing.of(fact);
        Range integers = storedRange(fact);
        return (packing.hasTag() && !isShifted(fact) ? 1 : 0)
                + (integers.isConstant() ? 0 : Type.holding(integers).bytes())
                + (packing.hasReference() ? machine.pointerBytes() : 0);
    }

    /** Whether these are integers, 0 among them, or nil, and fit as many bytes if the least is stored as 1 and nil as 0. */
    static boolean isShifted(Fact fact) {
        Range range = fact.range();
        long count = (long) range.max() - range.min() + 1;
        return fact.mayBeNil()
                && fact.sites().isEmpty()
                && range.contains(0)
                && count > 1
                && count < Integer.MAX_VALUE
                && Type.holding(new Range(0, (int) count)).bytes()
                        <= Type.holding(range).bytes();
    }

    /** The range of the integer part in memory, which is 0 in a value of another kind. */
    static Range storedRange(Fact fact) {
        if (isShifted(fact)) {
            return new Range(0, fact.range().max() - fact.range().min() + 1);
        }
        return fact.isInteger() ? fact.range() : fact.range().union(Range.of(0));
    }

    int denseCount() {
        return denseKeys.isEmpty() ? 0 : denseKeys.max() - denseKeys.min() + 1;
    }

    /** About the most that an object with so many elements takes. */
    long bytes(int count, Machine machine) {
        long bytes = ((long) count * bytesOf(elements, machine)) + ((long) vectors.size() * machine.pointerBytes());
        for (Fact field : fields.values()) {
            bytes += bytesOf(field, machine);
        }
        return bytes + (length.isConstant() ? 0 : 2);
    }

    /** The facts of the fields and of the elements. */
    List<Fact> contents() {
        List<Fact> contents = new ArrayList<>(fields.values());
        contents.add(elements);
        return contents;
    }

    boolean holdsOnlyStrings() {
        return vectors.isEmpty()
                && contents().stream()
                        .allMatch(fact -> fact.sites().stream().allMatch(site -> site.kind() == Kind.STRING));
    }
}
