package ual.testbench.generator.realistic;

import java.util.List;

/** A table whose keys come and go: integers of a small range, scattered ones, or words. */
final class Dictionary extends Thing {
    private final Bounds element = scope.someBounds();
    private final Bounds choices;
    private final int spread;
    private final boolean hasWords;

    Dictionary(Steps steps, boolean mayUseHeap) {
        super(steps, "seen stock");
        hasWords = mayUseHeap && dice.percent(40);
        spread = mayUseHeap ? dice.pick(List.of(1, 37, 1000, -9000)) : 1;
        int first = hasWords ? 0 : dice.pick(List.of(0, 1, 1, -3, 250));
        choices = new Bounds(first, first + (hasWords ? 3 : dice.between(2, 8)));
        if (hasWords) {
            declare("@Words = [\"ore\", \"gold\", \"\", \"golden\"]");
        }
        if (dice.percent(50)) {
            declare("@ = {}");
        } else {
            declare(
                    "@ = {$ = $}",
                    hasWords ? "gold" : text("[$]", choices.some(dice) * spread),
                    steps.initial(element));
        }
    }

    private Object key() {
        Quantity choice = formulas.position(choices);
        if (hasWords) {
            return dice.percent(25) ? "\"" + dice.word("ore gold") + "\"" : text("@Words[$]", choice);
        }
        return spread == 1 ? choice : text("$ * $", choice, spread);
    }

    @Override
    Quantity value() {
        return dice.<Quantity>choices()
                .add(4, () -> quantity(element.union(Bounds.FLAG), "(@[$] or 0)", key()))
                .add(2, () -> quantity(Bounds.FLAG, "(@[$] $ nil)", key(), dice.word("== !=")))
                .add(1, () -> quantity(new Bounds(0, choices.size()), "#@"))
                .choose();
    }

    @Override
    void step() {
        dice.<Runnable>choices()
                .add(scope.mayAllocate(), 6, () -> this::put)
                .add(scope.mayAllocate(), 2, () -> () -> emit("@[$] = nil", key()))
                .add(3, () -> this::lookUp)
                .add(scope.affords(10 * (int) choices.size()), 1, () -> () -> walk(false))
                .choose()
                .run();
    }

    private void put() {
        scope.spend(Scope.ALLOCATION);
        if (dice.percent(60)) {
            emit("@[$] = $", key(), formulas.within(element));
        } else {
            String key = scope.freshLocal("key");
            Quantity old = quantity(element.union(Bounds.FLAG), "(@[$] or 0)", key);
            emit("local $ = $\n@[$] = $", key, key(), key, formulas.fit(old.plus(1), element));
        }
    }

    private void lookUp() {
        Slot item = Slot.steady(scope.freshLocal("item"), element);
        emit(
                "local $ = @[$]\nif $$ then$end",
                item,
                key(),
                item,
                dice.percent(50) ? "" : " != nil",
                about(List.of(item)));
    }

    private void walk(boolean reports) {
        String key = scope.freshLocal("key");
        Slot item = Slot.steady(scope.freshLocal("item"), element);
        Slot number = hasWords
                ? Slot.steady("#" + key, new Bounds(0, 6))
                : Slot.steady(key, choices.times(new Bounds(spread, spread)));
        Object body = reports
                ? scope.block(() -> steps.observe(formulas.binary(number.read(), "+", item.read())))
                : eachRound(choices.size(), List.of(number, item));
        emit("for $, $ in @ do$end", key, item, body);
    }

    @Override
    void report() {
        if (dice.percent(50)) {
            walk(true);
        } else {
            super.report();
        }
    }
}
