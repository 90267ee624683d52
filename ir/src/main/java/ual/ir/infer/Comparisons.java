package ual.ir.infer;

import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Range;

/** Comparisons of values of any kinds: what they can give, and what their outcome says of an operand. */
final class Comparisons {
    private Comparisons() {}

    static Fact apply(Op op, Fact a, Fact b) {
        if (a.isInteger() && b.isInteger()) {
            return Fact.of(RangeArithmetic.apply(op, a.range(), b.range()));
        }
        if (op == Op.EQ || op == Op.NE) {
            Constant only = a.constant();
            boolean mayBeEqual = !equalTo(a, b).isEmpty();
            boolean mayDiffer = only == null || !only.equals(b.constant());
            return op == Op.EQ ? Fact.flag(mayBeEqual, mayDiffer) : Fact.flag(mayDiffer, mayBeEqual);
        }
        return a.has(Kind.STRING) && b.has(Kind.STRING)
                ? Fact.of(Range.FLAG)
                : Fact.of(RangeArithmetic.apply(op, a.range(), b.range()));
    }

    /** What is left of {@code a} when comparing it with {@code b} has had that outcome. */
    static Fact refine(Op op, boolean outcome, boolean isLeftOperand, Fact a, Fact b) {
        if (op == Op.EQ || op == Op.NE) {
            return outcome == (op == Op.EQ) ? equalTo(a, b) : differentFrom(a, b);
        }
        if (b.range().isEmpty()) {
            return a;
        }
        boolean isUnsigned = op == Op.ULT || op == Op.ULE;
        int gap = outcome == (op == Op.LT || op == Op.ULT) ? 1 : 0;
        return a.withRange(
                outcome == isLeftOperand
                        ? RangeArithmetic.below(a.range(), b.range(), gap, isUnsigned)
                        : RangeArithmetic.above(a.range(), b.range(), gap, isUnsigned));
    }

    private static Fact equalTo(Fact a, Fact b) {
        boolean hasString = false;
        boolean hasBuilt = false;
        for (Site site : b.sites()) {
            hasString |= site.kind() == Kind.STRING;
            hasBuilt |= isBuiltString(site);
        }
        boolean matchesBuilt = hasString;
        boolean matchesEveryString = hasBuilt;
        return new Fact(
                a.mayBeNil() && b.mayBeNil(),
                a.range().intersect(b.range()),
                a.sites()
                        .where(site -> (matchesEveryString && site.kind() == Kind.STRING)
                                || (matchesBuilt && isBuiltString(site))
                                || b.sites().contains(site)));
    }

    private static boolean isBuiltString(Site site) {
        return site.kind() == Kind.STRING && site.constant() == null;
    }

    private static Fact differentFrom(Fact a, Fact b) {
        Constant only = b.constant();
        if (only == null) {
            return a;
        }
        return new Fact(
                a.mayBeNil() && !b.mayBeNil(),
                only instanceof Constant.Int number ? a.range().without(number.value()) : a.range(),
                b.sites().isEmpty() || !a.sites().contains(b.sites().get(0))
                        ? a.sites()
                        : a.sites().where(site -> !only.equals(site.constant())));
    }
}
