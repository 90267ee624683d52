package ual.ir.represent;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;

/**
 * Where a field, an element or a global keeps its {@link Parts}.
 *
 * @param shift unless it is 0, what is added to each integer, so that a stored 0 can stand for nil without a tag
 * @param knownInteger what stands for the integer if that has no column
 * @param knownReference likewise, for an element's index; it is not asked until all addresses are settled
 */
record Slot(
        Packing packing,
        @Nullable Column tag,
        @Nullable Column integer,
        @Nullable Column reference,
        int shift,
        Constant knownInteger,
        BiFunction<Emitter, Operand, Operand> knownReference) {

    List<Column> columns() {
        List<Column> columns = new ArrayList<>(3);
        for (Column column : new Column[] {tag, integer, reference}) {
            if (column != null) {
                columns.add(column);
            }
        }
        return columns;
    }

    boolean isTraced() {
        return reference != null && reference.isTraced;
    }

    Parts load(Emitter out, Operand object) {
        return load(out, object, Constant.ZERO);
    }

    Parts load(Emitter out, Operand object, Operand index) {
        if (shift != 0 && integer != null) {
            Operand stored = integer.load(out, object, index);
            return out.choose(stored, packing, () -> Parts.ofInteger(out.op(Op.SUB, stored, shift)), () -> Parts.NIL);
        }
        return new Parts(
                packing.kinds(),
                tag == null ? null : tag.load(out, object, index),
                integer == null ? knownInteger : integer.load(out, object, index),
                reference == null ? knownReference.apply(out, index) : reference.load(out, object, index));
    }

    void store(Emitter out, Operand object, Parts value) {
        store(out, object, Constant.ZERO, value);
    }

    void store(Emitter out, Operand object, Operand index, Parts value) {
        storeAsIs(out, object, index, asStored(out, value));
    }

    private Parts asStored(Emitter out, Parts value) {
        if (shift != 0) {
            return Parts.ofInteger(out.choose(
                    value.is(out, Kind.INTEGER), () -> out.op(Op.ADD, value.integer(), shift), () -> Constant.ZERO));
        }
        return tag == null ? value : new Parts(value.kinds(), value.tag(out), value.integer(), value.reference());
    }

    private void storeAsIs(Emitter out, Operand object, Operand index, Parts value) {
        if (tag != null) {
            tag.store(out, object, index, value.tag(out));
        }
        if (integer != null) {
            integer.store(out, object, index, value.integer());
        }
        if (reference != null) {
            reference.store(out, object, index, value.reference());
        }
    }

    /** Stores the value in the first {@code count} elements. */
    void fill(Emitter out, Operand object, Operand count, Parts value) {
        Parts stored = asStored(out, value);
        boolean isNeedless = (tag == null || out.isNeedless(stored.tag(out)))
                && (integer == null || out.isNeedless(stored.integer()))
                && (reference == null || out.isNeedless(value.reference()));
        if (isNeedless) {
            return;
        }
        boolean isScalars = columns().get(0).home() instanceof Column.Scalars;
        if (count instanceof Constant.Int known && (isScalars || known.value() <= 2)) {
            for (int i = 0; i < known.value(); i++) {
                storeAsIs(out, object, Constant.of(i), stored);
            }
        } else {
            out.repeat(Constant.ZERO, count, index -> storeAsIs(out, object, index, stored));
        }
    }

    /** Drops the reference in one element, if the collector would follow it. */
    void release(Emitter out, Operand object, Operand index) {
        if (reference != null && reference.isTraced) {
            reference.store(out, object, index, Constant.ZERO);
        }
    }

    void releaseAll(Emitter out, Operand object, Operand count) {
        if (isTraced()) {
            new Slot(packing, null, null, reference, 0, knownInteger, knownReference)
                    .fill(out, object, count, Parts.NIL);
        }
    }
}
