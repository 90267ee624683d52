package ual.testbench.generator.realistic;

import static ual.testbench.generator.realistic.Quantity.constant;

import java.util.List;
import ual.testbench.generator.Dice;

/** Writes integer expressions. */
final class Formulas {
    private static final Bounds SHIFTS = new Bounds(0, 31);

    private final Scope scope;
    private final Dice dice;

    Formulas(Scope scope) {
        this.scope = scope;
        this.dice = scope.dice;
    }

    Quantity any() {
        return of(dice.pick(List.of(0, 1, 1, 1, 2, 2)));
    }

    Quantity within(Bounds bounds) {
        return dice.percent(12) ? constant(bounds.some(dice)) : fit(of(dice.between(0, 1)), bounds);
    }

    /** Favours a slot that fits as it is, as a counter does the array that it walks. */
    Quantity index(Bounds bounds) {
        boolean slips = scope.isCareless && !scope.isIsolated && dice.percent(30);
        return position(slips ? new Bounds(bounds.low() - dice.between(0, 1), bounds.high() + 1) : bounds);
    }

    /** An index that is never wrong. */
    Quantity position(Bounds bounds) {
        List<Slot> fitting = scope.slots.stream()
                .filter(slot -> slot.bounds().size() <= bounds.size())
                .toList();
        return fitting.isEmpty() || dice.percent(35)
                ? within(bounds)
                : fit(recent(fitting).read(), bounds);
    }

    /** Later ones are likelier. */
    <T> T recent(List<T> items) {
        int last = items.size() - 1;
        return items.get(dice.between(dice.percent(50) ? Math.max(0, last - 2) : 0, last));
    }

    Quantity leaf() {
        Dice.Menu<Quantity> menu = dice.<Quantity>choices()
                .add(!scope.slots.isEmpty(), 14, () -> recent(scope.slots).read())
                .add(1, () -> constant(scope.someBounds().some(dice)));
        for (Thing thing : scope.things) {
            menu.add(thing.hasValue() && scope.nesting < 2, 4, () -> read(thing));
        }
        return menu.choose();
    }

    Quantity read(Thing thing) {
        scope.nesting++;
        Quantity value = thing.value();
        scope.nesting--;
        return value;
    }

    Quantity of(int depth) {
        if (depth == 0 || scope.nesting > 1) {
            return leaf();
        }
        Quantity a = of(depth - 1);
        return dice.<Quantity>choices()
                .add(8, () -> offset(a))
                .add(9, () -> binary(a, dice.word("+ + + + - - - * & | ^"), of(dice.between(0, depth - 1))))
                .add(3, () -> binary(a, "*", number("2 2 3 4 5 7 8 10 16 31 40 100 255 256 257 320 -1 -3")))
                .add(2, () -> binary(a, dice.word("/ %"), number("2 2 3 4 5 7 8 10 10 16 60 100 255 256 1000 -2 -7")))
                .add(3, () -> binary(a, dice.word("<< >> >>"), number("1 1 2 3 4 5 6 7 8 8 9 12 15 16 24 31")))
                .add(3, () -> binary(a, dice.word("& & & | ^"), number("1 3 7 15 127 128 240 255 256 65280 65535 -8")))
                .add(1, () -> binary(constant(a.bounds().some(dice)), "-", a))
                .add(1, () -> binary(a, dice.word("/ %"), fit(leaf(), new Bounds(1, dice.pick(List.of(8, 255, 1024))))))
                .add(1, () -> binary(dice.percent(40) ? constant(1) : a, dice.word("<< >>"), shiftCount()))
                .add(1, () -> library(a))
                .add(1, () -> choice(a))
                .add(1, () -> idiom(a))
                .choose();
    }

    private Quantity number(String numbers) {
        return constant(Long.parseLong(dice.word(numbers)));
    }

    private Quantity shiftCount() {
        return fit(leaf(), Bounds.below(dice.pick(List.of(4, 8, 8, 16, 32))));
    }

