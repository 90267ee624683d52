package ual.testbench.generator;

import static ual.testbench.generator.Fragment.block;
import static ual.testbench.generator.Fragment.text;

import java.util.ArrayList;
import java.util.List;

/**
 * Counters in globals, fields and elements, whose ranges follow only from how they are tested or how often they change. Each
 * ends at or next to the edge of a width, so a range that is one too small shows.
 */
final class Counters {
    /** Two ways to write a place. At run time the twin may be the same one, or another. */
    private record Place(Fragment declaration, String name, String twin) {}

    private final Scope scope;
    private final Dice dice;

    Counters(Scope scope) {
        this.scope = scope;
        this.dice = scope.dice;
    }

    Fragment statement() {
        scope.spend(30);
        return dice.percent(25) ? backReference() : counter();
    }

    private Fragment counter() {
        int edge = dice.pick(List.of(0, 8, 127, 255, 255, 256, -128, 32_767, 65_535, 65_535, Integer.MAX_VALUE));
        int step = dice.pick(List.of(1, 1, 1, -1, -1, 2, 3, -7, 40));
        int outer = dice.between(1, 3);
        int inner = dice.between(1, 4);
        boolean isTotal = dice.percent(40);
        int first = edge - (step * (isTotal ? outer * inner : dice.between(1, 4))) + dice.between(-1, 1);
        Place place = place(Integers.literal(first));
        List<Fragment> round =
                new ArrayList<>(isTotal ? List.of(advance(place, step)) : tested(place, step, first, edge));
        if (dice.percent(30)) {
            round.add(dice.between(0, round.size()), disturbance(place));
        }
        if (dice.percent(50)) {
            round.add(text("mix($)", place.name()));
        }
        String limit = isTotal ? "$" : dice.word("$ in32($)");
        Fragment loops = text(
                "for i = 1, $ do$end",
                text(limit, outer),
                block(text("for j = 1, $ do$end", inner, Fragment.list(Sort.BLOCK, round))));
        return text("do$end", block(place.declaration(), loops, text("mix($) mix($)", place.name(), place.twin())));
    }

    private Place place(String first) {
        String name = scope.fresh("c");
        String which = "in8(" + dice.between(0, 1) + ")";
        return switch (dice.between(0, 3)) {
            case 0 -> new Place(text("$ = $", name, first), name, name);
            case 1 ->
                new Place(
                        text("$ = {n = $} $b = $ and $ or {n = $}", name, first, name, which, name, first),
                        name + ".n",
                        name + "b.n");
            case 2 ->
                new Place(
                        text("local $, k, m = [$, $], in8(1) & 1, $ & 1", name, first, first, which),
                        name + "[k]",
                        name + "[m]");
            default ->
                new Place(
                        text("local $, k = {a = $, b = $}, $ and \"a\" or \"b\"", name, first, first, which),
                        name + ".a",
                        name + "[k]");
        };
    }

    private static Fragment advance(Place place, int step) {
        return text("$ = $ $ $", place.name(), place.name(), step < 0 ? "-" : "+", Math.abs(step));
    }

    private List<Fragment> tested(Place place, int step, int first, int edge) {
        String limit = Integers.literal(edge + dice.between(-1, 1));
        if (dice.percent(40)) {
            String order = dice.word(step > 0 ? "< <= !=" : "> >= !=");
            return List.of(
                    text("if $ $ $ then$end", place.name(), order, limit, perhapsAfter(place, advance(place, step))));
        }
        String order = dice.word(step > 0 ? "> >= ==" : "< <= ==");
        Fragment again = text("$ = $", place.name(), Integers.literal(first));
        String also = dice.percent(30) ? " or " + place.name() + " == " + Integers.literal(first + step + step) : "";
        return List.of(
                advance(place, step),
                text("if $ $ $$ then$end", place.name(), order, limit, also, perhapsAfter(place, again)));
    }

    private Fragment perhapsAfter(Place place, Fragment statement) {
        return dice.percent(40) ? block(disturbance(place), statement) : block(statement);
    }

    private Fragment disturbance(Place place) {
        return dice.percent(50)
                ? text("mix($)", place.twin())
                : text("$ = $ $ 1", place.twin(), place.twin(), dice.word("+ -"));
    }

    /** An index that is inside only because of where its loop starts or ends; at times that is off by one. */
    private Fragment backReference() {
        String from = (scope.risks() || dice.percent(25)) ? "w - 1" : "w";
        String bounds = dice.percent(50) ? from + ", #a - 1" : "#a - 1, " + from + ", -1";
        return text(
                "do$end",
                block(
                        text("local a, w = Array.new($, 1), in8($) & 7", dice.between(3, 9), dice.between(0, 4)),
                        text("for i = $ do$end", bounds, block(text("a[i] = (a[i - w] + i) & 255"))),
                        text("for e in a do mix(e) end")));
    }
}
