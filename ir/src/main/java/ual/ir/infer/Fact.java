package ual.ir.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Range;

/**
 * A set of values: perhaps nil, the integers of a range, and whatever some sites make.
 *
 * @param sites in the order of {@link Site#id}
 */
public record Fact(boolean mayBeNil, Range range, List<Site> sites) {
    public static final Fact NONE = new Fact(false, Range.NONE, List.of());
    public static final Fact NIL = new Fact(true, Range.NONE, List.of());

    public static Fact of(Range range) {
        return range.isEmpty() ? NONE : new Fact(false, range, List.of());
    }

    public static Fact of(Site site) {
        return new Fact(false, Range.NONE, List.of(site));
    }

    static Fact flag(boolean mayBeTrue, boolean mayBeFalse) {
        return of(Range.between(mayBeFalse ? 0 : 1, mayBeTrue ? 1 : 0));
    }

    public Kinds kinds() {
        Kinds kinds = range.isEmpty() ? Kinds.NONE : Kinds.INTEGER;
        for (Site site : sites) {
            if (!kinds.has(site.kind())) {
                kinds = kinds.union(Kinds.of(site.kind()));
            }
        }
        return mayBeNil ? kinds.union(Kinds.NIL) : kinds;
    }

    /** No value ever gets here. */
    public boolean isEmpty() {
        return !mayBeNil && range.isEmpty() && sites.isEmpty();
    }

    public boolean isInteger() {
        return !mayBeNil && !range.isEmpty() && sites.isEmpty();
    }

    public boolean has(Kind kind) {
        return kinds().has(kind);
    }

    public boolean mayBeTrue() {
        return !sites.isEmpty() || !range.without(0).isEmpty();
    }

    public boolean mayBeFalse() {
        return mayBeNil || range.contains(0);
    }

    /** The only value, if there is one and it is a constant. */
    public @Nullable Constant constant() {
        if (mayBeNil) {
            return range.isEmpty() && sites.isEmpty() ? Constant.NIL : null;
        }
        if (sites.isEmpty()) {
            return range.isConstant() ? Constant.of(range.min()) : null;
        }
        return range.isEmpty() && sites.size() == 1 ? sites.get(0).constant() : null;
    }

    public Fact only(Kinds wanted) {
        return new Fact(
                mayBeNil && wanted.has(Kind.NIL),
                wanted.has(Kind.INTEGER) ? range : Range.NONE,
                sitesWhere(site -> wanted.has(site.kind())));
    }

    public Fact withoutNil() {
        return mayBeNil ? new Fact(false, range, sites) : this;
    }

    public Fact withRange(Range newRange) {
        return newRange.equals(range) ? this : new Fact(mayBeNil, newRange, sites);
    }

    public List<Site> sitesOf(Kind kind) {
        return sitesWhere(site -> site.kind() == kind);
    }

    List<Site> sitesWhere(Predicate<Site> test) {
        if (sites.isEmpty()) {
            return sites;
        }
        List<Site> kept = new ArrayList<>(sites.size());
        for (Site site : sites) {
            if (test.test(site)) {
                kept.add(site);
            }
        }
        return kept.size() == sites.size() ? sites : kept;
    }

    /** Gives this very object if the other adds nothing. */
    public Fact union(Fact other) {
        List<Site> merged = merge(sites, other.sites);
        if (merged.size() == sites.size() && range.contains(other.range) && (mayBeNil || !other.mayBeNil)) {
            return this;
        }
        return new Fact(mayBeNil || other.mayBeNil, range.union(other.range), merged);
    }

    private static List<Site> merge(List<Site> left, List<Site> right) {
        if (left.isEmpty() || right.isEmpty()) {
            return left.isEmpty() ? right : left;
        }
        List<Site> merged = new ArrayList<>(Math.max(left.size(), right.size()) + 1);
        int i = 0;
        int j = 0;
        while (i < left.size() && j < right.size()) {
            int order = Integer.compare(left.get(i).id(), right.get(j).id());
            merged.add(order <= 0 ? left.get(i) : right.get(j));
            i += order <= 0 ? 1 : 0;
            j += order >= 0 ? 1 : 0;
        }
        merged.addAll(left.subList(i, left.size()));
        merged.addAll(right.subList(j, right.size()));
        return merged.size() == left.size() ? left : merged;
    }
}
