package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.SsaConstruction;
import ual.ir.infer.Fact;

/**
 * The entries that a family of tables has under integer keys, or under string keys: a vector on the heap, sorted by key.
 * It is 0 while there are none. Each operation is a function, written when first called, around the searches of the raw
 * package {@code entries}.
 */
final class EntryVector {
    /** The index at which a key is or belongs, and whether it is there. */
    private record Search(Operand index, Operand isFound) {}

    private final Layouts layouts;
    private final List<Function> written;
    private final String name;
    private final boolean hasStringKeys;
    private final Column capacity;
    private final Column used;
    private final Column key;
    private final Slot value;
    private final Fact values;
    private final Shape shape;
    private final Map<String, Function> functions = new HashMap<>();

    /** Adds the functions that it writes to {@code written}. */
    EntryVector(Layouts layouts, String name, Blueprint.Vector contents, List<Function> written) {
        this.layouts = layouts;
        this.written = written;
        this.name = name;
        Range counts = new Range(0, Short.MAX_VALUE);
        capacity = new Column(name + ".capacity", Type.U16, Type.U16.range(), false);
        used = new Column(name + ".used", Type.U16, counts, false);
        Range keys = contents.keys().range();
        hasStringKeys = keys.isEmpty();
        key = hasStringKeys
                ? layouts.pointer(name + ".key", layouts.placement.isTraced(contents.keys()))
                : new Column(name + ".key", Type.holding(keys) == Type.I8 ? Type.I16 : Type.holding(keys), keys, false);
        values = stored(contents);
        value = layouts.slot(name + ".value", values);
        List<Column> entry = new ArrayList<>(List.of(key));
        entry.addAll(value.columns());
        shape = Shape.pack(layouts.output, List.of(capacity, used), List.of(), entry, Access.Space.RAM, 0);
    }

    /** Storing nil removes the entry. */
    static Fact stored(Blueprint.Vector contents) {
        return contents.values().only(Kinds.ALL.without(Kinds.NIL));
    }

    /** For speed, the caller first looks where the key would be in a sequence, which starts at 1 or else at 0. */
    Parts get(Emitter out, Operand vector, Operand wanted) {
        if (hasStringKeys || layouts.output.options.goal() != Goal.SPEED || !key.range.contains(1)) {
            return lookUp(out, vector, wanted);
        }
        Operand index = out.op(Op.SUB, wanted, key.range.min() == 0 ? 0 : 1);
        Operand isThere = out.choose(
                vector,
                () -> out.choose(
                        out.op(Op.ULT, index, used.load(out, vector)),
                        () -> out.op(Op.EQ, key.load(out, vector, index), wanted),
                        () -> Constant.ZERO),
                () -> Constant.ZERO);
        return out.choose(
                isThere,
                Form.of(values.union(Fact.NIL)),
                () -> {
                    out.assume(out.op(Op.ULT, index, used.range.max()));
                    return value.load(out, vector, index);
                },
                () -> lookUp(out, vector, wanted));
    }

    private Parts lookUp(Emitter caller, Operand vector, Operand wanted) {
        Fact found = values.union(Fact.NIL);
        Form form = Form.of(found);
        List<Value> results = call(caller, "get", List.of(vector, wanted), (out, parameters) -> {
            Search search = search(out, parameters.get(0), count(out, parameters.get(0)), parameters.get(1));
            return form.pack(
                    out,
                    out.choose(
                            search.isFound(),
                            form,
                            () -> value.load(out, parameters.get(0), search.index()),
                            () -> Parts.NIL));
        });
        Parts parts = form.unpack(results.iterator());
        if (layouts.placement.isTraced(found)) {
            caller.traced(parts.reference());
        }
        return parts;
    }

    /** Gives the vector as it is afterwards. */
    Operand set(Emitter out, Operand vector, Operand wanted, Parts stored) {
        return out.choose(
                stored.is(out, Kind.NIL),
                () -> out.traced(call(out, "remove", List.of(vector, wanted), this::remove)
                        .get(0)),
                () -> {
                    List<Operand> arguments = new ArrayList<>(List.of(vector, wanted));
                    arguments.addAll(value.form().pack(out, stored.only(Kinds.ALL.without(Kinds.NIL))));
                    return out.traced(call(out, "put", arguments, this::put).get(0));
                });
    }

