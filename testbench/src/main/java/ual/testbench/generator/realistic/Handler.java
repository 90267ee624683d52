package ual.testbench.generator.realistic;

import java.util.List;
import ual.testbench.generator.Fragment;

/**
 * A timer's handler that works a fixed number of times while the main line does other work. They share pure functions,
 * and a total to which both only add, so the output does not depend on when it runs.
 */
final class Handler {
    private final Steps steps;
    private final Scope scope;
    private final String name;
    private final int ticks;
    private final boolean stopsItself;
    private List<Slot> state = List.of();
    private List<Thing> things = List.of();

    Handler(Steps steps) {
        this.steps = steps;
        scope = steps.scope;
        name = scope.fresh("tick");
        ticks = scope.dice.between(1, 6);
        stopsItself = scope.dice.percent(50);
        scope.within(this::declare);
    }

    private String named(String template) {
        return template.replace("@", name);
    }

    private void declare() {
        scope.isolate();
        int shared = scope.things.size();
        scope.declare(named("@Count, @Total, @Sum = 0, $, 0"), scope.dice.word("0 250 65530"));
        steps.variable();
        if (scope.dice.percent(50)) {
            scope.things.add(scope.dice.percent(50) ? new Queue(steps, true) : new Row(steps, Row.Form.SMALL));
        }
        state = List.copyOf(scope.slots);
        things = List.copyOf(scope.things.subList(shared, scope.things.size()));
        scope.sink = named("@Sum = @Sum * 3 + $ & 0xFFFF");
        scope.rounds = 100;
        Fragment work = scope.block(List.of(Slot.steady(named("@Count"), Bounds.below(ticks))), () -> {
            steps.sequence(3);
            scope.emit(named("@Total = @Total + $"), steps.formulas.leaf());
        });
        String stop = stopsItself ? named("\n  if @Count == " + ticks + " then sys.OnTimer(0, nil) end") : "";
        scope.declareFunction(
                name,
                List.of(),
                scope.block(
                        () -> scope.emit(named("if @Count < $ then$  @Count = @Count + 1$\nend"), ticks, work, stop)));
    }

    /** One statement, so that shrinking cannot drop the wait and keep the rest. */
    void runBeside(Runnable mainLine) {
        Fragment work = scope.block(() -> {
            mainLine.run();
            steps.loops.fixed(scope.dice.between(2, 20), () -> {
                Slot amount = scope.bind("amount", steps.formulas.leaf());
                scope.emit(named("sys.Critical(function() @Total = @Total + $ end)"), amount);
            });
        });
        Fragment report = scope.block(() -> {
            steps.observe(Quantity.of(Bounds.ANY, named("(@Total + @Sum)")));
            state.forEach(slot -> steps.observe(slot.read()));
            things.forEach(Thing::report);
        });
        String period = scope.dice.word(stopsItself ? "40 100 300 1000" : "700 1000");
        scope.emit(
                named("sys.OnTimer($, @)\ndo$end\nwhile @Count < $ do end\nsys.OnTimer(0, nil)\ndo$end"),
                period,
                work,
                ticks,
                report);
    }
}
