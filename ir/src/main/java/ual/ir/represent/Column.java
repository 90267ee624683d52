package ual.ir.represent;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Global;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;

/** One integer that each object of a family, or each of their elements, holds. Its name is its region of memory. */
final class Column {
    /** Where a column is kept. */
    sealed interface Home {}

    /** At the object's address plus the offset, plus the stride for each element. */
    record Inside(int offset, int stride, Access.Space space) implements Home {}

    /**
     * In an array of its own, or in one for each of its bytes.
     *
     * @param isPooled whether an object's reference is added to the index
     */
    record Apart(List<Constant.Address> planes, boolean isPooled, Access.Space space) implements Home {}

    /** In a global or a variable for each element; the index is a constant. */
    record Scalars(List<Attribute> cells) implements Home {}

    final String name;
    final Type type;
    final Range range;
    final boolean isTraced;
    private @Nullable Home home;

    Column(String name, Range range, boolean isTraced) {
        this(name, Type.holding(range), range, isTraced);
    }

    Column(String name, Type type, Range range, boolean isTraced) {
        this.name = name;
        this.type = type;
        this.range = range;
        this.isTraced = isTraced;
    }

    Home home() {
        return Objects.requireNonNull(home);
    }

    void setHome(Home home) {
        this.home = home;
    }

    Operand load(Emitter out, Operand object) {
        return load(out, object, Constant.ZERO);
    }

    Operand load(Emitter out, Operand object, Operand index) {
        Operand value;
        if (home() instanceof Inside inside) {
            value = out.load(access(inside.offset(), inside.space()), object, out.op(Op.MUL, index, inside.stride()));
        } else if (home() instanceof Apart apart) {
            value = loadApart(out, apart, position(out, apart, object, index));
        } else {
            Attribute cell = cell(index);
            value = out.builder.value(Type.I32, cell instanceof Global ? Op.GET_GLOBAL : Op.READ, cell);
        }
        return isTraced ? out.traced(value) : value;
    }

    private Operand loadApart(Emitter out, Apart apart, Operand position) {
        if (apart.planes().size() == 1) {
            return out.load(access(0, apart.space()), apart.planes().get(0), position);
        }
        Operand value = Constant.ZERO;
        for (int i = 0; i < apart.planes().size(); i++) {
            Operand part = out.load(planeAccess(apart, i), apart.planes().get(i), position);
            value = out.op(Op.OR, value, out.op(Op.SHL, part, 8 * i));
        }
        return value;
    }

    void store(Emitter out, Operand object, Operand value) {
        store(out, object, Constant.ZERO, value);
    }

    void store(Emitter out, Operand object, Operand index, Operand value) {
        if (out.isNeedless(value)) {
            return;
        }
        if (home() instanceof Inside inside) {
            Operand offset = out.op(Op.MUL, index, inside.stride());
            out.store(access(inside.offset(), inside.space()), object, offset, value, 0);
        } else if (home() instanceof Apart apart) {
            Operand position = position(out, apart, object, index);
            for (int i = 0; i < apart.planes().size(); i++) {
                Access access = apart.planes().size() == 1 ? access(0, apart.space()) : planeAccess(apart, i);
                out.store(access, apart.planes().get(i), position, value, i);
            }
        } else if (cell(index) instanceof Global global) {
            out.setGlobal(global, value);
        } else {
            out.builder.emit(Op.ASSIGN, cell(index), value);
        }
    }

    /** How many bytes the values need, which may be 3. */
    int significantBytes() {
        boolean fitsThree = new Range(0, 0xFFFFFF).contains(range) || new Range(-0x800000, 0x7FFFFF).contains(range);
        return type.bytes() == 4 && fitsThree ? 3 : type.bytes();
    }

    private Operand position(Emitter out, Apart apart, Operand object, Operand index) {
        Operand position = apart.isPooled() ? out.op(Op.ADD, object, index) : index;
        return apart.planes().size() == 1 ? out.op(Op.MUL, position, type.bytes()) : position;
    }

    private Access access(int offset, Access.Space space) {
        return new Access(type, offset, space, name, range);
    }

    private Access planeAccess(Apart apart, int plane) {
        boolean isHighest = plane == apart.planes().size() - 1;
        Range bytes = isHighest ? new Range(range.min() >> (8 * plane), range.max() >> (8 * plane)) : Type.U8.range();
        return new Access(Type.holding(bytes), 0, apart.space(), name + "." + plane, bytes);
    }

    /** An index outside comes only after a check that fails. */
    private Attribute cell(Operand index) {
        List<Attribute> cells = ((Scalars) home()).cells();
        int position = index instanceof Constant.Int known ? known.value() : 0;
        return cells.get(position >= 0 && position < cells.size() ? position : 0);
    }
}