    private List<Operand> put(Emitter out, List<Value> parameters) {
        Operand vector = out.traced(parameters.get(0));
        Operand wanted = key.isTraced ? out.traced(parameters.get(1)) : parameters.get(1);
        Parts stored = value.form().unpack(parameters.listIterator(2));
        if (value.isTraced()) {
            out.traced(stored.reference());
        }
        Operand count = count(out, vector);
        Search search = search(out, vector, count, wanted);
        Operand result = out.choose(search.isFound(), () -> vector, () -> {
            Operand room = out.choose(vector, () -> capacity.load(out, vector), () -> Constant.ZERO);
            Operand roomy =
                    out.choose(out.op(Op.EQ, count, room), () -> layouts.heap.grow(out, vector, shape), () -> vector);
            out.when(out.op(Op.NE, search.index(), count), () -> shift(out, "entries.Open", roomy, count, search));
            used.store(out, roomy, out.op(Op.ADD, count, 1));
            key.store(out, roomy, search.index(), wanted);
            return roomy;
        });
        value.store(out, result, search.index(), stored);
        return List.of(result);
    }

    private List<Operand> remove(Emitter out, List<Value> parameters) {
        Operand vector = parameters.get(0);
        Operand count = count(out, vector);
        Search search = search(out, vector, count, parameters.get(1));
        return List.of(out.choose(
                search.isFound(),
                () -> {
                    shift(out, "entries.Close", vector, count, search);
                    used.store(out, vector, out.op(Op.SUB, count, 1));
                    return out.choose(out.op(Op.EQ, count, 1), () -> Constant.ZERO, () -> vector);
                },
                () -> vector));
    }

    private void shift(Emitter out, String function, Operand vector, Operand count, Search search) {
        Operand first = out.address(vector, Constant.of(shape.fixedBytes()));
        callRaw(out, function, first, count, search.index(), Constant.of(shape.stride()));
    }

    /** The key after {@code previous}, or the first if {@code isFirst}; and whether there is one. If not, it is 0. */
    List<Value> next(Emitter caller, Operand vector, Operand previous, Operand isFirst) {
        List<Value> results = call(caller, "next", List.of(vector, previous, isFirst), (out, parameters) -> {
            Operand count = count(out, parameters.get(0));
            Operand index = out.choose(parameters.get(2), () -> Constant.ZERO, () -> {
                Search search = search(out, parameters.get(0), count, parameters.get(1));
                return out.op(Op.ADD, search.index(), search.isFound());
            });
            return out.builder.choose(
                    out.op(Op.ULT, index, count),
                    () -> List.of(key.load(out, parameters.get(0), index), Constant.ONE),
                    () -> List.of(Constant.ZERO, Constant.ZERO));
        });
        if (key.isTraced) {
            caller.traced(results.get(0));
        }
        return results;
    }

    /** The number of consecutive keys from 1. */
    Operand length(Emitter caller, Operand vector) {
        return call(caller, "length", List.of(vector), (out, parameters) -> {
                    Operand count = count(out, parameters.get(0));
                    return List.copyOf(callRaw(
                            out,
                            "entries.Length",
                            keys(out, parameters.get(0)),
                            count,
                            Constant.of(shape.stride()),
                            keyWidth()));
                })
                .get(0);
    }

    private Operand count(Emitter out, Operand vector) {
        return out.choose(vector, () -> used.load(out, vector), () -> Constant.ZERO);
    }

    private Operand keys(Emitter out, Operand vector) {
        return out.address(vector, Constant.of(((Column.Inside) key.home()).offset()));
    }

    private Constant keyWidth() {
        return Constant.of(key.type == Type.I16 ? -2 : key.type.bytes());
    }

    private Search search(Emitter out, Operand vector, Operand count, Operand wanted) {
        Constant stride = Constant.of(shape.stride());
        List<Value> results = hasStringKeys
                ? callRaw(out, "entries.FindString", keys(out, vector), count, wanted, stride)
                : callRaw(out, "entries.FindInteger", keys(out, vector), count, wanted, stride, keyWidth());
        return new Search(results.get(0), results.get(1));
    }

    private List<Value> callRaw(Emitter out, String function, Operand... arguments) {
        return out.builder.call(
                layouts.output.linkFor(function, List.of(shape.stride(), keyWidth())), List.of(arguments));
    }

    private List<Value> call(
            Emitter caller,
            String operation,
            List<Operand> arguments,
            BiFunction<Emitter, List<Value>, List<Operand>> body) {
        Function callee = functions.computeIfAbsent(operation, o -> {
            Function function = layouts.output.program.addFunction(name + "." + operation);
            arguments.forEach(argument -> function.entry().addParameter(Type.I32, ""));
            Emitter out = new Emitter(layouts.output, function, function.entry());
            List<Operand> results = body.apply(out, function.parameters());
            out.builder.emit(Op.RETURN, results.toArray(Operand[]::new));
            results.forEach(result -> function.resultTypes().add(Type.I32));
            SsaConstruction.run(function);
            written.add(function);
            return function;
        });
        return caller.builder.call(callee, arguments);
    }
}
