package ual.ir.represent;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.Op;
import ual.ir.Operand;

/**
 * The operations on one family of stacks. The items are the object's own elements if their number has a small bound.
 * Otherwise they are a vector on the heap, or, in a program that has no other use for a heap, lie where it would be.
 */
final class StackCode {
    private final ObjectLayouts layouts;
    private final ObjectLayout layout;
    private final Slot depth;
    private final Slot items;
    private final int deepest;

    private final HeapShape shape;

    /** Which end of the free RAM the items grow from: 0 for the start, 1 for the end, and -1 for neither. */
    private final int end;

    private final @Nullable GrowingVector vector;
    private @Nullable StackCode opposite;

    StackCode(ObjectLayouts layouts, ObjectLayout layout) {
        this.layouts = layouts;
        this.layout = layout;
        depth = layout.field(Members.DEPTH);
        deepest = Objects.requireNonNull(layout.members.fields().get(Members.DEPTH))
                .range()
                .max();
        vector = layout.vectors.containsKey(Members.ITEMS) ? new GrowingVector(layouts, layout, Members.ITEMS) : null;
        end = layouts.placement.inFreeRam().indexOf(layout.family);
        Members.Vector contents = layout.members.vectors().get(Members.ITEMS);
        items = vector != null
                ? vector.items
                : contents == null ? layout.elements : layouts.slot(layout.family.name, contents.values());
        shape = end < 0 ? new HeapShape(0, 0, 0, 0) : packInFreeRam();
    }

    private HeapShape packInFreeRam() {
        HeapShape packed = HeapShape.pack(layouts.output, List.of(), List.of(), items.columns(), Access.Space.RAM, 0);
        if (end == 1) {
            for (Column column : items.columns()) {
                Column.Inside home = (Column.Inside) column.home();
                column.setHome(new Column.Inside(home.offset() - home.stride(), -home.stride(), home.space()));
            }
        }
        return packed.withSomeStride();
    }

    /** Says which stack grows towards this one. */
    void face(StackCode other) {
        opposite = other;
    }

    Operand create(Emitter out, Birth birth, Operand limit) {
        Constant count = Constant.of(layout.members.length().max());
        return layout.create(out, birth, count, stack -> {
            layout.fields.forEach((name, field) ->
                    field.store(out, stack, Parts.ofInteger(name.equals(Members.LIMIT) ? limit : Constant.ZERO)));
            layout.elements.releaseAll(out, stack, count);
        });
    }

    Operand depth(Emitter out, Operand stack) {
        return depth.load(out, stack).integer();
    }

    void need(Emitter out, Operand stack, Operand count, Operand location) {
        out.check(out.op(Op.ULE, count, depth(out, stack)), Fault.STACK_UNDERFLOW, location);
    }

    /** Taken as unsigned, the limit of a stack that has none is the greatest. */
    void room(Emitter out, Operand stack, Operand count, Operand location) {
        Operand limit = layout.field(Members.LIMIT).load(out, stack).integer();
        if (!limit.equals(Constant.of(Constant.NamedStack.UNLIMITED))) {
            out.check(out.op(Op.ULE, out.op(Op.ADD, depth(out, stack), count), limit), Fault.STACK_OVERFLOW, location);
        }
    }

    void push(Emitter out, Operand stack, Parts value) {
        Operand index = depth(out, stack);
        if (vector != null) {
            vector.growIfFull(out, stack, index);
        } else if (end >= 0) {
            checkFreeRam(out, index);
        } else if (deepest == layouts.output.machine.ramBytes()) {
            out.checkMemory(out.op(Op.ULT, index, deepest));
        }
        items.store(out, base(out, stack), inside(out, index), value);
        depth.store(out, stack, Parts.ofInteger(out.op(Op.ADD, index, 1)));
    }

    private void checkFreeRam(Emitter out, Operand index) {
        Operand taken = out.op(Op.MUL, index, shape.stride());
        if (opposite != null) {
            Operand otherDepth = opposite.depth(out, Constant.ONE);
            taken = out.op(Op.ADD, taken, out.op(Op.MUL, otherDepth, opposite.shape.stride()));
        }
        Operand room = out.op(Op.SUB, layouts.heap.end().plus(-shape.stride()), layouts.heap.start());
        boolean isShort = layouts.output.machine.pointerBytes() == 2;
        out.checkMemory(
                isShort
                        ? out.op(Op.ULE, out.op(Op.AND, taken, 0xFFFF), out.op(Op.AND, room, 0xFFFF))
                        : out.op(Op.ULE, taken, room));
    }

    Parts pop(Emitter out, Operand stack) {
        Operand index = inside(out, out.op(Op.SUB, depth(out, stack), 1));
        Operand base = base(out, stack);
        Parts value = items.load(out, base, index);
        items.release(out, base, index);
        depth.store(out, stack, Parts.ofInteger(index));
        return value;
    }

    Parts peek(Emitter out, Operand stack, Operand below) {
        Operand top = out.op(Op.SUB, depth(out, stack), 1);
        return items.load(out, base(out, stack), inside(out, out.op(Op.SUB, top, below)));
    }

    void roll(Emitter out, Operand stack, Operand below) {
        Operand top = inside(out, out.op(Op.SUB, depth(out, stack), 1));
        Operand from = inside(out, out.op(Op.SUB, top, below));
        Operand base = base(out, stack);
        Parts value = items.load(out, base, from);
        out.repeat(from, top, index -> items.store(out, base, index, items.load(out, base, out.op(Op.ADD, index, 1))));
        items.store(out, base, top, value);
    }

    void clear(Emitter out, Operand stack) {
        if (vector != null) {
            vector.drop(out, stack);
        } else {
            items.releaseAll(out, stack, depth(out, stack));
        }
        depth.store(out, stack, Parts.ofInteger(Constant.ZERO));
    }

    /** Tells later passes that the index is inside, which bounds the depth too. */
    private Operand inside(Emitter out, Operand index) {
        out.assume(out.op(Op.ULT, index, deepest));
        return index;
    }

    private Operand base(Emitter out, Operand stack) {
        if (end >= 0) {
            return end == 0 ? layouts.heap.start() : layouts.heap.end();
        }
        return vector == null ? stack : vector.load(out, stack);
    }
}
