package ual.ir.represent;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Kinds;
import ual.ir.Machine;
import ual.ir.Range;
import ual.ir.infer.Fact;
import ual.ir.infer.Site;

/** Plans the {@link Members} of each family. Room set aside is quicker than a vector, so it wins unless it is large. */
final class MemberPlanner {
    /** So much room is worth setting aside in every object, however many there are. */
    private static final int SMALL_BYTES = 32;

    /** A record above this size is given up if its sites use little of it. */
    private static final int LARGE_RECORD_BYTES = 48;

    /** Clearing more than this for each new table would cost more than a vector does. */
    private static final int MOST_BYTES_CLEARED = 512;

    /** The bound of a list may be far above what it ever holds, so it gets only a small share. */
    private static final int LISTS_IN_RAM = 16;

    private static final int FEW_KEYS = 256;
    private static final int MOST_WINDOWS = 16;

    private static final Range NO_ELEMENTS = Range.of(0);

    private final Machine machine;
    private final boolean isFrugal;
    private final boolean isForSpeed;

    /** A handler may push on a stack that has a limit, or set a record's field, so neither may then allocate. */
    private final boolean hasHandlers;

    private final Frequencies frequencies;
    private final Lifetimes lifetimes;
    private final ListKeys listKeys;
    private final Map<Family, Members> drawn = new HashMap<>();

    MemberPlanner(Output output, Frequencies frequencies, Lifetimes lifetimes, ListKeys listKeys) {
        this.listKeys = listKeys;
        this.machine = output.machine;
        this.isFrugal = output.options.isFrugal();
        this.isForSpeed = output.options.goal() == Goal.SPEED && !isFrugal;
        this.hasHandlers = !output.program.handlers().isEmpty();
        this.frequencies = frequencies;
        this.lifetimes = lifetimes;
    }

    Members of(Family family) {
        return drawn.computeIfAbsent(family, this::draw);
    }

    private Members draw(Family family) {
        return switch (family.kind) {
            case TABLE -> table(family);
            case STACK -> stack(family);
            case FUNCTION -> closure(family);
            default -> {
                Range length = family.length();
                yield plain(new TreeMap<>(), family.union(Site::elements), length.isEmpty() ? NO_ELEMENTS : length);
            }
        };
    }

    private static Members plain(SortedMap<String, Fact> fields, Fact elements, Range length) {
        return new Members(fields, elements, length, new TreeMap<>(), Range.NONE, List.of(), false, Map.of());
    }

    private static Members closure(Family family) {
        SortedMap<String, Fact> fields = new TreeMap<>();
        for (Site site : family.sites) {
            List<Fact> captures = site.captures();
            for (int i = 0; i < captures.size(); i++) {
                fields.merge(Members.captureOf(i), captures.get(i), Fact::union);
            }
        }
        return plain(fields, Fact.NONE, NO_ELEMENTS);
    }

    /** The most objects of the family that can be alive at once. */
    long population(Family family) {
        long count = 0;
        for (Site site : family.sites) {
            count += lifetimes.isAliveAt(site, site) ? frequencies.of(site) : 1;
        }
        return count;
    }

    private boolean isWorthSettingAside(Family family, long bytes) {
        return bytes <= SMALL_BYTES
                || (!isFrugal && bytes <= machine.ramBytes() && bytes * population(family) <= machine.ramBytes() / 4);
    }

    private Members stack(Family family) {
        Fact items = family.union(Site::elements);
        Range limit = family.union(site -> Fact.of(site.limit())).range();
        long pushes = 0;
        for (Instruction push : family.stores) {
            pushes += frequencies.of(push);
        }
        int deepest = (int)
                Math.min(Math.min(pushes, machine.ramBytes()), family.length().max());
        int itemBytes = Members.bytesOf(items, machine);
        SortedMap<String, Fact> fields = new TreeMap<>();
        fields.put(Members.LIMIT, Fact.of(limit));
        if ((hasHandlers && limit.min() >= 0 && deepest < machine.ramBytes())
                || isWorthSettingAside(family, (long) deepest * itemBytes)) {
            fields.put(Members.DEPTH, Fact.of(new Range(0, deepest)));
            return plain(fields, items, Range.of(deepest));
        }
        Range depths = new Range(0, machine.ramBytes());
        fields.put(Members.DEPTH, Fact.of(depths));
        fields.put(Members.CAPACITY, Fact.of(depths));
        Members members = plain(fields, Fact.NONE, NO_ELEMENTS);
        members.vectors().put(Members.ITEMS, new Members.Vector(Fact.NONE, items));
        return members;
    }

