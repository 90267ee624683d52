package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Source;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;

/**
 * Picks the addressing mode of one load or store.
 *
 * <p>The address is taken apart into a constant and at most two values. A constant and a byte make {@code abs,X}. All
 * else needs a pointer, and since {@code (zp),Y} adds a byte for nothing, the low bytes of a sum are seldom added: the
 * pointer gets the base plus the index's high byte, and Y the index's low byte.
 */
final class Addressing {

    private static final int MOST_PEELED = 4;

    private final ByteBuilder out;
    private final Values values;
    private final Access access;
    private final int width;
    private final List<Value> terms = new ArrayList<>(2);
    private @Nullable Data data;
    private int offset;

    private Addressing(ByteBuilder out, Values values, Access access, int width) {
        this.out = out;
        this.values = values;
        this.access = access;
        this.width = width;
        offset = access.offset();
    }

    /** The first {@code width} bytes that a load or store reaches. */
    static List<Memory> locate(ByteBuilder out, Values values, Instruction instruction, int width) {
        Addressing addressing = new Addressing(out, values, (Access) instruction.attribute(), width);
        Operand base = instruction.operand(0);
        Operand index = instruction.operand(1);
        if (base instanceof Constant.Address && index instanceof Constant.Address) {
            List<Source> sum = out.add(values.bytes(base, 2), values.bytes(index, 2));
            return addressing.throughPointer(sum);
        }
        addressing.take(base);
        addressing.take(index);
        for (int i = 0; i < MOST_PEELED; i++) {
            addressing.peel(0);
            addressing.peel(1);
        }
        return addressing.choose();
    }

    private void take(Operand operand) {
        if (operand instanceof Constant.Int number) {
            offset += number.value();
        } else if (operand instanceof Constant.Address address) {
            data = address.data();
            offset += address.offset();
        } else {
            terms.add((Value) operand);
        }
    }

    /** Replaces a term that is itself a sum by its parts, where the addressing mode can add them. */
    private void peel(int position) {
        Instruction sum = position < terms.size() ? terms.get(position).definition() : null;
        if (sum == null || (sum.op() != Op.ADD && sum.op() != Op.SUB) || !(sum.operand(0) instanceof Value left)) {
            return;
        }
        Value whole = terms.get(position);
        Operand right = sum.operand(1);
        if (right instanceof Constant.Int number) {
            long added = sum.op() == Op.ADD ? number.value() : -(long) number.value();
            boolean isFree =
                    terms.size() == 1 && (isByte(left) || (!isByte(whole) && (data != null || isShort(added))));
            boolean isCheap = terms.size() == 2 && added > 0 && isShort(added) && !isByte(whole);
            boolean addsNoLife =
                    values.isOnlyForAddresses(whole) || values.isNeededLater(left) || (isByte(left) && !isByte(whole));
            if ((isFree || isCheap) && addsNoLife && (whole.type().bytes() > 1 || isExact(left, added, whole))) {
                terms.set(position, left);
                offset += (int) added;
            }
        } else if (sum.op() == Op.ADD && whole.type().bytes() > 1 && !isByte(whole)) {
            boolean isIndexed = right instanceof Value other && terms.size() == 1 && (isByte(left) || isByte(other));
            if ((isIndexed && values.isOnlyForAddresses(whole))
                    || (right instanceof Constant.Address && data == null)) {
                terms.set(position, left);
                take(right);
            }
        }
    }

    private boolean isShort(long added) {
        return offset + added >= 0 && offset + added + width <= 256;
    }

    private static boolean isByte(Value value) {
        return new Range(0, 255).contains(Values.range(value));
    }

    /** Whether a one-byte sum never wraps round: what wrapped would lie outside its range. */
    private static boolean isExact(Value left, long added, Value whole) {
        Range from = Values.range(left);
        Range to = Values.range(whole);
        return from.min() + added + 256 > to.max() && from.max() + added - 256 < to.min();
    }

