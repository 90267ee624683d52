package ual.testbench.generator.realistic;

import static ual.testbench.generator.realistic.Quantity.constant;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Dice;
import ual.testbench.generator.Fragment;
import ual.testbench.generator.realistic.Guards.Guard;

/** Writes statements. */
final class Steps {
    final Scope scope;
    final Formulas formulas;
    final Guards guards;
    final Loops loops;

    /** Those of which this program may make things. */
    final List<Idiom> idioms = new ArrayList<>();

    private final Dice dice;

    Steps(Scope scope) {
        this.scope = scope;
        dice = scope.dice;
        formulas = new Formulas(scope);
        guards = new Guards(scope, formulas);
        loops = new Loops(scope, formulas);
    }

    /** At least one statement, and more while there is room. */
    void sequence(int most) {
        int known = scope.things.size();
        int count = dice.between((most + 1) / 2, most);
        do {
            any();
        } while (--count > 0 && scope.room > 0);
        report(known);
    }

    /** Makes the things from the given one on part of the output. */
    void report(int first) {
        if (!scope.sink.isEmpty()) {
            List.copyOf(scope.things.subList(first, scope.things.size())).forEach(Thing::report);
        }
    }

    private void any() {
        boolean hasRoom = --scope.room > 0;
        Dice.Menu<Runnable> menu = dice.<Runnable>choices()
                .add(7, () -> this::simple)
                .add(hasRoom, 2, () -> this::local)
                .add(hasRoom, 6, () -> this::guarded)
                .add(hasRoom && scope.affords(3), scope.rounds == 1 ? 6 : 3, () -> this::loop)
                .add(hasRoom && scope.rounds > 1 && scope.affords(4), 3, () -> this::loopOverInvariants)
                .add(hasRoom && dice.percent(50), 1, () -> this::dispatch)
                .add(hasRoom && !scope.jumps.isEmpty(), 1, () -> this::jump)
                .add(hasRoom && scope.results != null, 1, () -> this::returnEarly)
                .add(hasRoom && !idioms.isEmpty() && scope.mayAllocate() && scope.affords(100), 1, () -> this::make);
        for (Thing thing : scope.things) {
            menu.add(thing.hasStep() && !scope.isCalm, 6, () -> thing::step);
        }
        menu.choose().run();
    }

    private void make() {
        if (!scope.isCalm) {
            scope.things.add(dice.pick(idioms).make(this));
        }
        simple();
    }

    void loop() {
        loops.any(() -> sequence(3));
    }

    /** An inner loop that works mostly with what the outer one has worked out, and so with what can be hoisted. */
    private void loopOverInvariants() {
        List<Slot> invariants = new ArrayList<>();
        for (int i = dice.between(1, 3); i > 0; i--) {
            Quantity value = formulas.of(dice.between(0, 1));
            invariants.add(scope.bind("v", formulas.fit(value, dice.percent(70) ? Bounds.BYTE : Bounds.WORD)));
        }
        loops.fixed(Math.min(scope.mostRounds(), dice.pick(List.of(2, 3, 4, 9, 20))), () -> {
            if (!scope.sink.isEmpty()) {
                scope.slots.clear();
                scope.things.clear();
            }
            scope.slots.addAll(invariants);
            for (int i = dice.between(2, 3); i > 0; i--) {
                if (dice.percent(55)) {
                    guarded();
                } else {
                    observe(formulas.offset(dice.pick(invariants).read()));
                }
                scope.room--;
            }
        });
    }

    /** One that evaluates all its formulas before it writes. */
    void simple() {
        List<Slot> targets = targets();
        if (!targets.isEmpty() && (scope.sink.isEmpty() || dice.percent(50))) {
            assign(formulas.recent(targets));
        } else {
            observe(formulas.any());
        }
    }

    private List<Slot> targets() {
        return scope.slots.stream().filter(Slot::isWritable).toList();
    }

    void observe(Quantity value) {
        if (!scope.sink.isEmpty()) {
            scope.emit(scope.sink, value);
        } else if (!targets().isEmpty()) {
            Slot target = formulas.recent(targets());
            scope.emit("$ = $", target, formulas.fit(value, target.bounds()));
        }
    }

    private void local() {
        if (dice.percent(50)) {
            scope.slots.add(scope.bind(dice.word("d t w"), formulas.any()));
        } else {
            variable();
        }
        simple();
    }

    /** Some have no bounds but those that the compiler can work out from how often they are added to. */
    Slot variable() {
        boolean isFree = dice.percent(20);
        Slot slot = Slot.writable(
                scope.fresh(dice.word(isFree ? "total count" : "x y level speed")),
                isFree ? Bounds.ANY : scope.someBounds());
        scope.declare("$ = $", slot, isFree ? constant(dice.pick(List.of(0, 0, 1, 250, -3))) : initial(slot.bounds()));
        scope.slots.add(slot);
        return slot;
    }

    /** The top level runs before the things are set up, so it reads none. */
    Quantity initial(Bounds bounds) {
        return scope.isTopLevel || dice.percent(30) ? constant(bounds.some(dice)) : formulas.within(bounds);
    }

