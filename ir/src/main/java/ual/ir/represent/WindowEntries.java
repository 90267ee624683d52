package ual.ir.represent;

import java.util.List;
import java.util.function.Supplier;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;

/** Entries under integer keys, as the raw package {@code window} describes them. */
final class WindowEntries extends NumberedEntries {
    /** A window of more places than this is let go when the table is empty. */
    private static final int MOST_KEPT = 16;

    private static final int LEAST_SLACK = 16;
    private static final int MOST_SLACK = 256;
    private static final int WINDOWS_IN_RAM = 16;
    private static final Kinds PRESENT = Kinds.ALL.without(Kinds.NIL);
    private static final List<Operand> NOTHING = List.of(Constant.ZERO, Constant.ZERO);

    private final Constant slack;

    WindowEntries(ObjectLayouts layouts, String name, Members.Vector contents, boolean isOneOfFew) {
        super(layouts, name, contents);
        slack = Constant.of(
                isOneOfFew ? Math.min(MOST_SLACK, layouts.output.machine.ramBytes() / WINDOWS_IN_RAM) : LEAST_SLACK);
    }

    /** Builds one arm for a key's place in the window, one for a vector with keys, and one for the rest. */
    private List<Operand> byPlace(
            Emitter out,
            Operand vector,
            Operand key,
            java.util.function.Function<Operand, List<Operand>> inside,
            Supplier<List<Operand>> withKeys,
            List<Operand> outside) {
        return out.builder.choose(
                vector,
                () -> out.builder.choose(keys.load(out, vector), withKeys, () -> {
                    Operand index = out.op(Op.SUB, key, first.load(out, vector));
                    return out.builder.choose(
                            out.op(Op.ULT, index, capacity.load(out, vector)),
                            () -> inside.apply(index),
                            () -> outside);
                }),
                () -> outside);
    }

    /** What is found in the window may be nil. */
    @Override
    Search search(Emitter out, Operand vector, Operand key) {
        List<Operand> found = byPlace(
                out,
                vector,
                key,
                index -> List.of(index, Constant.ONE),
                () -> List.copyOf(helpers.callRarely(
                        out,
                        "find",
                        List.of(vector, key),
                        (inner, given) -> List.copyOf(find(inner, given.get(0), given.get(1))))),
                NOTHING);
        return new Search(found.get(0), found.get(1));
    }

    @Override
    Opening open(Emitter out, Operand vector, Operand key) {
        List<Operand> place = byPlace(
                out,
                vector,
                key,
                index -> {
                    out.when(value.load(out, vector, index).is(out, Kind.NIL), () -> count(out, vector, 1));
                    return List.of(index, Constant.ONE);
                },
                () -> NOTHING,
                NOTHING);
        List<Operand> opened = out.builder.choose(
                place.get(1),
                () -> List.of(vector, place.get(0)),
                () -> List.copyOf(change(out, Heap.OPEN_WINDOW, 2, vector, key, slack)));
        return new Opening(opened.get(0), opened.get(1));
    }

    private Operand count(Emitter out, Operand vector, int change) {
        Operand count = out.op(Op.ADD, used.load(out, vector), change);
        used.store(out, vector, count);
        return count;
    }

    @Override
    Operand remove(Emitter caller, Operand vector, Operand key) {
        return helpers.call(caller, "remove", List.of(vector, key), (out, parameters) -> {
                    Operand entries = parameters.get(0);
                    return byPlace(
                            out,
                            entries,
                            parameters.get(1),
                            index -> List.of(out.choose(
                                    value.load(out, entries, index).is(out, PRESENT),
                                    () -> clear(out, entries, index),
                                    () -> entries)),
                            () -> List.copyOf(helpers.callRarely(
                                    out,
                                    "removeWithKeys",
                                    parameters,
                                    (inner, given) -> List.of(removeWithKeys(inner, given.get(0), given.get(1))))),
                            List.of(entries));
                })
                .get(0);
    }

    private Operand clear(Emitter out, Operand vector, Operand index) {
        value.store(out, vector, index, Parts.NIL);
        return out.choose(
                count(out, vector, -1),
                () -> vector,
                () -> out.choose(
                        out.op(Op.ULT, Constant.of(MOST_KEPT), capacity.load(out, vector)),
                        () -> Constant.ZERO,
                        () -> vector));
    }

    @Override
    List<Operand> after(Emitter out, Operand vector, Operand previous, Operand isFirst) {
        return out.builder.choose(
                vector,
                () -> out.builder.choose(
                        keys.load(out, vector), () -> super.after(out, vector, previous, isFirst), () -> {
                            Operand start = first.load(out, vector);
                            Operand end = capacity.load(out, vector);
                            Operand from = out.choose(
                                    out.op(Op.OR, isFirst, out.op(Op.LT, previous, start)), () -> Constant.ZERO, () -> {
                                        Operand passed = out.op(Op.SUB, previous, start);
                                        return out.choose(
                                                out.op(Op.ULT, passed, end),
                                                () -> out.op(Op.ADD, passed, 1),
                                                () -> end);
                                    });
                            Operand index = out.findFirst(
                                    from,
                                    end,
                                    place -> value.load(out, vector, place).is(out, PRESENT));
                            return out.builder.choose(
                                    out.op(Op.ULT, index, end),
                                    () -> List.of(out.op(Op.ADD, start, index), Constant.ONE),
                                    () -> NOTHING);
                        }),
                () -> NOTHING);
    }
}
