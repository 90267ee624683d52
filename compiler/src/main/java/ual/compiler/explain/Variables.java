package ual.compiler.explain;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import ual.codegen.link.Image;
import ual.compiler.SourceIndex;
import ual.frontend.tree.Unit;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Value;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.represent.Storage;

/**
 * The user's globals and locals. After inlining and cloning, a local is all the values that bear its name on the lines of
 * its function. One that has no such value has been folded into what used it.
 */
final class Variables {
    private record Local(String function, String name) {}

    private final SourceIndex sources;
    private final List<String> globalNames = new ArrayList<>();
    private final Map<String, Finding> globals = new HashMap<>();
    private final Map<Local, Finding> locals = new HashMap<>();

    /** The program is at the dynamic level. */
    Variables(List<Unit> units, SourceIndex sources, Program program, Facts facts, Causes causes, Storage storage) {
        this.sources = sources;
        for (Unit unit : units) {
            if (!sources.isOfBoard(new Place(unit.source().fileName(), 1))) {
                unit.globals().forEach(global -> globalNames.add(global.toString()));
            }
        }
        for (Global global : program.globals()) {
            if (!facts.of(global).isEmpty()) {
                globals.put(global.name(), Finding.of(facts.of(global), causes.intoGlobal(global), causes, storage));
            }
        }
        Map<Local, List<Causes.Flow>> flows = new LinkedHashMap<>();
        forEachLocal(
                program,
                (local, value) -> flows.computeIfAbsent(local, l -> new ArrayList<>())
                        .add(new Causes.Flow(Place.NOWHERE, value, facts.of(value), null)));
        flows.forEach((local, values) -> {
            Fact fact = values.stream().map(Causes.Flow::fact).reduce(Fact.NONE, Fact::union);
            if (!fact.isEmpty()) {
                locals.put(local, Finding.of(fact, values, causes, storage));
            }
        });
    }

    private void forEachLocal(Program program, BiConsumer<Local, Value> visitor) {
        for (Function function : program.functions()) {
            for (Block block : function.blocks()) {
                // A parameter has no line, so it belongs to whichever of the block's functions has its name.
                Set<Place> places = new LinkedHashSet<>();
                for (Instruction instruction : block.instructions()) {
                    places.add(instruction.place());
                    instruction.results().forEach(result -> visit(result, List.of(instruction.place()), visitor));
                }
                block.parameters().forEach(parameter -> visit(parameter, places, visitor));
            }
        }
    }

    private void visit(Value value, Iterable<Place> places, BiConsumer<Local, Value> visitor) {
        for (Place place : places) {
            String function = sources.functionOf(place).orElse("");
            if (sources.locals().getOrDefault(function, Set.of()).contains(value.name())) {
                visitor.accept(new Local(function, value.name()), value);
                return;
            }
        }
    }

    /** The program is the one that the back end was given. */
    Table describe(Program program, @Nullable Image image) {
        Table table = new Table("Variables");
        addGlobals(table, program, image);
        Map<Local, List<Value>> values = new HashMap<>();
        forEachLocal(
                program,
                (local, value) ->
                        values.computeIfAbsent(local, l -> new ArrayList<>()).add(value));
        sources.locals().forEach((function, names) -> {
            if (names.stream().anyMatch(name -> locals.containsKey(new Local(function, name)))) {
                table.addText(function);
            } else {
                return;
            }
            List<String> folded = new ArrayList<>();
            for (String name : names) {
                Local local = new Local(function, name);
                Finding finding = locals.get(local);
                if (finding == null) {
                    folded.add(name);
                } else {
                    addLocal(table, name, finding, values.getOrDefault(local, List.of()), image);
                }
            }
            addFolded(table, folded);
        });
        return table;
    }

    private void addGlobals(Table table, Program program, @Nullable Image image) {
        if (!globalNames.isEmpty()) {
            table.addText("globals");
        }
        List<String> folded = new ArrayList<>();
        for (String name : globalNames) {
            Finding finding = globals.get(name);
            if (finding == null) {
                folded.add(name);
                continue;
            }
            List<ual.ir.Data> data = program.data().stream()
                    .filter(datum -> Homes.isPartOfGlobal(datum, name))
                    .toList();
            int bytes = finding.width().integerBytes();
            if (finding.fact().isInteger() && data.size() == 1) {
                bytes = data.get(0).size();
            }
            finding.addTo(table, "  " + name, bytes, Homes.of(data, image));
        }
        addFolded(table, folded);
    }

    private static void addLocal(Table table, String name, Finding finding, List<Value> values, @Nullable Image image) {
        int bytes = finding.width().integerBytes();
        if (finding.fact().isInteger() && !values.isEmpty()) {
            bytes = values.stream()
                    .mapToInt(value -> value.type().bytes())
                    .max()
                    .orElse(bytes);
        }
        finding.addTo(table, "  " + name, bytes, Homes.ofValues(values, image));
    }

    private static void addFolded(Table table, List<String> names) {
        if (!names.isEmpty()) {
            table.addText("  folded into other values: " + String.join(", ", names));
        }
    }
}