    void assign(Slot v) {
        Bounds bounds = v.bounds();
        if (bounds.size() > 1 << 30) {
            Quantity sum = formulas.binary(
                    v.read(), dice.word("+ + + + - ^"), dice.percent(30) ? constant(1) : formulas.any());
            scope.emit("$ = $", v, formulas.fit(dice.percent(15) ? formulas.any() : sum, bounds));
            return;
        }
        long stride = Math.max(1, Math.min(bounds.size() - 1, dice.pick(List.of(1, 1, 1, 2, 3, 7, 10, 100))));
        long low = bounds.low();
        long high = bounds.high();
        Object step = stride < 3 || dice.percent(50) ? stride : formulas.within(new Bounds(0, stride));
        switch (bounds.size() == 1 ? 0 : dice.between(0, 11)) {
            case 0, 1, 2 -> scope.emit("$ = $", v, formulas.fit(formulas.any(), bounds));
            case 3, 4, 5 ->
                scope.emit(
                        "$ = $",
                        v,
                        formulas.fit(formulas.binary(v.read(), dice.word("+ + - ^"), formulas.any()), bounds));
            case 6 -> scope.emit("if $ <= $ then $ = $ + $$ end", v, high - stride, v, v, step, orElse(v, low));
            case 7 -> scope.emit("if $ >= $ then $ = $ - $$ end", v, low + stride, v, v, step, orElse(v, high));
            case 8 -> scope.emit("$ = $ + $\nif $ > $ then $ = $ - $ end", v, v, step, v, high, v, v, bounds.size());
            case 9 -> scope.emit("$ = $ - $\nif $ < $ then $ = $ end", v, v, step, v, low, v, bounds.some(dice));
            case 10 ->
                scope.emit(
                        "$ = $\nif $ < $ then $ = $ elseif $ > $ then $ = $ end",
                        v,
                        formulas.any(),
                        v,
                        low,
                        v,
                        low,
                        v,
                        high,
                        v,
                        high);
            default -> exchange(v);
        }
    }

    private String orElse(Slot v, long start) {
        return dice.percent(50) ? "" : " else " + v.text() + " = " + Quantity.literal(start);
    }

    private void exchange(Slot v) {
        Slot other = dice.pick(targets().isEmpty() ? List.of(v) : targets());
        scope.emit(
                "$, $ = $, $",
                v,
                other,
                formulas.fit(other.read(), v.bounds()),
                formulas.fit(v.read(), other.bounds()));
    }

    void guarded() {
        Guard guard = guards.any();
        Fragment yes = branch(guard.ifTrue(), guard.isLasting());
        if (dice.percent(65)) {
            scope.emit("if $ then$end", guard.test(), yes);
            if (dice.percent(50)) {
                observe(formulas.of(1));
            }
        } else if (dice.percent(70)) {
            scope.emit("if $ then$else$end", guard.test(), yes, branch(guard.ifFalse(), guard.isLasting()));
        } else {
            Guard next = guards.any();
            scope.emit(
                    "if $ then$elseif $ then$else$end",
                    guard.test(),
                    yes,
                    next.test(),
                    branch(next.ifTrue(), next.isLasting()),
                    branch(next.ifFalse(), next.isLasting()));
        }
    }

    private Fragment branch(List<Slot> known, boolean isLasting) {
        return scope.block(isLasting ? known : List.of(), () -> {
            if (known.isEmpty() || (isLasting && dice.percent(30))) {
                sequence(2);
                return;
            }
            scope.within(() -> {
                scope.slots.addAll(known);
                if (dice.percent(50)) {
                    observe(known.get(known.size() - 1).read());
                } else {
                    simple();
                }
            });
            if (scope.room > 0 && dice.percent(30)) {
                sequence(1);
            }
        });
    }

    private void jump() {
        Guard guard = guards.any();
        scope.emit("if $ then $ end", guard.test(), dice.word(scope.jumps));
        after(guard);
    }

    private void returnEarly() {
        Guard guard = guards.any();
        scope.emit("if $ then $ end", guard.test(), result());
        after(guard);
    }

    private void after(Guard guard) {
        if (guard.isLasting()) {
            scope.slots.addAll(guard.ifFalse());
        }
        simple();
    }

    Fragment result() {
        List<Fragment> values = new ArrayList<>();
        for (Bounds bounds : scope.results == null ? List.<Bounds>of() : scope.results) {
            values.add(formulas.fit(formulas.any(), bounds).code());
        }
        return Fragment.text(values.isEmpty() ? "return$\n" : "return $", Fragment.joined(", ", values));
    }

    /** A state machine, or a table of constants that is written as code. */
    private void dispatch() {
        int first = dice.pick(List.of(0, 0, 0, 1, -2, 48, 253));
        int count = dice.between(2, 9);
        int gap = dice.pick(List.of(1, 1, 1, 2, 37));
        Quantity subject = formulas.position(new Bounds(first, first + count * gap - dice.between(0, 1)));
        Slot target = targets().isEmpty() || dice.percent(60) ? null : dice.pick(targets());
        boolean isChain = dice.percent(35);
        Slot name = isChain ? scope.bind("state", subject) : null;
        List<Fragment> cases = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String label = Quantity.literal(first + (long) i * gap);
            Fragment body = scope.block(() -> {
                if (target != null) {
                    scope.emit("$ = $", target, target.bounds().some(dice));
                } else if (dice.percent(30)) {
                    simple();
                } else {
                    observe(formulas.leaf());
                }
            });
            if (name != null) {
                cases.add(Fragment.text("$ $ == $ then$", i == 0 ? "if" : "elseif", name.text(), label, body));
            } else if (i == count - 1 && dice.percent(50)) {
                cases.add(Fragment.text("default:$", body));
            } else {
                boolean falls = i < count - 1 && dice.percent(8);
                cases.add(Fragment.text(falls ? "case $:$  fallthrough\n" : "case $:$", label, body));
            }
        }
        scope.room -= count / 2;
        if (isChain) {
            scope.emit("$end", Fragment.joined("", cases));
        } else {
            scope.emit("switch_case($)\n$end_switch", subject, Fragment.joined("", cases));
        }
    }
}