    private List<Memory> choose() {
        if (terms.isEmpty()) {
            return direct(Source.Literal.ZERO);
        }
        if (terms.size() == 2 && isBetterIndex(terms.get(0), terms.get(1))) {
            terms.add(terms.remove(0));
        }
        Value first = terms.get(0);
        List<Source> base = values.bytes(first, 2);
        if (mayBeDevice()) {
            return ofDevice(terms.size() == 1 ? base : sum(base, values.bytes(terms.get(1), 2)));
        }
        if (terms.size() == 2) {
            return withIndex(base, terms.get(1));
        }
        if (base.get(1) instanceof Source.Literal page) {
            offset += 256 * page.value();
            return direct(base.get(0));
        }
        if (width == 1 && (data != null || !isShort(0))) {
            List<Source> start = constant(offset);
            boolean isSure = data != null
                    && offset >= 0
                    && Range.between(0, data.size() - offset).contains(Values.range(first));
            return indirect(start.get(0), addByte(base.get(1), start.get(1), isSure), base.get(0), 0);
        }
        if (width == 1 && offset == 0 && values.isSoleWalker(first)) {
            // The pointer's low byte can then live in Y, and be stepped there.
            return indirect(Source.Literal.ZERO, base.get(1), base.get(0), 0);
        }
        return throughPointer(base);
    }

    private boolean isBetterIndex(Value one, Value other) {
        return isByte(one) == isByte(other) ? values.isInvariant(other) && !values.isInvariant(one) : isByte(one);
    }

    /** Indexed modes read a wrong address on the way, or read before they write, which a device would notice. */
    private boolean mayBeDevice() {
        if (access.space() != Access.Space.VOLATILE
                || data != null
                || access.region().equals(Access.PLAIN)) {
            return false;
        }
        long lowest = offset;
        long highest = (long) offset + width - 1;
        for (Value term : terms) {
            lowest += Values.range(term).min();
            highest += Values.range(term).max();
        }
        // Within one page of a constant base, the only stray read is that of a store's own target.
        boolean staysInPage = terms.size() == 1 && isByte(terms.get(0)) && offset >> 8 == highest >> 8;
        return out.addresses().mayBeDevice(staysInPage ? lowest : lowest - 256, highest);
    }

    private List<Memory> ofDevice(List<Source> base) {
        List<Memory> bytes = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            List<Source> pointer = sum(base, constant(offset + i));
            bytes.add(new Memory.Indirect(pointer.get(0), pointer.get(1), Source.Literal.ZERO, access, true));
        }
        return bytes;
    }

    private List<Memory> withIndex(List<Source> base, Value indexValue) {
        List<Source> index = values.bytes(indexValue, 2);
        int most = Values.range(indexValue).max();
        boolean isByte = isByte(indexValue);
        boolean hasConstant = data != null || offset != 0;
        boolean isInvariant = values.isInvariant(terms.get(0));
        if (isByte && data == null && offset >= 0 && isShort(most) && !isInvariant) {
            return indirect(base.get(0), base.get(1), index.get(0), offset);
        }
        if ((width == 1 || (isByte && most + width <= 256)) && (!hasConstant || isInvariant || isByte)) {
            List<Source> start = sum(base, constant(offset));
            return indirect(start.get(0), addByte(index.get(1), start.get(1), false), index.get(0), 0);
        }
        return throughPointer(sum(base, index));
    }

    /** The low bits of the offset go into Y, so that the fields of one record share a pointer. */
    private List<Memory> throughPointer(List<Source> base) {
        int near = data == null && isShort(0) ? offset : offset & 0x7F;
        List<Source> pointer = sum(base, constant(offset - near));
        return indirect(pointer.get(0), pointer.get(1), Source.Literal.ZERO, near);
    }

    private List<Memory> direct(Source index) {
        List<Memory> bytes = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            bytes.add(Memory.Direct.of(data, offset + i, index, access));
        }
        return bytes;
    }

    private List<Memory> indirect(Source low, Source high, Source index, int added) {
        List<Memory> bytes = new ArrayList<>();
        Source next = index;
        for (int i = 0; i < width; i++) {
            next = addByte(next, Source.of(i == 0 ? added : 1), true);
            bytes.add(new Memory.Indirect(low, high, next, access, false));
        }
        return bytes;
    }

    private List<Source> constant(int at) {
        return values.bytes(data == null ? Constant.of(at) : new Constant.Address(data, at), 2);
    }

    private Source addByte(Source a, Source b, boolean staysInRange) {
        return values.share(List.of("byte", a, b, staysInRange), () -> {
                    List<Source> sum = out.add(List.of(a), List.of(b));
                    if (staysInRange) {
                        out.markInRange();
                    }
                    return sum;
                })
                .get(0);
    }

    private List<Source> sum(List<Source> a, List<Source> b) {
        return values.share(List.of("address", a, b), () -> out.add(a, b));
    }
}