    private Members table(Family family) {
        boolean isDictionary = family.hasComputedNames || family.isIterated;
        Fact keys = family.union(Site::keys);
        Fact byString = family.union(Site::otherFields);
        SortedMap<String, Fact> named = namedFields(family, isDictionary);
        SharedFields shared = new SharedFields(family, isDictionary ? new TreeMap<>() : named, machine);
        Map<String, String> slots = Map.of();
        SortedMap<String, Fact> fields = new TreeMap<>();
        SortedMap<String, Members.Vector> vectors = new TreeMap<>();
        Fact anyNamed = Fact.unionOf(List.copyOf(named.values()));
        Fact cells = Fact.NONE;
        List<String> names = List.of();
        if (isSparse(
                family,
                isDictionary ? named : shared.fields(),
                isDictionary ? anyNamed.union(byString).union(Fact.NIL) : Fact.NONE)) {
            byString = byString.union(anyNamed);
        } else if (!isDictionary) {
            fields.putAll(shared.fields());
            slots = shared.slots();
        } else if (!named.isEmpty()) {
            names = List.copyOf(named.keySet());
            cells = anyNamed.union(byString).union(Fact.NIL);
        }
        if (holdsSomething(byString)) {
            vectors.put(Members.BY_STRING, new Members.Vector(keys.only(Kinds.STRING), byString.withoutNil()));
        }
        Members byName = new Members(fields, cells, Range.of(names.size()), vectors, Range.NONE, names, false, slots);
        return holdsSomething(family.union(Site::elements)) && !keys.range().isEmpty()
                ? withIntegerKeys(family, byName, keys.range())
                : byName;
    }

    /** A row has a place for each key. It is part of the table if it is small, and else a vector if it cannot be sparse. */
    private Members withIntegerKeys(Family family, Members byName, Range keys) {
        SortedMap<String, Fact> fields = byName.fields();
        boolean isPacked = listKeys.arePacked(family);
        Fact values = family.union(Site::elements).withoutNil();
        Fact items = isPacked ? values : values.union(Fact.NIL);
        boolean canGrowInRow = isPacked || (keys.min() >= 0 && isNilFree(values) && listKeys.followLengths(family));
        Range places = isPacked ? Range.between(1, keys.max()) : keys;
        Fact cells = byName.elements().union(items);
        boolean isInside = !places.isEmpty() && isDense(family, places, Members.bytesOf(cells, machine));
        if ((isInside && (isPacked || (family.isMeasured && places.contains(1)))) || (!isInside && canGrowInRow)) {
            fields.put(Members.KNOWN_LENGTH, Fact.of(family.length()));
        }
        if (isInside) {
            return new Members(
                    fields,
                    cells,
                    Range.of(byName.names().size() + places.max() - places.min() + 1),
                    byName.vectors(),
                    places,
                    byName.names(),
                    isPacked,
                    byName.slots());
        }
        if (canGrowInRow) {
            fields.put(Members.CAPACITY, Fact.of(new Range(0, machine.ramBytes())));
            byName.vectors()
                    .put(
                            Members.ROW,
                            new Members.Vector(
                                    Fact.of(new Range(isPacked ? 1 : Math.min(keys.min(), 1), Math.max(keys.max(), 1))),
                                    items));
        } else {
            byName.vectors()
                    .put(
                            Members.BY_INTEGER,
                            new Members.Vector(
                                    Fact.of(keys), isWindowed(family, keys, values) ? values.union(Fact.NIL) : values));
        }
        return new Members(
                fields,
                byName.elements(),
                byName.length(),
                byName.vectors(),
                Range.NONE,
                byName.names(),
                isPacked,
                byName.slots());
    }

    private static boolean holdsSomething(Fact values) {
        return !values.range().isEmpty() || !values.sites().isEmpty();
    }

    /** The constant keys under which something is stored that may be read. */
    private static SortedMap<String, Fact> namedFields(Family family, boolean isDictionary) {
        SortedMap<String, Fact> named = new TreeMap<>();
        for (Site site : family.sites) {
            site.fields().forEach((name, fact) -> named.merge(name, fact, Fact::union));
        }
        named.entrySet()
                .removeIf(field -> !holdsSomething(field.getValue())
                        || !(isDictionary || family.namesRead.contains(field.getKey())));
        return named;
    }

    /** Whether many objects would each leave most of a large record empty. The fields share {@code cell} if given. */
    private boolean isSparse(Family family, SortedMap<String, Fact> named, Fact cell) {
        long bytes = 0;
        for (Fact field : named.values()) {
            bytes += Members.bytesOf(cell.isEmpty() ? field : cell, machine);
        }
        if (hasHandlers || bytes <= LARGE_RECORD_BYTES || isWorthSettingAside(family, bytes)) {
            return false;
        }
        long filled = 0;
        for (Site site : family.sites) {
            filled += (Objects.requireNonNull(site.allocation()).operands().size() / 2) + 1;
        }
        return filled * 4 < (long) named.size() * family.sites.size();
    }

    private boolean isDense(Family family, Range keys, int cellBytes) {
        long bytes = ((long) keys.max() - keys.min() + 1) * Math.max(cellBytes, 1);
        if (listKeys.areAppended(family)
                && bytes > SMALL_BYTES
                && bytes * population(family) > machine.ramBytes() / LISTS_IN_RAM) {
            return false;
        }
        boolean isMadeOnce = family.sites.stream().allMatch(site -> frequencies.of(site) <= 1);
        return isWorthSettingAside(family, bytes) && (isMadeOnce || bytes <= MOST_BYTES_CLEARED);
    }

    /** A window is for speed, and only for a few tables, whose consecutive keys would cost little or nothing more. */
    private boolean isWindowed(Family family, Range keys, Fact values) {
        return isForSpeed
                && !family.isMeasured
                && population(family) <= MOST_WINDOWS
                && (isNilFree(values) || (long) keys.max() - keys.min() < FEW_KEYS);
    }

    private boolean isNilFree(Fact values) {
        return Members.bytesOf(values.union(Fact.NIL), machine) == Math.max(Members.bytesOf(values, machine), 1);
    }
}
