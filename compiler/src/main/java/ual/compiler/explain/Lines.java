package ual.compiler.explain;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Place;
import ual.ir.graph.CallGraph;

/** Things that happen on the user's lines. What happens inside the library counts for each line that leads to it. */
final class Lines {
    static final Comparator<Place> ORDER = Comparator.comparing(Place::file).thenComparingInt(Place::line);

    private final Map<Place, Set<String>> events = new TreeMap<>(ORDER);

    void add(CallGraph calls, Function function, Instruction instruction, String what) {
        if (instruction.place().isUsers()) {
            events.computeIfAbsent(instruction.place(), place -> new TreeSet<>())
                    .add(what);
            return;
        }
        Set<Function> seen = new HashSet<>(Set.of(function));
        Deque<Function> work = new ArrayDeque<>(Set.of(function));
        while (!work.isEmpty()) {
            for (CallGraph.Call call : calls.callsTo(work.pop())) {
                if (call.instruction().place().isUsers()) {
                    add(calls, call.caller(), call.instruction(), what);
                } else if (seen.add(call.caller())) {
                    work.push(call.caller());
                }
            }
        }
    }

    boolean isEmpty() {
        return events.isEmpty();
    }

    Table describe(String title) {
        Table table = new Table(title);
        events.forEach((place, things) -> things.forEach(what -> table.addRow(Finding.text(place), what)));
        return table;
    }
}
