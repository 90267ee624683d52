package ual.ir.represent;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Goal;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.infer.Fact;

/**
 * The entries that a family of tables has under integer keys, with a place for each key: the table's own first elements, or a
 * vector that grows. In a packed row the places up to the length are in use. In another, a place without an entry holds nil.
 */
final class Row {
    /** A vector of more places than this is let go when the table is empty. */
    private static final int MOST_KEPT = 16;

    private final ObjectLayouts layouts;
    private final ObjectLayout layout;
    private final boolean isPacked;
    private final int firstKey;

    /** How many places there can be. */
    private final int most;

    private final Slot items;
    private final @Nullable Slot length;
    private final @Nullable GrowingVector vector;
    private final Helpers helpers;

    Row(ObjectLayouts layouts, ObjectLayout layout) {
        this.layouts = layouts;
        this.layout = layout;
        Members.Vector contents = layout.members.vectors().get(Members.ROW);
        isPacked = layout.members.isPacked();
        firstKey =
                (contents == null ? layout.members.denseKeys() : contents.keys().range()).min();
        most = contents == null ? layout.members.denseCount() : layouts.output.machine.ramBytes();
        vector = contents == null ? null : new GrowingVector(layouts, layout, Members.ROW);
        items = vector == null ? layout.elements : vector.items;
        length = layout.fields.get(Members.KNOWN_LENGTH);
        helpers = new Helpers(layout.family.nameOf(Members.ROW));
    }

    Operand length(Emitter out, Operand table) {
        return length == null ? Constant.ZERO : length.load(out, table).integer();
    }

    /** How many places can be read. */
    private Operand readable(Emitter out, Operand table) {
        return isPacked ? length(out, table) : vector == null ? Constant.of(most) : vector.capacity(out, table);
    }

    private Operand isReadable(Emitter out, Operand table, Operand index, Range keys) {
        boolean isSure =
                !isPacked && vector == null && layout.members.denseKeys().contains(keys);
        return isSure ? Constant.ONE : out.op(Op.ULT, index, readable(out, table));
    }

    private Operand base(Emitter out, Operand table) {
        return vector == null ? table : vector.load(out, table);
    }

    /** Tells later passes how narrow the index is. */
    private Operand inside(Emitter out, Operand index) {
        out.assume(out.op(Op.ULT, index, most));
        return index;
    }

    private Parts load(Emitter out, Operand table, Operand index) {
        return items.load(out, base(out, table), index);
    }

    private void store(Emitter out, Operand table, Operand index, Parts value) {
        items.store(out, base(out, table), inside(out, index), value);
    }

    private void setLength(Emitter out, Operand table, Operand count) {
        Objects.requireNonNull(length).store(out, table, Parts.ofInteger(count));
    }

    Parts get(Emitter out, Operand table, Argument key, boolean isFound, Packing packing) {
        Operand index = out.op(Op.SUB, key.integer(), firstKey);
        if (isFound) {
            return load(out, table, inside(out, index)).only(packing.kinds());
        }
        return out.choose(
                isReadable(out, table, index, key.fact().range()),
                packing,
                () -> {
                    Parts found = load(out, table, index);
                    if (isPacked && Kinds.REFERENCES.contains(found.kinds())) {
                        out.assume(found.reference());
                    }
                    return found.only(packing.kinds());
                },
                () -> Parts.NIL);
    }

    void set(Emitter out, Operand table, Argument key, @Nullable KeyPosition position, Parts value) {
        Parts present = value.only(Kinds.ALL.without(Kinds.NIL));
        out.either(
                value.is(out, Kind.NIL),
                () -> {
                    if (position != KeyPosition.NEXT) {
                        remove(out, table, key);
                    }
                },
                () -> {
                    if (position == KeyPosition.INSIDE || (position == KeyPosition.LAST && isPacked)) {
                        store(out, table, out.op(Op.SUB, key.integer(), firstKey), present);
                    } else if (position != KeyPosition.NEXT
                            && length != null
                            && (vector != null || !isPacked)
                            && layouts.output.options.goal() == Goal.SPEED) {
                        out.either(
                                out.op(Op.ULT, out.op(Op.SUB, key.integer(), 1), length(out, table)),
                                () -> store(out, table, out.op(Op.SUB, key.integer(), firstKey), present),
                                () -> add(out, table, key.integer(), isPacked, present));
                    } else {
                        add(out, table, key.integer(), isPacked && position == KeyPosition.NEXT, present);
                    }
                });
    }