    /** Adds a little, or just what takes it to the edge of a width or past it. */
    Quantity offset(Quantity a) {
        Bounds bounds = a.bounds();
        if (bounds.size() > 70_000 || Math.abs(bounds.low()) > 70_000 || dice.percent(60)) {
            return a.plus(Long.parseLong(dice.word("1 1 -1 -1 2 -2 3 -3 5 -7 8 10 -10 16 -32 48 100 -100")));
        }
        long exact = dice.percent(50)
                ? Long.parseLong(dice.word("0 0 0 -128")) - bounds.low()
                : Long.parseLong(dice.word("127 255 255 255 32767 65535")) - bounds.high();
        return a.plus(exact + dice.pick(List.of(0, 0, 1, -1)));
    }

    /** A divisor is never 0. */
    Quantity binary(Quantity a, String operator, Quantity b) {
        Bounds x = a.bounds();
        Bounds y = b.bounds();
        Bounds result =
                switch (operator) {
                    case "+" -> x.plus(y);
                    case "-" -> x.minus(y);
                    case "*" -> x.times(y);
                    case "/" -> x.over(y);
                    case "%" -> x.remainder(y);
                    case "&" -> x.and(y);
                    case "|", "^" -> x.or(y);
                    case "<<" -> SHIFTS.holds(y) ? x.shiftedLeft(y) : Bounds.ANY;
                    case ">>" -> SHIFTS.holds(y) ? x.shiftedRight(y) : Bounds.ANY;
                    default -> Bounds.FLAG;
                };
        return Quantity.of(result, "($ " + operator + " $)", a, b);
    }

    private Quantity library(Quantity a) {
        Bounds x = a.bounds();
        return switch (dice.between(0, 5)) {
            case 0 -> Quantity.of(Bounds.of(0, Math.max(-x.low(), x.high())), "math.Abs($)", a);
            case 1, 2 -> {
                Quantity b = dice.percent(50) ? leaf() : constant(x.some(dice));
                yield Quantity.of(x.union(b.bounds()), "math.$($, $)", dice.word("Min Max"), a, b);
            }
            case 3 -> Quantity.of(Bounds.of(-x.high(), -x.low()), "(-$)", a);
            case 4 -> Quantity.of(Bounds.of(~x.high(), ~x.low()), "(~$)", a);
            default -> wrapped(a, dice.word("U8 I8 U16 I16"));
        };
    }

    private static Quantity wrapped(Quantity a, String width) {
        long size = width.endsWith("8") ? 256 : 65536;
        long low = width.startsWith("U") ? 0 : -size / 2;
        return Quantity.of(new Bounds(low, low + size - 1), "math.$($)", width, a);
    }

    private Quantity choice(Quantity a) {
        Quantity test = comparison(a);
        if (dice.percent(50)) {
            return test;
        }
        Quantity yes = leaf();
        Quantity no = leaf();
        return Quantity.of(yes.bounds().union(no.bounds()), "($ and $ or $)", test, yes, no);
    }

    Quantity comparison(Quantity a) {
        Quantity b = dice.percent(65) ? constant(a.bounds().some(dice)) : leaf();
        return binary(a, dice.word("< < <= > >= >= == !="), b);
    }

    /** Fixed point, packed bytes, rotations, and what a programmer leaves for the compiler to tidy. */
    private Quantity idiom(Quantity a) {
        Quantity b = leaf();
        if (scope.slots.isEmpty()) {
            return binary(binary(a, "*", b), ">>", number("4 7 8 16"));
        }
        Slot slot = recent(scope.slots);
        int bits = dice.pick(List.of(8, 16, 32));
        int turn = dice.between(1, bits - 1);
        return switch (dice.between(0, 6)) {
            case 0 -> binary(binary(a, "*", b), ">>", number("4 7 8 16"));
            case 1 -> binary(binary(fit(a, Bounds.BYTE), "<<", constant(8)), dice.word("| +"), fit(b, Bounds.BYTE));
            case 2 -> binary(binary(a, "+", b), dice.word("/ >>"), number("1 2"));
            case 3 -> binary(binary(a, ">>", number("4 8 8 16 24")), "&", number("1 15 255 255 65535"));
            case 4 ->
                binary(
                        Quantity.of(
                                Bounds.ANY, "($ << $ | $ >> $ & $)", slot, turn, slot, bits - turn, (1L << turn) - 1),
                        "&",
                        constant(bits == 32 ? -1 : (1L << bits) - 1));
            default -> redundant(slot.read(), recent(scope.slots).read());
        };
    }

