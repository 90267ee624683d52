package ual.ir.represent;

import java.util.List;
import java.util.Objects;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;

/** The vector on the heap in which a stack or a list keeps its items. Its owner holds its capacity, which is 0 while there is none. */
final class GrowingVector {
    /** What an owner starts with if it is the only one of its family: room that is soon used, and saves three copies. */
    private static final int ROOMY_BYTES = 24;

    private static final int LEAST_ITEMS = 2;

    final Slot items;
    private final Heap heap;
    private final Column pointer;
    private final Slot capacity;
    private final Column count;
    private final HeapShape shape;
    private final int firstCapacity;
    private final boolean hasGaps;

    GrowingVector(ObjectLayouts layouts, ObjectLayout owner, String name) {
        heap = layouts.heap;
        hasGaps = owner.family.kind == Kind.TABLE && !owner.members.isPacked();
        pointer = Objects.requireNonNull(owner.vectors.get(name));
        capacity = owner.field(Members.CAPACITY);
        count = new Column(
                owner.family.nameOf("capacity.count"),
                Type.U16,
                new Range(0, layouts.output.machine.ramBytes()),
                false);
        items = layouts.slot(
                owner.family.nameOf("items"),
                Objects.requireNonNull(owner.members.vectors().get(name)).values());
        shape = HeapShape.pack(layouts.output, List.of(count), List.of(), items.columns(), Access.Space.RAM, 0)
                .withSomeStride();
        firstCapacity = layouts.placement.isOneOfFew(owner.family)
                ? Math.max(ROOMY_BYTES / shape.stride(), LEAST_ITEMS)
                : LEAST_ITEMS;
    }

    Operand load(Emitter out, Operand owner) {
        return pointer.load(out, owner);
    }

    Operand capacity(Emitter out, Operand owner) {
        return capacity.load(out, owner).integer();
    }

    /** The index is no greater than the capacity. */
    void growIfFull(Emitter out, Operand owner, Operand index) {
        out.when(out.op(Op.EQ, index, capacity(out, owner)), () -> grow(out, owner));
    }

    void growToHold(Emitter out, Operand owner, Operand index) {
        out.whileTrue(() -> out.op(Op.ULE, capacity(out, owner), index), () -> grow(out, owner));
    }

    private void grow(Emitter out, Operand owner) {
        Operand longer = heap.lengthen(out, load(out, owner), shape, firstCapacity, hasGaps);
        pointer.store(out, owner, longer);
        capacity.store(out, owner, Parts.ofInteger(count.load(out, longer)));
    }

    void drop(Emitter out, Operand owner) {
        pointer.store(out, owner, Constant.ZERO);
        capacity.store(out, owner, Parts.ofInteger(Constant.ZERO));
    }
}
