package ual.ir.represent;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Goal;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;

/** Entries under integer keys, as the raw package {@code numbered} describes them. */
sealed class NumberedEntries extends Entries permits WindowEntries {
    final Column first;
    final Column keys;
    private final Constant keyWidth;
    private final HeapShape shape;
    private final HeapShape keyShape;

    NumberedEntries(ObjectLayouts layouts, String name, Members.Vector contents) {
        super(layouts, name, contents);
        Range range = contents.keys().range();
        boolean isShort = !contents.values().mayBeNil() || Type.U16.range().contains(range);
        first = new Column(
                name + ".first", isShort ? Type.U16 : Type.I32, isShort ? Type.U16.range() : Range.ALL, false);
        List<Column> leading = new ArrayList<>(List.of(capacity, used, first));
        if (isShort && layouts.output.options.goal() == Goal.SPEED) {
            leading.add(new Column(name + ".spare", Type.U16, Type.U16.range(), false));
        }
        keys = layouts.pointer(name + ".keys", true);
        shape = HeapShape.pack(layouts.output, leading, List.of(keys), value.columns(), Access.Space.RAM, 0);
        Type keyType = Type.holding(range) == Type.I8 ? Type.I16 : Type.holding(range);
        keyWidth = Constant.of(keyType == Type.I16 ? -2 : keyType.bytes());
        keyShape = new HeapShape(capacity.type.bytes() + used.type.bytes(), 0, keyType.bytes(), 0);
    }

    @Override
    Search search(Emitter out, Operand vector, Operand key) {
        List<Operand> results =
                ifConsecutive(out, vector, key, index -> List.of(index, Constant.ONE), () -> find(out, vector, key));
        return new Search(results.get(0), results.get(1));
    }

    @Override
    Opening open(Emitter out, Operand vector, Operand key) {
        List<Operand> results = ifConsecutive(
                out, vector, key, index -> List.of(vector, index), () -> change(out, "numbered.Open", 2, vector, key));
        return new Opening(results.get(0), results.get(1));
    }

    /** For speed, a key among consecutive ones is found without a call. */
    private List<Operand> ifConsecutive(
            Emitter out,
            Operand vector,
            Operand key,
            java.util.function.Function<Operand, List<Operand>> atIndex,
            Supplier<List<Value>> otherwise) {
        List<Operand> none = List.of(Constant.ZERO, Constant.ZERO);
        List<Operand> guess = out.builder.choose(
                layouts.output.options.goal() == Goal.SPEED ? vector : Constant.ZERO,
                () -> out.builder.choose(keys.load(out, vector), () -> none, () -> {
                    Operand index = out.op(Op.SUB, key, first.load(out, vector));
                    return List.of(out.op(Op.AND, index, 0xFFFF), out.op(Op.ULT, index, used.load(out, vector)));
                }),
                () -> none);
        return out.builder.choose(guess.get(1), () -> atIndex.apply(guess.get(0)), () -> List.copyOf(otherwise.get()));
    }

    @Override
    Operand keyAt(Emitter out, Operand vector, Operand index) {
        return out.call("numbered.KeyAt", vector, index, keyWidth).get(0);
    }

    @Override
    Operand remove(Emitter caller, Operand vector, Operand key) {
        return change(caller, "numbered.Remove", 1, vector, key).get(0);
    }

    final List<Value> change(Emitter out, String function, int results, Operand vector, Operand key, Operand... more) {
        Heap heap = layouts.heap;
        List<Operand> arguments =
                new ArrayList<>(List.of(vector, key, keyWidth, heap.numberOf(shape), heap.numberOf(keyShape)));
        arguments.addAll(List.of(more));
        return heap.grow(out, function, results, arguments.toArray(Operand[]::new));
    }

    final List<Value> find(Emitter out, Operand vector, Operand key) {
        return out.call("numbered.Find", vector, key, keyWidth);
    }

    /** The number of consecutive keys from 1. */
    Operand length(Emitter out, Operand vector) {
        return out.call("numbered.Length", vector, keyWidth).get(0);
    }

    /** Unlike {@link #remove}, this cannot collect. */
    final Operand removeWithKeys(Emitter out, Operand vector, Operand key) {
        List<Value> search = find(out, vector, key);
        return out.choose(
                search.get(1),
                () -> {
                    close(out, keys.load(out, vector), search.get(0), keyShape);
                    return close(out, vector, search.get(0), shape);
                },
                () -> vector);
    }
}