    private void add(Emitter caller, Operand table, Operand key, boolean appends, Parts value) {
        if ((vector == null && (length == null || isPacked))
                || (isPacked && layouts.output.options.goal() == Goal.SPEED)) {
            write(caller, table, key, appends, value);
            return;
        }
        List<Operand> arguments = new ArrayList<>(List.of(table, appends ? Constant.ZERO : key));
        Packing packing = items.packing();
        arguments.addAll(packing.pack(caller, value));
        share(caller, appends ? "append" : "put", arguments, (out, parameters) -> {
            Parts given = packing.unpack(parameters.listIterator(2)).only(Kinds.ALL.without(Kinds.NIL));
            if (items.isTraced()) {
                out.traced(given.reference());
            }
            write(
                    out,
                    parameters.get(0),
                    appends ? out.op(Op.ADD, length(out, parameters.get(0)), 1) : parameters.get(1),
                    appends,
                    given);
        });
    }

    private void write(Emitter out, Operand table, Operand key, boolean appends, Parts value) {
        Operand index = out.op(Op.SUB, key, firstKey);
        if (vector != null && isPacked) {
            vector.growIfFull(out, table, index);
        } else if (vector != null) {
            vector.growToHold(out, table, index);
        }
        store(out, table, index, value);
        if (appends) {
            setLength(out, table, key);
        } else if (length != null) {
            Operand before = length(out, table);
            out.when(
                    out.op(Op.EQ, out.op(Op.SUB, key, 1), before),
                    () -> setLength(out, table, isPacked ? key : lastOfRun(out, table, index)));
        }
    }

    /** An entry may close a gap. */
    private Operand lastOfRun(Emitter out, Operand table, Operand index) {
        Operand gap = out.findFirst(
                out.op(Op.ADD, index, 1),
                readable(out, table),
                place -> load(out, table, place).is(out, Kind.NIL));
        return out.op(Op.ADD, gap, firstKey - 1);
    }

    private void remove(Emitter caller, Operand table, Argument key) {
        Range keys = key.fact().range();
        if (isPacked) {
            caller.when(keys.min() >= 1 ? Constant.ONE : key.integer(), () -> pop(caller, table, key.integer()));
        } else if (length == null) {
            clear(caller, table, key.integer(), keys);
        } else {
            share(
                    caller,
                    "remove",
                    List.of(table, key.integer()),
                    (out, parameters) -> clear(out, parameters.get(0), parameters.get(1), Range.ALL));
        }
    }

    private void pop(Emitter out, Operand table, Operand key) {
        Operand index = inside(out, out.op(Op.SUB, key, 1));
        items.release(out, base(out, table), index);
        setLength(out, table, index);
        if (vector != null) {
            out.when(
                    out.op(Op.EQ, index, 0),
                    () -> out.when(
                            out.op(Op.ULT, Constant.of(MOST_KEPT), vector.capacity(out, table)),
                            () -> vector.drop(out, table)));
        }
    }

    private void clear(Emitter out, Operand table, Operand key, Range keys) {
        Operand index = out.op(Op.SUB, key, firstKey);
        out.when(isReadable(out, table, index, keys), () -> {
            store(out, table, index, Parts.NIL);
            if (length != null) {
                Operand below = out.op(Op.SUB, key, 1);
                out.when(out.op(Op.ULT, below, length(out, table)), () -> setLength(out, table, below));
            }
            if (vector != null) {
                out.when(out.op(Op.EQ, length(out, table), 0), () -> dropIfEmpty(out, table, vector));
            }
        });
    }

    private void dropIfEmpty(Emitter out, Operand table, GrowingVector places) {
        Operand capacity = places.capacity(out, table);
        out.when(
                out.op(Op.ULT, Constant.of(MOST_KEPT), capacity),
                () -> out.when(
                        out.op(Op.EQ, findPresent(out, table, Constant.ZERO, capacity), capacity),
                        () -> places.drop(out, table)));
    }

    private Operand findPresent(Emitter out, Operand table, Operand from, Operand end) {
        return out.findFirst(from, end, index -> load(out, table, index).is(out, Kinds.ALL.without(Kinds.NIL)));
    }

    /** The key after this one, or the first after nil; and whether there is one. */
    List<Operand> next(Emitter out, Operand table, Parts key) {
        Operand from = out.choose(
                key.is(out, Kind.NIL), () -> Constant.ZERO, () -> out.op(Op.ADD, key.integer(), 1 - firstKey));
        Operand end = readable(out, table);
        Operand index = isPacked ? from : findPresent(out, table, from, end);
        return out.builder.choose(
                out.op(Op.ULT, index, end),
                () -> List.of(out.op(Op.ADD, index, firstKey), Constant.ONE),
                () -> List.of(Constant.ZERO, Constant.ZERO));
    }

    /** The first argument is the table. Fields that are local variables cannot be reached from another function. */
    private void share(
            Emitter caller, String operation, List<Operand> arguments, BiConsumer<Emitter, List<Operand>> body) {
        if (layouts.placement.isLocal(layout.family)) {
            body.accept(caller, arguments);
            return;
        }
        helpers.call(caller, operation, arguments, (out, parameters) -> {
            if (layouts.placement.isTraced(layout.family.union(Fact::of))) {
                out.traced(parameters.get(0));
            }
            body.accept(out, parameters);
            return List.of();
        });
    }
}
