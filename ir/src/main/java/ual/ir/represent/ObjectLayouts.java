package ual.ir.represent;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** The layouts of all families and string literals, and what references to them look like. */
final class ObjectLayouts {
    private static final int ROM_MARK = 0x8000;

    final Output output;
    final Placement placement;
    final Heap heap;
    final Rows rows;

    /** Added to an address in ROM, where it could otherwise be taken for one in RAM. */
    final int romMark;

    /** The type of the count that starts every string. */
    final Type stringCount;

    /** What starts every function that has an address. */
    final Column code;

    private final Map<Family, ObjectLayout> layouts = new HashMap<>();
    final Literals literals;

    ObjectLayouts(Output output, Placement placement, Facts facts) {
        this.output = output;
        this.placement = placement;
        heap = new Heap(output, placement);
        rows = placement.rows;
        boolean buildsStrings = false;
        boolean hasLongStrings = false;
        Range codes = Range.of(0);
        for (Site site : facts.sites()) {
            if (site.kind() == Kind.STRING) {
                buildsStrings |= !site.isLiteral();
                hasLongStrings |= site.length().max() > 0xFF || (placement.collects() && placement.copies(site) == 0);
            } else if (site.kind() == Kind.FUNCTION) {
                codes = codes.union(Range.of(site.code()));
            }
        }
        romMark = output.machine.hasSeparateRom() && (buildsStrings || placement.collects()) ? ROM_MARK : 0;
        stringCount = hasLongStrings ? Type.U16 : Type.U8;
        literals = new Literals(output, facts, stringCount, romMark);
        code = new Column("function.code", codes, false);
        code.setHome(new Column.Inside(0, 0, Access.Space.RAM));
        output.library.define(
                "SHORT_INDEXES", Constant.of(output.machine.costs().hasShortIndex() ? 1 : 0));
        output.library.define("LITERAL_MARK", Constant.of(romMark));
        output.library.define("STRING_COUNT_BYTES", Constant.of(stringCount.bytes()));
        placement.families.all().forEach(family -> layouts.put(family, new ObjectLayout(this, family)));
    }

    ObjectLayout of(Site site) {
        return Objects.requireNonNull(layouts.get(placement.families.of(site)));
    }

    /** The layout of the arrays, tables or stacks among these values, which one instruction looks inside. */
    ObjectLayout of(Fact fact, Kind kind) {
        return of(fact.sitesOf(kind).get(0));
    }

    /** The reference that all these values have, if they are objects and have but one. */
    @Nullable
    Constant onlyReference(Fact fact) {
        return hasOneReference(fact) ? reference(fact.sites().get(0)) : null;
    }

    Constant reference(Site site) {
        return site.constant() instanceof Constant.Text text ? literals.of(text.bytes()) : of(site).reference(site);
    }

    private boolean hasOneReference(Fact fact) {
        List<Site> sites = fact.sites();
        if (fact.mayBeNil() || !fact.range().isEmpty() || sites.isEmpty()) {
            return false;
        }
        if (sites.size() == 1) {
            return placement.copies(sites.get(0)) == 1;
        }
        if (fact.has(Kind.STRING)) {
            return false;
        }
        Family family = placement.families.of(sites.get(0));
        return placement.mode(family) == Placement.Mode.SINGLE
                && sites.stream().allMatch(site -> placement.families.of(site).equals(family));
    }

    /** A slot for these values, whose columns have no homes yet. */
    Slot slot(String name, Fact fact) {
        Packing packing = Packing.of(fact);
        Range integers = Members.storedRange(fact);
        boolean isKnown = hasOneReference(fact);
        boolean isShifted = Members.isShifted(fact);
        return new Slot(
                packing,
                packing.hasTag() && !isShifted ? new Column(name + ".tag", Parts.TAGS, false) : null,
                integers.isConstant() ? null : new Column(name, integers, false),
                packing.hasReference() && !isKnown
                        ? referenceColumn(packing.size() == 1 ? name : name + ".ref", fact)
                        : null,
                isShifted ? 1 - fact.range().min() : 0,
                Constant.of(integers.min()),
                (out, index) -> isKnown ? reference(fact.sites().get(0)) : Constant.ZERO);
    }

    /** A slot without columns, whose element i is static object i of the site. */
    Slot rowsOf(Site site) {
        return new Slot(
                Packing.of(Fact.of(site)),
                null,
                null,
                null,
                0,
                Constant.ZERO,
                (out, index) -> of(site).row(out, site, index));
    }

    Column pointer(String name, boolean isTraced) {
        return new Column(name, output.machine.pointerType(), output.addresses(), isTraced);
    }

    private Column referenceColumn(String name, Fact fact) {
        int largest = 1;
        for (Site site : fact.sites()) {
            if (site.kind() == Kind.STRING || placement.mode(placement.families.of(site)) == Placement.Mode.ADDRESSED) {
                return pointer(name, placement.isTraced(fact));
            }
            largest = Math.max(largest, largestSmallReference(placement.families.of(site)));
        }
        return new Column(name, new Range(0, largest), false);
    }

    private int largestSmallReference(Family family) {
        if (placement.mode(family) == Placement.Mode.SINGLE) {
            return family.sites.get(0).code() + 1;
        }
        int objects = family.sites.stream().mapToInt(placement::copies).sum();
        return 1 + ((objects - 1) * Math.max(placement.capacity(family.sites.get(0)), 1));
    }
}
