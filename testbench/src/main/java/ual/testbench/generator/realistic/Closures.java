package ual.testbench.generator.realistic;

import java.util.List;
import ual.testbench.generator.Fragment;

/** Function values with a state of their own: closures, or objects with a method, which one function makes. */
final class Closures extends Thing {
    private final Bounds state = scope.someBounds();
    private final Bounds argument = scope.someBounds();
    private final boolean areObjects = dice.percent(50);
    private final boolean areRemade;
    private final List<String> names = List.of(name + "First", name + "Second");

    Closures(Steps steps, boolean mayUseHeap) {
        super(steps, "counter timer");
        areRemade = mayUseHeap;
        Slot start = Slot.steady("start", state);
        scope.declareFunction(name, List.of(start), scope.block(() -> {
            scope.isolate();
            scope.slots.add(start);
            if (areObjects) {
                emit("local object = {value = start, step = $}", method());
                if (dice.percent(50)) {
                    emit("if $ then object.step = $ end", steps.guards.any().test(), method());
                }
                emit("return object");
            } else {
                emit("local value = start");
                if (dice.percent(40)) {
                    emit("if $ then return $ end", steps.guards.any().test(), method());
                }
                emit("return $", method());
            }
        }));
        for (String each : names) {
            declare("$ = @($)", each, steps.initial(state));
        }
    }

    private Fragment method() {
        Slot value = Slot.writable(areObjects ? "self.value" : "value", state);
        Fragment body = scope.block(() -> {
            if (areObjects) {
                scope.slots.clear();
            }
            scope.rounds = scope.mostRounds() * scope.rounds;
            scope.slots.addAll(List.of(Slot.steady("amount", argument), value));
            steps.assign(value);
            emit("return $", value);
        });
        return text("function($amount)$end", areObjects ? "self, " : "", body);
    }

    @Override
    boolean hasValue() {
        return areObjects;
    }

    @Override
    Quantity value() {
        return quantity(state, "$.value", dice.pick(names));
    }

    @Override
    void step() {
        dice.<Runnable>choices()
                .add(6, () -> () -> call(dice.pick(names)))
                .add(1, () -> () -> emit("@First, @Second = @Second, @First"))
                .add(
                        1,
                        () -> () -> emit(
                                "if $ then @First = @Second end",
                                steps.guards.any().test()))
                .add(areRemade && scope.mayAllocate(), 4, () -> this::remake)
                .choose()
                .run();
    }

    private void remake() {
        scope.spend(Scope.ALLOCATION);
        emit("$ = @($)", dice.pick(names), formulas.within(state));
    }

    private void call(String callee) {
        Slot result =
                scope.bind("r", quantity(state, areObjects ? "$:step($)" : "$($)", callee, formulas.within(argument)));
        scope.slots.add(result);
        steps.observe(result.read());
    }

    @Override
    void report() {
        names.forEach(this::call);
    }
}
