package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Fragment;

/** The integer fields of a kind of record. */
final class Shape {
    private final Steps steps;
    private final List<Slot> fields = new ArrayList<>();
    private final boolean isTuple;

    /** A tuple is an array, and so can have no other fields. */
    Shape(Steps steps, boolean mayBeTuple) {
        this.steps = steps;
        Scope scope = steps.scope;
        isTuple = mayBeTuple && scope.dice.percent(15);
        List<String> names = List.of("x", "y", "life", "kind").subList(0, scope.dice.pick(List.of(1, 2, 2, 3, 4)));
        for (String name : names) {
            fields.add(Slot.writable(isTuple ? "[" + fields.size() + "]" : "." + name, scope.someBounds()));
        }
    }

    List<Slot> of(String record) {
        return fields.stream()
                .map(field -> Slot.writable(record + field.text(), field.bounds()))
                .toList();
    }

    Slot field(String record) {
        return steps.scope.dice.pick(of(record));
    }

    Quantity read(Fragment record) {
        Slot field = field("");
        return Quantity.of(field.bounds(), "$$", record, field);
    }

    /** A constructor, with more fields as text that starts with a comma. */
    Fragment make(String more) {
        steps.scope.spend(Scope.ALLOCATION);
        List<Fragment> values = new ArrayList<>();
        for (Slot field : fields) {
            Fragment value = steps.initial(field.bounds()).code();
            values.add(isTuple ? value : Fragment.text("$ = $", field.text().substring(1), value));
        }
        return Fragment.text(isTuple ? "[$$]" : "{$$}", Fragment.joined(", ", values), more);
    }

    void report(String record) {
        of(record).forEach(field -> steps.observe(field.read()));
    }
}
