package ual.ir.infer;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Range;

/** A set of values: perhaps nil, the integers of a range, and whatever some sites make. */
public record Fact(boolean mayBeNil, Range range, SiteSet sites) {
    public static final Fact NONE = new Fact(false, Range.NONE, SiteSet.NONE);
    public static final Fact NIL = new Fact(true, Range.NONE, SiteSet.NONE);

    public static Fact of(Range range) {
        return range.isEmpty() ? NONE : new Fact(false, range, SiteSet.NONE);
    }

    public static Fact of(Site site) {
        return new Fact(false, Range.NONE, SiteSet.of(site));
    }

    static Fact flag(boolean mayBeTrue, boolean mayBeFalse) {
        return of(Range.between(mayBeFalse ? 0 : 1, mayBeTrue ? 1 : 0));
    }

    public Kinds kinds() {
        Kinds kinds = range.isEmpty() ? sites.kinds() : sites.kinds().union(Kinds.INTEGER);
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
                mayBeNil && wanted.has(Kind.NIL), wanted.has(Kind.INTEGER) ? range : Range.NONE, sites.only(wanted));
    }

    public Fact withoutNil() {
        return mayBeNil ? new Fact(false, range, sites) : this;
    }

    public Fact withRange(Range newRange) {
        return newRange.equals(range) ? this : new Fact(mayBeNil, newRange, sites);
    }

    public List<Site> sitesOf(Kind kind) {
        return sites.only(Kinds.of(kind));
    }

    /** Gives this very object if the other adds nothing. */
    public Fact union(Fact other) {
        SiteSet merged = sites.union(other.sites);
        if (merged.size() == sites.size() && range.contains(other.range) && (mayBeNil || !other.mayBeNil)) {
            return this;
        }
        return new Fact(mayBeNil || other.mayBeNil, range.union(other.range), merged);
    }

    /** The same as a union of each in turn, but in less than quadratic time. */
    public static Fact unionOf(List<Fact> facts) {
        int half = facts.size() / 2;
        return facts.size() < 2
                ? facts.isEmpty() ? NONE : facts.get(0)
                : unionOf(facts.subList(0, half)).union(unionOf(facts.subList(half, facts.size())));
    }
}
