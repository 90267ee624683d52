package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Fragment;

/** A function of integers within bounds. A pure one sees only its parameters, and is called in expressions. */
final class Routine extends Thing {
    enum Form {
        PURE,
        PROCEDURE,
        RECURSIVE
    }

    /** How often its body is written to be run. */
    private static final int CALLS = 8;

    private static final int DEEPEST = 4;

    private final Form form;
    private final List<Slot> parameters = new ArrayList<>();
    private final List<Bounds> results = new ArrayList<>();
    private final int cost;

    Routine(Steps steps, Form form) {
        super(steps, form == Form.PURE ? "scale clamp mix" : "update draw move");
        this.form = form;
        if (form == Form.RECURSIVE) {
            parameters.add(Slot.steady(scope.freshLocal("n"), new Bounds(0, DEEPEST)));
        }
        for (int i = dice.pick(List.of(1, 1, 2, 2, 2, 3, 3, form == Form.PURE ? 6 : 0)); i > 0; i--) {
            parameters.add(new Slot(scope.freshLocal("p"), scope.someBounds(), dice.percent(15)));
        }
        for (int i = form == Form.PURE ? 1 : dice.pick(List.of(0, 0, 1, 1, 2)); i > 0; i--) {
            results.add(dice.percent(30) ? Bounds.ANY : scope.someBounds());
        }
        int outerCost = scope.cost;
        scope.cost = CALLS;
        Fragment body = scope.block(this::body);
        cost = scope.cost / CALLS;
        scope.cost = outerCost;
        scope.declareFunction(name, parameters, body);
    }

    private void body() {
        if (form == Form.PURE) {
            scope.isolate();
        }
        scope.slots.addAll(parameters);
        scope.rounds = form == Form.RECURSIVE ? CALLS * 16 : CALLS;
        scope.spend(1);
        scope.jumps = "";
        scope.results = results;
        if (form == Form.RECURSIVE) {
            recurse();
            return;
        }
        if (form == Form.PROCEDURE && dice.percent(50)) {
            steps.loop();
        } else if (form == Form.PROCEDURE) {
            steps.sequence(3);
        } else if (dice.percent(60)) {
            steps.variable();
            steps.sequence(2);
        }
        if (!results.isEmpty()) {
            emit("$", steps.result());
        }
    }

    /** Calls itself last, or with work left to do, or twice. */
    private void recurse() {
        emit("if $ == 0 then $ end", parameters.get(0), steps.result());
        steps.sequence(2);
        Quantity less = quantity(new Bounds(0, DEEPEST - 1), "($ - 1)", parameters.get(0));
        if (dice.percent(25)) {
            emit("return $", call(less));
        } else if (results.equals(List.of(Bounds.ANY))) {
            emit("return $ $ $", dice.percent(40) ? call(less) : formulas.any(), dice.word("+ + * ^"), call(less));
        } else {
            for (int calls = dice.pick(List.of(1, 1, 2)); calls > 0; calls--) {
                receive(call(less));
                steps.simple();
            }
            emit("$", steps.result());
        }
    }

    private Fragment call(Quantity... first) {
        List<Fragment> arguments = new ArrayList<>();
        for (Slot parameter : parameters) {
            Quantity argument =
                    arguments.size() < first.length ? first[arguments.size()] : formulas.within(parameter.bounds());
            arguments.add(argument.code());
        }
        return text("@($)", Fragment.joined(", ", arguments));
    }

    private void receive(Fragment call) {
        List<Slot> received = results.stream()
                .map(bounds -> Slot.steady(scope.freshLocal("r"), bounds))
                .toList();
        if (received.isEmpty()) {
            emit("$", call);
            return;
        }
        emit("local $ = $", String.join(", ", received.stream().map(Slot::text).toList()), call);
        scope.slots.addAll(received);
        steps.observe(dice.pick(received).read());
    }

    @Override
    boolean isConstant() {
        return form == Form.PURE;
    }

    @Override
    boolean hasValue() {
        return form == Form.PURE && scope.affords(cost);
    }

    @Override
    boolean hasStep() {
        return scope.affords(cost);
    }

    @Override
    Quantity value() {
        scope.spend(cost);
        return quantity(results.get(0), "$", call());
    }

    @Override
    void step() {
        scope.spend(cost);
        receive(call());
    }

    /** Calls it in a loop, so that its parameters are not constants. */
    @Override
    void report() {
        if (scope.affords(2 * cost)) {
            steps.loops.fixed(Math.min(scope.mostRounds() / cost, dice.between(2, CALLS)), this::step);
        }
    }
}
