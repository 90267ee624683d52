package ual.testbench.generator;

import static ual.testbench.generator.Fragment.integer;
import static ual.testbench.generator.Fragment.text;

import java.util.List;

/** Expressions that give an integer. */
final class Integers {
    private static final List<Integer> NARROW_EDGES = List.of(0, 0, 1, 2, 8, 16, 64, 127, 128, 255, 256, -128, -256);
    private static final List<Integer> WIDE_EDGES =
            List.of(32767, 32768, 65535, 65536, -32768, -65536, 0xFF00, 0xFFFFFF, 1 << 24, Integer.MIN_VALUE);
    private static final String COMPARISONS = "< <= > >= == != < >";

    private final Scope scope;
    private final Dice dice;
    private final Values values;

    Integers(Scope scope, Values values) {
        this.scope = scope;
        this.dice = scope.dice;
        this.values = values;
    }

    /** Mostly small, or within one of the edge of 8, 16 or 32 bits. */
    int number() {
        boolean isWide = scope.has(Feature.WIDE_VALUES);
        int nudge = dice.percent(50) ? 0 : dice.between(-1, 1);
        return switch (dice.between(0, isWide ? 9 : 5)) {
            case 0, 1 -> dice.between(-3, 12);
            case 2 -> dice.between(0, 255);
            case 3, 4, 5 -> dice.pick(NARROW_EDGES) + nudge;
            case 6, 7 -> dice.pick(WIDE_EDGES) + nudge;
            case 8 -> (1 << dice.between(0, 31)) + nudge;
            default -> dice.any() >> dice.between(0, 20);
        };
    }

    Fragment constant() {
        return integer("$", literal(number()));
    }

    static String literal(int value) {
        return value == Integer.MIN_VALUE ? "0x80000000" : Integer.toString(value);
    }

    /** A value that the compiler cannot know, though it knows the range. */
    Fragment opaque() {
        if (dice.percent(20)) {
            return atEndOfRange();
        }
        String template =
                switch (dice.between(0, scope.has(Feature.WIDE_VALUES) ? 7 : 4)) {
                    case 0, 1 -> "in8($)";
                    case 2 -> "math.I8(in8($))";
                    case 3 -> "in16($)";
                    case 4 -> "math.I16(in16($))";
                    default -> "in32($)";
                };
        return integer(template, constant());
    }

    /** The least or the greatest value of a range that ends at, or next to, 0 or the edge of a width. */
    private Fragment atEndOfRange() {
        String offset = dice.word("-1 -1 -2 1 -127 -128 -129 -255 -256");
        return dice.percent(70)
                ? integer("(in8($) + $)", dice.word("0 0 255"), offset)
                : integer(
                        "(in16($) + $)", dice.word("0 65535"), dice.percent(50) ? offset : dice.word("-32767 -32769"));
    }

    Fragment leaf() {
        return dice.menu()
                .add(scope.sees(Sort.INTEGER), 12, () -> integer(scope.name(Sort.INTEGER)))
                .add(
                        !scope.elements.isEmpty(),
                        5,
                        () -> integer(dice.pick(scope.elements).name()))
                .add(3, this::constant)
                .add(1, this::opaque)
                .choose();
    }

    Fragment of(int depth) {
        if (depth <= 0 || dice.percent(12)) {
            return leaf();
        }
        int less = depth - 1;
        return dice.menu()
                .add(8, () -> integer("($ $ $)", of(less), dice.word("+ -"), operand(less)))
                .add(6, () -> integer("($ $ $)", of(less), dice.word("& | ^"), operand(less)))
                .add(1, () -> integer("($ + $ - $)", of(less), leaf(), operand(less)))
                .add(5, () -> integer("($ $ $)", of(less), dice.word("<< >>"), shiftCount(less)))
                .add(scope.has(Feature.MULTIPLICATION), 4, () -> integer("($ * $)", of(less), operand(less)))
                .add(
                        scope.has(Feature.DIVISION),
                        4,
                        () -> integer("($ $ $)", of(less), dice.word("/ %"), divisor(less)))
                .add(5, () -> integer(dice.pick(Scope.NARROWINGS), of(less)))
                .add(2, () -> integer("($($))", dice.word("- ~"), of(less)))
                .add(3, () -> flag(less))
                .add(1, () -> integer("($ $ $)", of(less), dice.word("and or"), of(less)))
                .add(1, () -> integer("($ and $ or $)", condition(less), of(less), of(less)))
                .add(3, this::idiom)
                .add(scope.has(Feature.LIBRARY), 3, () -> library(less))
                .add(scope.has(Feature.MEMORY), 2, () -> integer("mem.Peek$($)", width(), address()))
                .add(values.canCall(Sort.INTEGER), 5, () -> values.call(Sort.INTEGER, less))
                .add(scope.sorts().size() > 1 || scope.hasVarargs, 14, () -> fromObject(less))
                .choose();
    }

