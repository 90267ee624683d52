package ual.ir.represent;

import java.util.ArrayList;
import java.util.List;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Operand;
import ual.ir.Value;

/** Entries under string keys, each a key beside its value. The raw package {@code entries} searches and moves them. */
final class NamedEntries extends Entries {
    private final Column keys;
    private final HeapShape shape;

    NamedEntries(ObjectLayouts layouts, String name, Members.Vector contents) {
        super(layouts, name, contents);
        keys = layouts.pointer(name + ".key", layouts.placement.isTraced(contents.keys()));
        List<Column> entry = new ArrayList<>(List.of(keys));
        entry.addAll(value.columns());
        shape = HeapShape.pack(layouts.output, List.of(capacity, used), List.of(), entry, Access.Space.RAM, 0);
    }

    @Override
    Search search(Emitter out, Operand vector, Operand key) {
        Operand first = out.address(vector, Constant.of(((Column.Inside) keys.home()).offset()));
        List<Value> results = out.builder.call(
                layouts.output.linkFor("entries.FindString", shape.stride()),
                List.of(first, count(out, vector), key, Constant.of(shape.stride())));
        return new Search(results.get(0), results.get(1));
    }

    @Override
    Operand keyAt(Emitter out, Operand vector, Operand index) {
        return keys.load(out, vector, index);
    }

    @Override
    Opening open(Emitter out, Operand vector, Operand key) {
        Search search = search(out, vector, key);
        Operand roomy = out.choose(search.isFound(), () -> vector, () -> {
            Operand opened = layouts.heap
                    .grow(out, "entries.Open", 1, vector, search.index(), layouts.heap.numberOf(shape))
                    .get(0);
            keys.store(out, opened, search.index(), key);
            return opened;
        });
        return new Opening(roomy, search.index());
    }

    @Override
    Operand remove(Emitter caller, Operand vector, Operand key) {
        return helpers.call(caller, "remove", List.of(vector, key), (out, parameters) -> {
                    Search search = search(out, parameters.get(0), parameters.get(1));
                    return List.of(out.choose(
                            search.isFound(),
                            () -> close(out, parameters.get(0), search.index(), shape),
                            () -> parameters.get(0)));
                })
                .get(0);
    }
}
