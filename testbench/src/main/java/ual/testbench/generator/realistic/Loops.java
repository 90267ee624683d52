package ual.testbench.generator.realistic;

import static ual.testbench.generator.realistic.Quantity.constant;

import java.util.List;
import java.util.function.Consumer;
import ual.testbench.generator.Dice;
import ual.testbench.generator.Fragment;

/** Writes loops, each with a bound on its rounds. */
final class Loops {
    private static final String JUMPS = "break continue";

    private final Scope scope;
    private final Dice dice;
    private final Formulas formulas;

    Loops(Scope scope, Formulas formulas) {
        this.scope = scope;
        this.dice = scope.dice;
        this.formulas = formulas;
    }

    void any(Runnable body) {
        int trips = Math.min(scope.mostRounds(), Integer.parseInt(dice.word("2 2 3 3 4 5 6 8 8 10 12 16 20 25 40")));
        dice.<Runnable>choices()
                .add(8, () -> () -> fixed(trips, body))
                .add(scope.affords(260), 1, () -> () -> fixed(dice.pick(List.of(127, 128, 129, 255, 256, 257)), body))
                .add(4, () -> () -> computed(trips, body))
                .add(2, () -> () -> stepped(trips, body))
                .add(scope.affords(17), 1, () -> () -> digits(body))
                .add(scope.affords(trips), 1, () -> () -> converging(trips, body))
                .choose()
                .run();
    }

    /** From 0 or 1, or up to the edge of a width or across it. */
    private long start(long span) {
        return dice.percent(65)
                ? dice.between(0, 1)
                : Long.parseLong(dice.word("0 0 127 128 255 255 256 256 32767 65535 65536"))
                        - (dice.percent(50) ? span : span / 2);
    }

    void fixed(int trips, Runnable body) {
        int stride = dice.pick(List.of(1, 1, 1, 1, 1, 1, 2, 3, 8, 40));
        long span = (trips - 1L) * stride;
        long first = start(span);
        counted(constant(first), constant(first + span + dice.between(0, stride - 1)), stride, trips, body);
    }

    /** Over all of some indexes. */
    void over(Bounds indexes, String word, Consumer<Slot> body) {
        Slot i = Slot.steady(scope.freshLocal(word), indexes);
        Fragment block = scope.loopBody(indexes.size(), "", List.of(i), () -> body.accept(i));
        switch (dice.between(0, 5)) {
            case 0 -> scope.emit("for $ = $, $, -1 do$end", i, indexes.high(), indexes.low(), block);
            case 1 ->
                scope.emit(
                        "local $ = $\nwhile $ < $ do$  $ = $ + 1\nend",
                        i,
                        indexes.low(),
                        i,
                        indexes.high() + 1,
                        block,
                        i,
                        i);
            default -> scope.emit("for $ = $, $ do$end", i, indexes.low(), indexes.high(), block);
        }
    }

    /** It may have no rounds at all. */
    private void computed(int trips, Runnable body) {
        long first = start(trips);
        Bounds ends = new Bounds(first - 1, first + trips - 1);
        switch (dice.between(0, 3)) {
            case 0 -> counted(formulas.position(ends), formulas.position(ends), 1, trips + 1, body);
            case 1 -> {
                Slot from = scope.bind("from", formulas.within(Bounds.typical(dice, 0)));
                counted(from.read(), from.read().plus(trips - 1), 1, trips, body);
            }
            default -> counted(constant(first), formulas.position(ends), dice.pick(List.of(1, 1, 1, 2)), trips, body);
        }
    }

    private void counted(Quantity low, Quantity high, int stride, int trips, Runnable body) {
        long least = low.bounds().low();
        Slot i = Slot.steady(
                scope.freshLocal("i"),
                new Bounds(least, Math.max(least, high.bounds().high())));
        Fragment block = scope.loopBody(trips, JUMPS, List.of(i), body);
        if (dice.percent(20)) {
            scope.emit("for $ = $, $, -$ do$end", i, high, low, stride, block);
        } else {
            scope.emit("for $ = $, $$ do$end", i, low, high, stride == 1 ? "" : ", " + stride, block);
        }
    }

    /** The counter is still in sight afterwards. */
    private void stepped(int trips, Runnable body) {
        int stride = dice.pick(List.of(1, 1, 1, 2, 5));
        long low = start((long) trips * stride);
        long high = low + (long) trips * stride;
        String name = scope.freshLocal("n");
        if (dice.percent(50)) {
            Quantity first = formulas.position(new Bounds(low, high));
            List<Slot> counter = List.of(Slot.steady(name, new Bounds(low, high - 1)));
            scope.emit(
                    "local $ = $\nwhile $ $ $ do$  $ = $ + $\nend",
                    name,
                    first,
                    name,
                    stride == 1 ? dice.word("< !=") : "<",
                    high,
                    scope.loopBody(trips, "break", counter, body),
                    name,
                    name,
                    stride);
        } else {
            Quantity first = formulas.position(new Bounds(low, high));
            List<Slot> counter = List.of(Slot.steady(name, new Bounds(low - stride + 1, high - stride)));
            scope.emit(
                    "local $ = $\nwhile $ > $ do\n  $ = $ - $$end",
                    name,
                    first,
                    name,
                    low,
                    name,
                    name,
                    stride,
                    scope.loopBody(trips, JUMPS, counter, body));
        }
        scope.slots.add(Slot.steady(name, new Bounds(low - stride, high + stride)));
    }

    /** Takes a number apart. */
    private void digits(Runnable body) {
        Quantity number = formulas.within(dice.percent(60) ? Bounds.BYTE : Bounds.WORD);
        Slot rest = Slot.steady(
                scope.freshLocal("rest"),
                new Bounds(1, Math.max(1, number.bounds().high())));
        int base = dice.pick(List.of(2, 2, 10, 16));
        Slot digit =
                Slot.steady("(" + rest.text() + (base == 10 ? " % 10)" : " & " + (base - 1) + ")"), Bounds.below(base));
        scope.emit(
                "local $ = $\nwhile $ $ 0 do$  $ = $ $\nend",
                rest,
                number,
                rest,
                dice.word("> !="),
                scope.loopBody(base == 2 ? 16 : 5, "break", List.of(rest, digit), body),
                rest,
                rest,
                base == 2 ? ">> 1" : "/ " + base);
    }

    /** Two ends that close in, as in a binary search or a reversal. */
    private void converging(int trips, Runnable body) {
        long first = start(trips);
        Bounds span = new Bounds(first, first + trips);
        Slot low = Slot.steady(scope.freshLocal("low"), span);
        Slot high = Slot.steady(scope.freshLocal("high"), span);
        scope.emit("local $, $ = $, $", low, high, first, formulas.position(span));
        Slot middle = Slot.steady(scope.freshLocal("middle"), span);
        Fragment block = scope.loopBody(trips, "break", List.of(low, high, middle), body);
        scope.within(() -> {
            scope.slots.add(middle);
            scope.emit(
                    "while $ < $ do\n  local $ = $ + ($ - $) / 2$  if $ then $ = $ + 1 else $ = $ end\nend",
                    low,
                    high,
                    middle,
                    low,
                    high,
                    low,
                    block,
                    formulas.comparison(middle.read()),
                    low,
                    middle,
                    high,
                    middle);
        });
        scope.slots.add(low);
    }
}
