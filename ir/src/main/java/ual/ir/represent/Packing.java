package ual.ir.represent;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Operand;
import ual.ir.infer.Fact;

/** Which of a value's three {@link Parts} a parameter, result or slot must carry. */
record Packing(Kinds kinds, boolean hasTag) {
    static final Packing INTEGER = new Packing(Kinds.INTEGER, false);

    /** The tag is left out where the other parts show the kind: a reference is never 0, and nil is all zeros. */
    static Packing of(Fact fact) {
        Kinds kinds = fact.kinds();
        boolean zeroIsAmbiguous = fact.mayBeNil() && fact.range().contains(0);
        return new Packing(
                kinds, zeroIsAmbiguous || kinds.intersect(Kinds.REFERENCES).count() > 1);
    }

    boolean hasInteger() {
        return kinds.has(Kind.INTEGER);
    }

    boolean hasReference() {
        return kinds.overlaps(Kinds.REFERENCES);
    }

    int size() {
        return (hasTag ? 1 : 0) + (hasInteger() ? 1 : 0) + (hasReference() ? 1 : 0);
    }

    /** The parts that this form carries: the tag, the integer and the reference, in that order. */
    List<Operand> pack(Emitter out, Parts value) {
        List<Operand> packed = new ArrayList<>(3);
        if (hasTag) {
            packed.add(value.tag(out));
        }
        if (hasInteger()) {
            packed.add(value.integer());
        }
        if (hasReference()) {
            packed.add(value.reference());
        }
        return packed;
    }

    /** Takes what {@link #pack} gave. */
    Parts unpack(Iterator<? extends Operand> packed) {
        Operand tag = hasTag ? packed.next() : null;
        Operand integer = hasInteger() ? packed.next() : Constant.ZERO;
        return new Parts(kinds, tag, integer, hasReference() ? packed.next() : Constant.ZERO);
    }
}
