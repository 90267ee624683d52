package ual.testbench.generator.realistic;

import static ual.testbench.generator.realistic.Quantity.literal;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Dice;

/** Writes conditions that sometimes fail, with the formulas that each keeps in range. */
final class Guards {
    /**
     * @param ifTrue what is worth computing where it holds, with its bounds there
     * @param isLasting whether that stays so after a write
     */
    record Guard(Quantity test, List<Slot> ifTrue, List<Slot> ifFalse, boolean isLasting) {
        Guard negated() {
            return new Guard(
                    Quantity.of(Bounds.FLAG, "(not $)", test), /* ifTrue= */ ifFalse, /* ifFalse= */ ifTrue, isLasting);
        }
    }

    private final Scope scope;
    private final Dice dice;
    private final Formulas formulas;

    Guards(Scope scope, Formulas formulas) {
        this.scope = scope;
        this.dice = scope.dice;
        this.formulas = formulas;
    }

    Guard any() {
        Guard first = single();
        if (dice.percent(85)) {
            return dice.percent(6) ? first.negated() : first;
        }
        Guard second = single();
        boolean isLasting = first.isLasting && second.isLasting;
        return dice.percent(60)
                ? new Guard(
                        Quantity.of(Bounds.ANY, "($ and $)", first.test, second.test),
                        joined(first.ifTrue, second.ifTrue),
                        List.of(),
                        isLasting)
                : new Guard(
                        Quantity.of(Bounds.ANY, "($ or $)", first.test, second.test),
                        List.of(),
                        joined(first.ifFalse, second.ifFalse),
                        isLasting);
    }

    private static List<Slot> joined(List<Slot> some, List<Slot> more) {
        List<Slot> all = new ArrayList<>(some);
        all.addAll(more);
        return all;
    }

    private Guard single() {
        List<Slot> varying =
                scope.slots.stream().filter(slot -> slot.bounds().size() > 1).toList();
        if (varying.isEmpty()) {
            return plain(formulas.comparison(formulas.any()));
        }
        Slot x = dice.percent(50) ? formulas.recent(varying) : dice.pick(varying);
        return dice.<Guard>choices()
                .add(10, () -> threshold(x))
                .add(2, () -> window(x))
                .add(3, () -> order(x, dice.pick(varying)))
                .add(1, () -> nonZero(x))
                .add(2, () -> bit(x))
                .add(4, () -> plain(formulas.comparison(formulas.any())))
                .choose();
    }

    private static Guard plain(Quantity test) {
        return new Guard(test, List.of(), List.of(), true);
    }

    Guard threshold(Slot x) {
        Bounds all = x.bounds();
        long limit = new Bounds(all.low() + 1, all.high()).some(dice);
        List<Slot> above = narrowed(x, new Bounds(limit, all.high()));
        List<Slot> below = narrowed(x, new Bounds(all.low(), limit - 1));
        boolean isAbove = dice.percent(60);
        boolean namesLimit = dice.percent(60);
        String operator = isAbove ? (namesLimit ? ">=" : ">") : (namesLimit ? "<" : "<=");
        Quantity test = formulas.binary(x.read(), operator, Quantity.constant(namesLimit ? limit : limit - 1));
        return new Guard(test, isAbove ? above : below, isAbove ? below : above, !x.isWritable());
    }

    private Guard window(Slot x) {
        long low = x.bounds().some(dice);
        long high = Math.min(x.bounds().high(), low + dice.pick(List.of(3, 9, 25, 127, 255, 256)));
        List<Slot> inside = narrowed(x, new Bounds(low, high));
        return dice.percent(65)
                ? new Guard(
                        Quantity.of(Bounds.FLAG, "($ >= $ and $ <= $)", x, low, x, high),
                        inside,
                        List.of(),
                        !x.isWritable())
                : new Guard(
                        Quantity.of(Bounds.FLAG, "($ < $ or $ > $)", x, low, x, high),
                        List.of(),
                        inside,
                        !x.isWritable());
    }

    /** The slot itself, and its distance from the side that the guard has set. */
    private List<Slot> narrowed(Slot x, Bounds part) {
        Slot known = Slot.steady(x.text(), part);
        if (part.size() > 1 << 30 || Math.abs(part.low()) > 1 << 30) {
            return List.of(known);
        }
        Quantity moved;
        if (part.low() > x.bounds().low()) {
            moved = known.read().plus(-part.low() + dice.pick(List.of(0, 0, 0, 1, -1)));
        } else if (dice.percent(50)) {
            moved = formulas.binary(Quantity.constant(part.high()), "-", known.read());
        } else {
            moved = known.read().plus(Math.min(x.bounds().high(), part.high() < 255 ? 255 : 65535) - part.high());
        }
        return List.of(known, Slot.steady(moved.code().toString(), moved.bounds()));
    }

    private Guard order(Slot x, Slot y) {
        String operator = dice.word("> >=");
        Quantity test = dice.percent(50)
                ? formulas.binary(x.read(), operator, y.read())
                : formulas.binary(y.read(), operator.replace('>', '<'), x.read());
        return new Guard(test, distance(x, y), distance(y, x), !x.isWritable() && !y.isWritable());
    }

    private static List<Slot> distance(Slot greater, Slot less) {
        Bounds all = greater.bounds().minus(less.bounds());
        return List.of(Slot.steady(
                "(" + greater.text() + " - " + less.text() + ")",
                all.isAny() ? all : new Bounds(0, Math.max(0, all.high()))));
    }

    private Guard nonZero(Slot x) {
        int dividend = dice.pick(List.of(100, 255, 256, 1000, 70_000));
        String text = "(" + literal(dividend) + " " + dice.word("/ %") + " " + x.text() + ")";
        Slot quotient = Slot.steady(text, new Bounds(x.bounds().low() < 0 ? -dividend : 0, dividend));
        Quantity test = Quantity.of(Bounds.ANY, dice.percent(50) ? "$" : "($ != 0)", x);
        return new Guard(test, List.of(quotient), List.of(), !x.isWritable());
    }

    private Guard bit(Slot x) {
        String test = dice.word("&1 &1 &2 &3 &64 &128 &128 &256 &0x8000 %2 %3 %4 %10");
        return plain(Quantity.of(
                Bounds.FLAG,
                "($ $ $ $ $)",
                x,
                test.charAt(0),
                test.substring(1),
                dice.word("== !="),
                dice.word("0 0 0 1")));
    }
}