    private Fragment operand(int depth) {
        return dice.percent(40) ? constant() : of(depth);
    }

    private Fragment shiftCount(int depth) {
        return dice.menu()
                .add(5, () -> text("$", dice.between(0, 9)))
                .add(4, () -> text(dice.word("7 8 9 12 15 16 17 23 24 25 30 31 32 -1")))
                .add(3, () -> text("($ & $)", of(depth), dice.word("3 7 15 31 63")))
                .add(1, () -> of(depth))
                .choose();
    }

    private Fragment divisor(int depth) {
        if (scope.risks()) {
            return of(depth);
        }
        scope.spend(2);
        return dice.menu()
                .add(3, () -> text(literal((dice.percent(85) ? 1 : -1) << dice.between(0, dice.percent(70) ? 8 : 31))))
                .add(3, () -> text(dice.word("3 5 6 7 10 10 12 100 255 257 1000 65535 -1 -3 -10")))
                .add(2, () -> text("($ or $)", of(depth), dice.word("1 -1 7")))
                .add(1, () -> text("($ | 1)", of(depth)))
                .add(2, () -> text("(($ & $) + 1)", of(depth), dice.word("7 127 255 65535")))
                .choose();
    }

    /** Shapes that optimisers look for, with near misses. */
    private Fragment idiom() {
        Fragment x = leaf();
        String same = x.toString();
        int bits = dice.between(1, 15);
        return switch (dice.between(0, 8)) {
            case 7, 8 ->
                integer("($ $ $)", atEndOfRange(), dice.word("/ / % % >> * < <="), dice.word("2 4 8 128 3 0x100"));
            case 0 -> integer("(($ << $) | ($ >> $))", x, bits, same, Integer.parseInt(dice.word("8 16 32")) - bits);
            case 1 -> integer("(($ << $) >> $)", x, dice.word("8 16 24"), dice.word("8 16 24"));
            case 2 -> integer("(($ >> $) & $)", x, dice.word("1 4 7 8 15 16 24 31"), dice.word("1 15 255 65535"));
            case 3 -> integer("((($ & 255) << 8) | ($ & 255))", x, leaf());
            case 4 -> integer("($ $ $)", x, dice.word("- ^ + & | < <= =="), same);
            case 5 ->
                integer("(($ + $) $ $)", x, constant(), dice.word(COMPARISONS), dice.percent(50) ? same : constant());
            default -> {
                String operator = dice.word("+ - & | ^ * << >>");
                yield integer("(($ $ $) $ $)", x, operator, constant(), operator, constant());
            }
        };
    }

    private Fragment library(int depth) {
        scope.spend(2);
        return dice.menu()
                .add(3, () -> integer("math.Abs($)", of(depth)))
                .add(5, () -> integer("math.$($, $)", dice.word("Min Max"), of(depth), operand(depth)))
                .add(1, () -> integer("math.Pow($, $)", of(depth), guarded("($ & 7)", depth)))
                .add(1, () -> integer("math.Sqrt($)", guarded("($ & 0x7FFFFFFF)", depth)))
                .add(1, () -> integer("math.Random($)", guarded("(math.U16($) + 1)", depth)))
                .choose();
    }

    /** An integer that the template keeps in a safe range, unless this program takes risks. */
    Fragment guarded(String template, int depth) {
        return scope.risks() ? text("($ % 12)", of(depth)) : text(template, of(depth));
    }

    String width() {
        return dice.pick(List.of("", "", "16", "32"));
    }

    /** Leaves room for four bytes. An address is never shown, as it differs between targets. */
    Fragment address() {
        return dice.percent(50) ? text("block + $", dice.between(0, 12)) : text("block + ($ & 7)", leaf());
    }

    private Fragment flag(int depth) {
        return dice.menu()
                .add(8, () -> integer("($ $ $)", of(depth), dice.word(COMPARISONS), operand(depth)))
                .add(1, () -> integer("(not $)", condition(depth - 1)))
                .add(
                        1,
                        () -> integer(
                                "(($ & $) $ 0)", of(depth), literal(1 << dice.between(0, 31)), dice.word("== ~=")))
                .add(scope.uses(Sort.STRING), 2, () -> compared(Sort.STRING, dice.word(COMPARISONS), depth))
                .add(scope.sorts().size() > 1, 2, () -> compared(dice.pick(scope.sorts()), dice.word("== !="), depth))
                .add(scope.uses(Sort.ANY), 2, () -> integer("(type($) == $)", values.of(Sort.ANY, depth), typeName()))
                .choose();
    }

