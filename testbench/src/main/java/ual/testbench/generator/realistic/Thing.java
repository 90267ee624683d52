package ual.testbench.generator.realistic;

import java.util.List;
import ual.testbench.generator.Dice;
import ual.testbench.generator.Fragment;

/**
 * Something that a program keeps, such as a queue or a function. Its constructor declares it. In its templates {@code @}
 * stands for its name.
 */
abstract class Thing {
    final Steps steps;
    final Scope scope;
    final Formulas formulas;
    final Dice dice;
    final String name;

    Thing(Steps steps, String words) {
        this.steps = steps;
        scope = steps.scope;
        formulas = steps.formulas;
        dice = scope.dice;
        name = scope.fresh(dice.word(words));
    }

    /** An expression that reads it. */
    abstract Quantity value();

    /** Emits statements that use it. */
    abstract void step();

    /** Emits statements that make what it holds part of the output. */
    void report() {
        if (hasValue()) {
            steps.observe(formulas.read(this));
        }
    }

    boolean hasValue() {
        return true;
    }

    boolean hasStep() {
        return true;
    }

    /** Whether its values depend on nothing that changes, and its steps change nothing of it. */
    boolean isConstant() {
        return false;
    }

    final String named(String template) {
        return template.replace("@", name);
    }

    final void emit(String template, Object... parts) {
        scope.emit(named(template), parts);
    }

    final void declare(String template, Object... parts) {
        scope.declare(named(template), parts);
    }

    final Quantity quantity(Bounds bounds, String template, Object... parts) {
        return Quantity.of(bounds, named(template), parts);
    }

    final Fragment text(String template, Object... parts) {
        return Fragment.text(named(template), Quantity.fragments(parts));
    }

    /** A few statements about some slots, which change no thing but through those. */
    final Fragment about(List<Slot> slots) {
        return scope.block(slots, () -> use(slots));
    }

    final Fragment eachRound(long trips, List<Slot> slots) {
        return scope.loopBody(trips, "break", slots, () -> use(slots));
    }

    final void use(List<Slot> slots) {
        scope.isCalm = true;
        Slot slot = dice.pick(slots);
        if (slot.isWritable() && dice.percent(55)) {
            steps.assign(slot);
        } else if (dice.percent(60)) {
            steps.observe(slot.read());
        } else {
            steps.simple();
        }
        if (scope.room > 0 && dice.percent(45)) {
            steps.sequence(2);
        }
    }
}