    /** Two operations over two operands and the constants that make an operation trivial. */
    private Quantity redundant(Quantity x, Quantity y) {
        List<Quantity> operands = List.of(x, x, y, y, number("0 1 -1"), number("8 16 24 32 255 65535"));
        String operators = "+ + - - * & | ^ ^ << >> == != < <=";
        Quantity inner = binary(dice.pick(operands), dice.word(operators), dice.pick(operands));
        return dice.percent(70)
                ? binary(inner, dice.word(operators), dice.pick(operands))
                : binary(dice.pick(operands), dice.word(operators), inner);
    }

    /** Brings a value within bounds, in one of the ways that people do. */
    Quantity fit(Quantity value, Bounds wanted) {
        Bounds has = value.bounds();
        long size = wanted.size();
        if (wanted.holds(has)) {
            return value;
        }
        if (has.size() <= size && Math.abs(has.low()) < 1 << 30) {
            return value.plus(dice.percent(50) ? wanted.low() - has.low() : wanted.high() - has.high());
        }
        long mask = Long.highestOneBit(size) - 1;
        boolean isPower = mask + 1 == size;
        boolean isModest = size < 1 << 30;
        return dice.<Quantity>choices()
                .add(isPower ? 12 : 4, () -> binary(value, "&", constant(mask)).plus(wanted.low()))
                .add(
                        isModest && has.low() >= 0,
                        4,
                        () -> binary(value, "%", constant(size)).plus(wanted.low()))
                .add(
                        isModest && has.low() < 0,
                        1,
                        () -> Quantity.of(Bounds.below(size), "(($ % $ + $) % $)", value, size, size, size)
                                .plus(wanted.low()))
                .add(
                        has.low() < 0 && wanted.low() < 0 && wanted.high() > 0,
                        3,
                        () -> binary(value, "%", constant(Math.min(-wanted.low(), wanted.high()) + 1)))
                .add(
                        has.low() >= 0 && has.high() < size * 256 && size > 1,
                        3,
                        () -> scaled(value, size).plus(wanted.low()))
                .add(has.low() < wanted.high() && has.high() > wanted.low(), 2, () -> clamped(value, wanted))
                .add(wanted.equals(Bounds.BYTE), 3, () -> wrapped(value, "U8"))
                .add(wanted.holds(new Bounds(-128, 127)) && size < 300, 6, () -> wrapped(value, "I8"))
                .add(wanted.holds(Bounds.WORD), 3, () -> wrapped(value, "U16"))
                .add(wanted.holds(new Bounds(-32768, 32767)), 6, () -> wrapped(value, "I16"))
                .choose();
    }

    private Quantity scaled(Quantity value, long size) {
        int shift = 0;
        while (value.bounds().high() >> shift >= size) {
            shift++;
        }
        return dice.percent(70)
                ? binary(value, ">>", constant(shift))
                : binary(value, "/", constant(value.bounds().high() / size + 1));
    }

    private static Quantity clamped(Quantity value, Bounds wanted) {
        Bounds has = value.bounds();
        Bounds both = new Bounds(Math.max(has.low(), wanted.low()), Math.min(has.high(), wanted.high()));
        Quantity capped = has.high() > both.high() ? Quantity.of(both, "math.Min($, $)", value, both.high()) : value;
        return has.low() < both.low() ? Quantity.of(both, "math.Max($, $)", both.low(), capped) : capped;
    }
}