    private Fragment compared(Sort sort, String operator, int depth) {
        return integer("($ $ $)", values.of(sort, depth), operator, values.of(sort, depth));
    }

    private String typeName() {
        return '"' + dice.word("number nil string array table stack function") + '"';
    }

    /** Something to branch on; not always an integer. */
    Fragment condition(int depth) {
        return dice.menu()
                .add(8, () -> flag(depth))
                .add(scope.has(Feature.WIDE_VALUES), 1, this::signOfOverflow)
                .add(2, () -> of(depth))
                .add(
                        depth > 0,
                        3,
                        () -> text("($ $ $)", condition(depth - 1), dice.word("and or"), condition(depth - 1)))
                .add(scope.uses(Sort.INTEGER_OR_NIL), 2, () -> values.of(Sort.INTEGER_OR_NIL, depth))
                .add(scope.uses(Sort.ANY), 2, () -> values.of(Sort.ANY, depth))
                .choose();
    }

    /** The flags that such a sum leaves are not those of comparing it with 0. */
    private Fragment signOfOverflow() {
        String edge = dice.word("0x7FFFFFFF 0x7FFFFFFE 0x80000000 0x80000001");
        return integer("(in32($) $ $ $ 0)", edge, dice.word("+ -"), dice.word("1 2 3"), dice.word("> <= > <= < >="));
    }

    private Fragment fromObject(int depth) {
        if (scope.hasVarargs && dice.percent(40)) {
            return integer(dice.percent(50) ? "((...) or $)" : "(#[...] + $)", leaf());
        }
        Sort sort = dice.pick(scope.sorts());
        if (!scope.sees(sort)) {
            return leaf();
        }
        String name = scope.name(sort);
        return switch (sort) {
            case INTEGER_OR_NIL -> scope.risks() ? integer("($ + 1)", name) : orElse(values.of(sort, depth));
            case STRING -> fromString(name, depth);
            case ARRAY, NARROW_ARRAY ->
                dice.percent(12) ? integer("#$", name) : integer("$[$]", name, index(name, depth));
            case RECORD, RECORDS -> integer("$.$", values.record(depth), dice.word("x y"));
            case TABLE -> dice.percent(20) ? integer("#$", name) : orElse(text("$[$]", name, values.key(depth)));
            case RESULT ->
                integer("($.consider {\n  if_ok _1 + $\n  if_err #_1\n} or 0)", values.of(sort, depth), leaf());
            case STACK -> fromStack(name);
            case FUNCTION -> values.apply(name, depth);
            case ANY ->
                scope.risks() ? integer("($ - 1)", name) : integer("(type($) == \"number\" and $ or 5)", name, name);
            default -> leaf();
        };
    }

    private Fragment orElse(Fragment optional) {
        return integer("($ or $)", optional, leaf());
    }

    private Fragment fromString(String name, int depth) {
        scope.spend(3);
        Fragment string = values.of(Sort.STRING, depth);
        return switch (dice.between(0, 5)) {
            case 0 -> integer("#($)", string);
            case 1 -> integer("($):len()", string);
            case 2 -> orElse(text("($):byte($ % 6)", string, leaf()));
            case 3 -> integer("str.Index($, $)", string, values.of(Sort.STRING, 0));
            case 4 -> orElse(text("tonumber($)", string));
            default ->
                scope.risks()
                        ? integer("$[$ & 3]", name, leaf())
                        : integer("(#$ and $[($ & 255) % #$])", name, name, leaf(), name);
        };
    }

    private Fragment fromStack(String name) {
        int below = dice.between(0, 2);
        return switch (dice.between(0, 2)) {
            case 0 -> integer(dice.word("#$ $.depth() len($) $:len()"), name);
            case 1 -> integer("(#$ > $ and $.peek($))", name, scope.risks() ? below - 1 : below, name, below);
            default -> integer("(#$ and $.pop())", name, name);
        };
    }

    Fragment index(String array, int depth) {
        int length = scope.leastLength;
        if (scope.risks()) {
            return text(dice.pick(List.of("$ & 15", "$ % " + length, "$", "($ & 1) + #" + array + " - 1")), of(depth));
        }
        return dice.menu()
                .add(3, () -> text("$", dice.between(0, length - 1)))
                .add(4, () -> text("$ & $", of(depth), length - 1))
                .add(1, () -> text("#$ - 1 - ($ & 1)", array, leaf()))
                .add(1, () -> text("($ & $) + 1", of(depth), length / 2 - 1))
                .add(scope.has(Feature.DIVISION), 1, () -> text("math.U16($) % #$", of(depth), array))
                .choose();
    }
}
