package ual.ir.represent;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;

/**
 * A dynamic value as three integers. A part that the value's kind does not use is 0, and so is nil's tag.
 *
 * @param kinds those that it may be of
 * @param storedTag null if the other parts show the kind
 */
record Parts(Kinds kinds, @Nullable Operand storedTag, Operand integer, Operand reference) {
    static final Parts NIL = new Parts(Kinds.NIL, null, Constant.ZERO, Constant.ZERO);
    static final Range TAGS = new Range(0, tagOf(Kind.FUNCTION));

    static Parts ofInteger(Operand integer) {
        return new Parts(Kinds.INTEGER, null, integer, Constant.ZERO);
    }

    static Parts ofReference(Kind kind, Operand reference) {
        return new Parts(Kinds.of(kind), null, Constant.ZERO, reference);
    }

    private static int tagOf(Kind kind) {
        return Integer.numberOfTrailingZeros(Kinds.of(kind).bits());
    }

    /** This value, where it is known to be of one of these kinds. */
    Parts only(Kinds known) {
        Kinds left = kinds.intersect(known);
        return new Parts(
                left,
                left.count() > 1 ? storedTag : null,
                left.has(Kind.INTEGER) ? integer : Constant.ZERO,
                left.overlaps(Kinds.REFERENCES) ? reference : Constant.ZERO);
    }

    Operand tag(Emitter out) {
        if (storedTag != null) {
            return storedTag;
        }
        Kinds references = kinds.intersect(Kinds.REFERENCES);
        if (references.isEmpty()) {
            return isIntegerNotNil(out);
        }
        Operand tag = Constant.of(tagOf(references.toList().get(0)));
        return kinds.count() == 1 ? tag : out.choose(reference, () -> tag, () -> isIntegerNotNil(out));
    }

    /** For a value without a tag, where it is not a reference. */
    private Operand isIntegerNotNil(Emitter out) {
        if (kinds.has(Kind.INTEGER) && kinds.has(Kind.NIL)) {
            return out.op(Op.NE, integer, 0);
        }
        return Constant.of(kinds.has(Kind.INTEGER) ? 1 : 0);
    }

    Operand is(Emitter out, Kind kind) {
        return is(out, Kinds.of(kind));
    }

    /** A flag. It reads the tag only if it must, so that a tag which nothing needs can go. */
    Operand is(Emitter out, Kinds wanted) {
        Kinds yes = kinds.intersect(wanted);
        Kinds no = kinds.without(wanted);
        if (yes.isEmpty() || no.isEmpty()) {
            return Constant.of(yes.isEmpty() ? 0 : 1);
        }
        Kinds references = kinds.intersect(Kinds.REFERENCES);
        if (yes.equals(references) || no.equals(references)) {
            return out.op(yes.equals(references) ? Op.NE : Op.EQ, reference, 0);
        }
        if (storedTag == null) {
            if (yes.equals(Kinds.INTEGER) || no.equals(Kinds.INTEGER)) {
                return out.op(yes.equals(Kinds.INTEGER) ? Op.NE : Op.EQ, integer, 0);
            }
            return out.op(yes.has(Kind.NIL) ? Op.EQ : Op.NE, truth(out), 0);
        }
        boolean isPositive = yes.count() <= no.count();
        List<Kind> tested = (isPositive ? yes : no).toList();
        Operand flag = Constant.of(isPositive ? 0 : 1);
        for (Kind kind : tested) {
            Operand test = out.op(isPositive ? Op.EQ : Op.NE, storedTag, tagOf(kind));
            flag = isPositive ? out.op(Op.OR, flag, test) : out.both(flag, test);
        }
        return flag;
    }

    /** An integer that is 0 if the value is false. */
    Operand truth(Emitter out) {
        return Kinds.REFERENCES.contains(kinds) ? Constant.ONE : out.op(Op.OR, integer, reference);
    }

    /** A flag for whether the parts are the same, which is equality for all but built strings. */
    Operand isIdentical(Emitter out, Parts other) {
        Kinds common = kinds.intersect(other.kinds);
        if (common.isEmpty()) {
            return Constant.ZERO;
        }
        Kinds all = kinds.union(other.kinds);
        if (all.intersect(Kinds.REFERENCES).count() <= 1 && !(all.has(Kind.NIL) && all.has(Kind.INTEGER))) {
            return out.both(out.op(Op.EQ, integer, other.integer), out.op(Op.EQ, reference, other.reference));
        }
        Operand flag = common.count() == 1
                ? out.both(is(out, common), other.is(out, common))
                : out.op(Op.EQ, tag(out), other.tag(out));
        if (common.has(Kind.INTEGER)) {
            flag = out.both(flag, out.op(Op.EQ, integer, other.integer));
        }
        return common.overlaps(Kinds.REFERENCES) ? out.both(flag, out.op(Op.EQ, reference, other.reference)) : flag;
    }
}
