package ual.testbench.generator;

import static ual.testbench.generator.Fragment.block;
import static ual.testbench.generator.Fragment.joined;
import static ual.testbench.generator.Fragment.text;

import java.util.ArrayList;
import java.util.List;

/**
 * A table used as a Lua programmer uses a list or a tuple, which the compiler may turn into an array or a record; and the
 * near misses, where it must not: a gap, a removal, a loop that stops early or reads what it has not yet filled.
 */
final class Lists {
    /** How an integer is put in an item, and got out of one. */
    private record Packing(String item, String number) {}

    private static final List<Packing> PACKINGS = List.of(
            new Packing("$", "$"),
            new Packing("$", "$"),
            new Packing("{$, \"name\"}", "$[1]"),
            new Packing("{7, $}", "$[2]"),
            new Packing("{n = $, m = 3}", "$.n"),
            new Packing("[$, 1]", "$[0]"));

    private final Scope scope;
    private final Dice dice;
    private final Integers integers;
    private final Packing packing;
    private final String list;

    Lists(Scope scope, Integers integers) {
        this.scope = scope;
        this.dice = scope.dice;
        this.integers = integers;
        packing = dice.pick(PACKINGS);
        list = scope.fresh("t");
    }

    Fragment statement() {
        scope.spend(50);
        List<Fragment> code = new ArrayList<>(List.of(making(dice.percent(70) ? "local " + list : list)));
        for (int i = dice.between(1, 4); i > 0; i--) {
            code.add(dice.percent(35) ? change() : read());
        }
        code.add(read());
        return text("do$end", Fragment.list(Sort.BLOCK, code));
    }

    private Fragment item() {
        Fragment number = dice.percent(50) ? integers.constant() : text(dice.pick(Scope.NARROWINGS), integers.leaf());
        return text(packing.item(), number);
    }

    private Fragment making(String variable) {
        if (dice.percent(50)) {
            List<Fragment> items = new ArrayList<>();
            for (int i = dice.between(1, 5); i > 0; i--) {
                items.add(dice.percent(6) ? text("nil") : item());
            }
            return text("$ = {$$}", variable, dice.percent(15) ? text("[0] = $, ", item()) : "", joined(", ", items));
        }
        List<Fragment> round = new ArrayList<>();
        round.add(text("$[$] = $", list, dice.word("i i i i+1 #" + list + "+1"), item()));
        if (dice.percent(40)) {
            Fragment hitch = dice.menu()
                    .add(1, () -> text("if i == in8(2) then $ end", dice.word("break continue")))
                    .add(2, () -> seen(text("$[$]", list, dice.word("i i-1 i+1"))))
                    .add(1, () -> text("mix(#$)", list))
                    .choose();
            round.add(dice.between(0, 1), hitch);
        }
        String bounds = dice.pick(List.of("1, 4", "1, 4", "0, 3", "2, 5", "1, in8(3)", "4, 1, -1", "1, 5, 2"));
        return text("$ = {}\nfor i = $ do$end", variable, bounds, Fragment.list(Sort.BLOCK, round));
    }

    private Fragment key() {
        return dice.menu()
                .add(3, () -> text(dice.word("1 1 2 2 3 4 0 5 6 -1")))
                .add(2, () -> text("(in8($) & 1) + 1", dice.between(0, 1)))
                .add(2, () -> text("in8($) - 1", dice.between(0, 7)))
                .add(1, () -> text("#$", list))
                .choose();
    }

    private Fragment change() {
        return dice.menu()
                .add(4, () -> text("$[$] = $", list, key(), item()))
                .add(2, () -> text("$[#$ + 1] = $", list, list, item()))
                .add(2, () -> text("$[$] = nil", list, key()))
                .add(1, () -> text("$[1], $[2] = $[2], $[1]", list, list, list, list))
                .add(
                        !packing.number().equals("$"),
                        3,
                        () -> text(
                                "do local e = $[$] if e then $ = $ end end",
                                list,
                                key(),
                                text(packing.number(), "e"),
                                integers.leaf()))
                .choose();
    }

    private Fragment read() {
        Fragment number = text(packing.number(), "e");
        return dice.menu()
                .add(4, () -> seen(text("$[$]", list, key())))
                .add(1, () -> text("mix(#$)", list))
                .add(2, () -> text("for k, e in $($) do mix(k) mix($) end", dice.word("ipairs pairs"), list, number))
                .add(2, () -> text("for k = 1, #$ do local e = $[k] mix($) end", list, list, number))
                .choose();
    }

    private Fragment seen(Fragment item) {
        return text(
                "do$end",
                block(text("local e = $", item), text("mix(e == nil and 99 or $)", text(packing.number(), "e"))));
    }
}
