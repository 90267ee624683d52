package ual.compiler.explain;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Place;
import ual.ir.graph.CallGraph;

/** Things that happen on the user's lines. What happens inside the library counts for each line that leads to it. */
final class Lines {
    static final Comparator<Place> ORDER = Comparator.comparing(Place::file).thenComparingInt(Place::line);

    private final Map<Place, Set<String>> events = new TreeMap<>(ORDER);

    void add(CallGraph calls, Function function, Instruction instruction, String what) {
        forUsersLines(
                calls,
                new CallGraph.Call(function, function.entry(), instruction),
                at -> events.computeIfAbsent(at.instruction().place(), place -> new TreeSet<>())
                        .add(what));
    }

    /** Visits the instruction if it is the user's, and otherwise the user's calls that lead to it. */
    static void forUsersLines(CallGraph calls, CallGraph.Call event, Consumer<CallGraph.Call> visitor) {
        if (event.instruction().place().isUsers()) {
            visitor.accept(event);
            return;
        }
        Set<Function> seen = new HashSet<>(Set.of(event.caller()));
        Deque<Function> work = new ArrayDeque<>(seen);
        while (!work.isEmpty()) {
            for (CallGraph.Call call : calls.callsTo(work.pop())) {
                if (call.instruction().place().isUsers()) {
                    visitor.accept(call);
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
