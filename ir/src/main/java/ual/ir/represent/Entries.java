package ual.ir.represent;

import java.util.ArrayList;
import java.util.List;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.infer.Fact;

/**
 * The entries that a family of tables has under integer keys, or under string keys: a vector on the heap, sorted by key.
 * It is 0 while there are none. Each operation is a small function, written when first called, around the raw packages
 * that all families share.
 */
abstract sealed class Entries permits NamedEntries, NumberedEntries {
    /** The index at which a key is or belongs, and whether it is there. */
    record Search(Operand index, Operand isFound) {}

    /** A vector, and the index in it of a key's entry. */
    record Opening(Operand vector, Operand index) {}

    private static final Range COUNTS = new Range(0, Short.MAX_VALUE);

    final ObjectLayouts layouts;
    final Column capacity;
    final Column used;
    final Slot value;

    private final Fact values;
    private final boolean hasTracedKeys;
    final Helpers helpers;

    Entries(ObjectLayouts layouts, String name, Members.Vector contents) {
        this.layouts = layouts;
        helpers = new Helpers(name);
        capacity = new Column(name + ".capacity", Type.U16, Type.U16.range(), false);
        used = new Column(name + ".used", Type.U16, COUNTS, false);
        hasTracedKeys = layouts.placement.isTraced(contents.keys());
        values = contents.values();
        value = layouts.slot(name + ".value", contents.values());
    }

    abstract Search search(Emitter out, Operand vector, Operand key);

    abstract Operand keyAt(Emitter out, Operand vector, Operand index);

    /** Sees that the key has an entry, whose value the caller must then store. */
    abstract Opening open(Emitter out, Operand vector, Operand key);

    /** Gives the vector as it is afterwards. */
    abstract Operand remove(Emitter caller, Operand vector, Operand key);

    Parts get(Emitter caller, Operand vector, Operand key) {
        Fact found = values.union(Fact.NIL);
        Packing packing = Packing.of(found);
        List<Value> results = helpers.call(caller, "get", List.of(vector, key), (out, parameters) -> {
            Search search = search(out, parameters.get(0), parameters.get(1));
            return packing.pack(
                    out,
                    out.choose(
                            search.isFound(),
                            packing,
                            () -> value.load(out, parameters.get(0), search.index()),
                            () -> Parts.NIL));
        });
        Parts parts = packing.unpack(results.iterator());
        if (layouts.placement.isTraced(found)) {
            caller.traced(parts.reference());
        }
        return parts;
    }

    /** Gives the vector as it is afterwards. */
    Operand set(Emitter out, Operand vector, Operand key, Parts stored) {
        return out.choose(stored.is(out, Kind.NIL), () -> out.traced(remove(out, vector, key)), () -> {
            List<Operand> arguments = new ArrayList<>(List.of(vector, key));
            arguments.addAll(value.packing().pack(out, stored.only(Kinds.ALL.without(Kinds.NIL))));
            return out.traced(helpers.call(out, "put", arguments, this::put).get(0));
        });
    }

    private List<Operand> put(Emitter out, List<Operand> parameters) {
        Operand key = hasTracedKeys ? out.traced(parameters.get(1)) : parameters.get(1);
        Parts stored = value.packing().unpack(parameters.listIterator(2));
        if (value.isTraced()) {
            out.traced(stored.reference());
        }
        Opening opening = open(out, out.traced(parameters.get(0)), key);
        value.store(out, opening.vector(), opening.index(), stored);
        return List.of(opening.vector());
    }

    /** The key after {@code previous}, or the first if {@code isFirst}; and whether there is one. If not, it is 0. */
    List<Value> next(Emitter caller, Operand vector, Operand previous, Operand isFirst) {
        List<Value> results = helpers.call(
                caller,
                "next",
                List.of(vector, previous, isFirst),
                (out, parameters) -> after(out, parameters.get(0), parameters.get(1), parameters.get(2)));
        if (hasTracedKeys) {
            caller.traced(results.get(0));
        }
        return results;
    }

    Operand count(Emitter out, Operand vector) {
        return out.choose(vector, () -> used.load(out, vector), () -> Constant.ZERO);
    }

    List<Operand> after(Emitter out, Operand vector, Operand previous, Operand isFirst) {
        Operand index = out.choose(isFirst, () -> Constant.ZERO, () -> {
            Search search = search(out, vector, previous);
            return out.op(Op.ADD, search.index(), search.isFound());
        });
        return out.builder.choose(
                out.op(Op.ULT, index, count(out, vector)),
                () -> List.of(keyAt(out, vector, index), Constant.ONE),
                () -> List.of(Constant.ZERO, Constant.ZERO));
    }

    static Operand close(Emitter out, Operand vector, Operand index, HeapShape shape) {
        return out.call("entries.Close", vector, index, Constant.of(shape.fixedBytes()), Constant.of(shape.stride()))
                .get(0);
    }
}
