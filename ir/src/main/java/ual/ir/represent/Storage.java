package ual.ir.represent;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.infer.Fact;
import ual.ir.infer.Site;

/** What has been chosen for a program's values and objects, for those who would explain it. */
public final class Storage {
    /** Where the objects of one site are. */
    public enum Where {
        ROM,
        /** A function that is nothing but its code. */
        NOWHERE,
        /** Its parts are variables of the function that makes it. */
        VARIABLES,
        STATIC,
        /** Each new object takes the last one's memory. */
        REUSED,
        POOL,
        /** Each element is a place in another site's pool. */
        IMPLIED,
        HEAP_UNBOUNDED_COUNT,
        HEAP_UNBOUNDED_SIZE,
        /** It could be static, but would take too much RAM. */
        HEAP_NO_ROOM,
        /** Were it static, what it holds would outlive it. */
        HEAP_HOLDS_GARBAGE;

        public boolean isHeap() {
            return compareTo(HEAP_UNBOUNDED_COUNT) >= 0;
        }
    }

    /** How the values of some fact are kept in memory; 0 bytes for a part that is not. */
    public record Width(int integerBytes, int referenceBytes, boolean hasTag) {}

    /** What a member of an object is. */
    public enum Role {
        FIELD,
        CAPTURE,
        ELEMENTS,
        /** The values of a table whose keys say where they are. */
        CELLS,
        /** In a vector on the heap, like the next. */
        KEYS,
        VALUES,
        /** A stack's or a list's, in a vector on the heap. */
        GROWING_ITEMS,
        /** A stack's, in the RAM that the program leaves free. */
        ITEMS_IN_FREE_RAM
    }

    /** A part of an object. Only a field has a name. */
    public record Member(Role role, @Nullable String name, Fact fact) {}

    /** The objects of one site: {@code copies} are static, in {@code data}, and each has up to {@code capacity} elements. All the sites of its {@code family} have the same members. */
    public record Objects(
            Site site,
            List<Site> family,
            Where where,
            int copies,
            int capacity,
            List<Member> members,
            List<Data> data) {}

    private final ObjectLayouts layouts;
    private final Placement placement;

    Storage(ObjectLayouts layouts) {
        this.layouts = layouts;
        this.placement = layouts.placement;
    }

    public boolean hasCollector() {
        return placement.collects();
    }

    /** How often an allocation, a push or an assignment to a global can run. */
    public long mostRuns(Instruction instruction) {
        return orEndless(placement.frequencies.of(instruction));
    }

    public long mostCalls(Function function) {
        return orEndless(placement.frequencies.of(function));
    }

    private static long orEndless(long count) {
        return count < Frequencies.UNBOUNDED ? count : Long.MAX_VALUE;
    }

    /** Whether an object of the one site may still be needed when the other makes one. */
    public boolean mayBeAliveAt(Site object, Site allocation) {
        return placement.lifetimes.isAliveAt(object, allocation);
    }

    public Width widthOf(Fact fact) {
        Slot slot = layouts.slot("", fact);
        return new Width(bytesOf(slot.integer()), bytesOf(slot.reference()), slot.tag() != null);
    }

    private static int bytesOf(@Nullable Column column) {
        return column == null ? 0 : column.type.bytes();
    }

    /** Those of every site but the string literals. */
    public List<Objects> objects() {
        List<Objects> all = new ArrayList<>();
        for (Family family : placement.families.all()) {
            List<Member> members = membersOf(family);
            for (Site site : family.sites) {
                List<Data> data = layouts.of(site).dataOf(site);
                all.add(new Objects(
                        site,
                        family.sites,
                        where(site),
                        placement.copies(site),
                        placement.capacity(site),
                        members,
                        data));
            }
        }
        return all;
    }

    private Where where(Site site) {
        Family family = placement.families.of(site);
        if (placement.copies(site) == 0) {
            return placement.whyOnHeap(site);
        }
        if (placement.constants.isInRom(family)) {
            return Where.ROM;
        }
        if (placement.constants.isBareCode(family)) {
            return Where.NOWHERE;
        }
        if (layouts.rows.makerOf(family) != null) {
            return Where.IMPLIED;
        }
        if (placement.isLocal(family) && placement.isScalars(family)) {
            return Where.VARIABLES;
        }
        if (placement.copies(site) > 1) {
            return Where.POOL;
        }
        return placement.isFresh(site) ? Where.STATIC : Where.REUSED;
    }

    private List<Member> membersOf(Family family) {
        Members plan = placement.planner.of(family);
        List<Member> members = new ArrayList<>();
        for (Map.Entry<String, Fact> field : plan.fields().entrySet()) {
            if (family.kind == Kind.FUNCTION) {
                members.add(new Member(Role.CAPTURE, null, field.getValue()));
            }
        }
        new TreeMap<>(plan.slots())
                .forEach((key, field) -> members.add(new Member(
                        Role.FIELD,
                        key,
                        java.util.Objects.requireNonNull(plan.fields().get(field)))));
        if (!plan.elements().isEmpty() && family.kind != Kind.STRING && layouts.rows.makerOf(family) == null) {
            members.add(new Member(family.kind == Kind.TABLE ? Role.CELLS : Role.ELEMENTS, null, plan.elements()));
        }
        for (Members.Vector vector : plan.vectors().values()) {
            if (family.kind == Kind.STACK || vector.equals(plan.vectors().get(Members.ROW))) {
                Role role = placement.collects() ? Role.GROWING_ITEMS : Role.ITEMS_IN_FREE_RAM;
                members.add(new Member(role, null, vector.values()));
            } else {
                members.add(new Member(Role.KEYS, null, vector.keys()));
                members.add(new Member(Role.VALUES, null, vector.values().withoutNil()));
            }
        }
        return members;
    }
}
