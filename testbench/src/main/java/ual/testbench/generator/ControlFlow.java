package ual.testbench.generator;

import static ual.testbench.generator.Fragment.block;
import static ual.testbench.generator.Fragment.joined;
import static ual.testbench.generator.Fragment.text;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Branches, switches, jumps, and loops whose number of rounds is bounded by their form. */
final class ControlFlow {
    private final Scope scope;
    private final Dice dice;
    private final Values values;
    private final Integers integers;
    private final Statements statements;

    ControlFlow(Scope scope, Values values, Statements statements) {
        this.scope = scope;
        this.dice = scope.dice;
        this.values = values;
        this.integers = values.integers;
        this.statements = statements;
    }

    Fragment conditional() {
        Fragment condition = integers.condition(2);
        String word = dice.word("if_true if_false");
        return dice.menu()
                .add(4, () -> text("if $ then$end", condition, body()))
                .add(4, () -> text("if $ then$else$end", condition, body(), body()))
                .add(
                        1,
                        () -> text(
                                "if $ then$elseif $ then$else$end",
                                condition,
                                body(),
                                integers.condition(1),
                                body(),
                                body()))
                .add(1, () -> text("$($)$end_$", word, condition, body(), word))
                .add(1, () -> text("$($)$else$end_$", word, condition, body(), body(), word))
                .add(5, this::rangeTest)
                .choose();
    }

    private Fragment body() {
        return statements.body(dice.percent(10) ? 8 : 3);
    }

    /** Tests a value at, or next to, a bound, and uses it where the test has narrowed its range. */
    private Fragment rangeTest() {
        return scope.nested(() -> {
            int bound = integers.number();
            String name = scope.fresh("v");
            String input = dice.pick(
                    List.of("in32($)", "in32($)", "in16($)", "math.I16(in16($))", "in8($)", "math.I8(in8($))"));
            Fragment declaration =
                    text("local $ = $", name, text(input, Integers.literal(bound + dice.between(-1, 1))));
            scope.declare(name, Sort.INTEGER, "");
            String test = name + " " + dice.word("< <= > >= == !=") + " " + Integers.literal(bound);
            if (dice.percent(40)) {
                test += " " + dice.word("and and or") + " " + name + " " + dice.word(">= > <") + " "
                        + dice.word("0 0 -1 -128 256");
            }
            Fragment branch = text("if $ then$else$end", test, narrowedUse(name, bound), narrowedUse(name, bound));
            return text("do$end", block(declaration, branch));
        });
    }

    private Fragment narrowedUse(String name, int bound) {
        String near = Integers.literal(bound + dice.between(-1, 1));
        Fragment use = dice.percent(50)
                ? text("$ $ $", name, dice.word("< <= > >= == - +"), near)
                : text("$ $", name, dice.pick(List.of("+ 1", "- 1", ">> 1", "/ 4", "% 8", "* 2", "& 255")));
        return scope.nested(() -> dice.percent(30)
                ? block(statements.observe(use), statements.statement())
                : block(statements.observe(use)));
    }

    Fragment jump() {
        Fragment jump = dice.menu()
                .add(scope.mayBreak, 3, () -> text("break"))
                .add(scope.mayContinue, 3, () -> text("continue"))
                .add(scope.mayReturn, 2, statements::result)
                .choose();
        return text("if $ then$end", integers.condition(1), block(jump));
    }

    Fragment switchCase() {
        boolean onStrings = scope.uses(Sort.STRING) && dice.percent(30);
        boolean isDense = dice.percent(60);
        int base = dice.percent(60) ? 0 : integers.number();
        Fragment subject = dice.menu()
                .add(onStrings, 20, () -> values.of(Sort.STRING, 1))
                .add(
                        6,
                        () -> text(
                                "($ $) + $",
                                integers.of(1),
                                dice.pick(List.of("& 7", "& 15", "% 9")),
                                Integers.literal(base)))
                .add(2, () -> text("in32($)", Integers.literal(base + dice.between(-1, 8) + (dice.between(0, 2) << 8))))
                .add(2, () -> integers.of(1))
                .add(scope.uses(Sort.ANY), 2, () -> values.of(Sort.ANY, 1))
                .choose();
        Set<String> used = new LinkedHashSet<>();
        List<Fragment> cases = new ArrayList<>();
        boolean hasDefault = dice.percent(65);
        for (int left = dice.between(2, 7); left > 0; left--) {
            List<String> labels = new ArrayList<>();
            for (int i = dice.between(1, 2); i > 0; i--) {
                int number = isDense || dice.percent(40) ? base + dice.between(0, 8) : integers.number();
                String label = onStrings ? values.stringLiteral().toString() : Integers.literal(number);
                if (used.add(label)) {
                    labels.add(label);
                }
            }
            if (!labels.isEmpty()) {
                cases.add(text("case $:$", joined(", ", labels), arm(hasDefault && dice.percent(20))));
            }
        }
        if (hasDefault) {
            cases.add(text("default:$", arm(false)));
        }
        return text("switch_case($)$end_switch", subject, Fragment.list(Sort.BLOCK, cases));
    }

    private Fragment arm(boolean fallsThrough) {
        return scope.nested(() -> {
            scope.mayBreak = true;
            List<Fragment> body = new ArrayList<>(List.of(text("mix($)", dice.between(1, 99))));
            if (dice.percent(40)) {
                body.addAll(statements.sequence(1));
            }
            if (fallsThrough) {
                body.add(text("fallthrough"));
            }
            return Fragment.list(Sort.BLOCK, body);
        });
    }

    Fragment loop() {
        return scope.nested(() -> dice.menu()
                .add(5, this::countedLoop)
                .add(3, this::edgeLoop)
                .add(4, this::whileLoop)
                .add(scope.affords(900), 1, this::longLoop)
                .add(scope.sees(Sort.ARRAY), 4, () -> indexLoop(Sort.ARRAY))
                .add(scope.sees(Sort.NARROW_ARRAY), 4, () -> indexLoop(Sort.NARROW_ARRAY))
                .add(scope.sorts().size() > 1 || scope.hasVarargs, 6, this::iteration)
                .add(scope.uses(Sort.ARRAY), 2, this::fillLoop)
                .choose());
    }

    private Fragment loopBody(int rounds, Fragment... first) {
        scope.rounds *= Math.max(1, rounds);
        scope.mayBreak = true;
        scope.mayContinue = true;
        List<Fragment> body = new ArrayList<>(List.of(first));
        body.addAll(statements.sequence(dice.between(1, rounds > 20 ? 1 : 4)));
        return Fragment.list(Sort.BLOCK, body);
    }

    private String counter(String narrowing) {
        return scope.declare(scope.fresh("i"), Sort.INTEGER, narrowing).name();
    }

    private Fragment countedLoop() {
        Fragment bounds = dice.menu()
                .add(4, () -> text("$, $", dice.between(0, 1), dice.between(0, 6)))
                .add(2, () -> text("$, $, -1", dice.between(1, 5), dice.between(-1, 1)))
                .add(3, () -> text("$, $ & 7", dice.between(0, 2), integers.of(1)))
                .add(1, () -> text("$ % 4, $ & 3", integers.of(1), integers.of(1)))
                .add(1, () -> text("$ & 7, 0, -$", integers.of(1), dice.between(1, 3)))
                .add(
                        1,
                        () -> text(
                                "$ & 7, 4, $",
                                integers.leaf(),
                                text(scope.risks() ? "$ % 3" : "$ % 3 or 2", integers.leaf())))
                .choose();
        return text("for $ = $ do$end", counter(dice.percent(10) ? "$" : ""), bounds, loopBody(5));
    }

    /** Ends at or crosses the edge of a width, where a narrow counter would wrap. */
    private Fragment edgeLoop() {
        long step = Long.parseLong(dice.word("1 1 1 -1 -1 2 -2 3 7 -5 100 -128 256 30000"));
        long last = integers.number();
        long first = last - step * dice.between(0, 4) - (dice.percent(50) ? 0 : step / 2);
        String from = Integers.literal((int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, first)));
        String to = Integers.literal((int) last);
        String input = Math.min(first, last) >= 0 && Math.max(first, last) < 256 ? "in8($)" : "in32($)";
        Fragment bounds = text(
                "$, $, $", text(dice.percent(25) ? input : "$", from), text(dice.percent(35) ? input : "$", to), step);
        String name = counter("");
        return text("for $ = $ do$end", name, bounds, loopBody(5, text("mix($)", name)));
    }

    private Fragment longLoop() {
        String bounds =
                dice.pick(List.of("0, 255", "255, 0, -1", "1, 256", "0, 256", "-128, 127", "0, in8(255)", "1, 130"));
        return text("for $ = $ do$end", counter(""), bounds, loopBody(256));
    }

    private Fragment whileLoop() {
        Fragment start = integers.of(1);
        int first = integers.number() >> 1;
        int step = dice.between(1, 3);
        String name = counter("");
        List<Object> form =
                switch (dice.between(0, 4)) {
                    case 0 -> List.of(text("$ & 7", start), name + " > 0", name + " - " + step);
                    case 1 -> List.of(text("$ & 7", start), name, name + " - 1");
                    case 2 -> List.of(text("$ & 63", start), name + " != 0", name + " >> 1");
                    case 3 ->
                        List.of(
                                first,
                                name + " " + dice.word("< <= !=") + " " + (first + 4 * step),
                                name + " + " + step);
                    default -> List.of(text("($ & 7) + 1", start), name + " < 200", name + " * 2 + 1");
                };
        Fragment advance = text("$ = $", name, form.get(2));
        Fragment body;
        if (dice.percent(50)) {
            body = loopBody(6, advance);
        } else {
            scope.rounds *= 6;
            scope.mayBreak = true;
            scope.mayContinue = false;
            body = Fragment.list(Sort.BLOCK, statements.sequence(dice.between(1, 3)));
            body.parts.add(advance);
        }
        Fragment loop = text(dice.percent(70) ? "while $ do$end" : "while_true($)$end_while_true", form.get(1), body);
        return text("do$end", block(text("local $ = $", name, form.get(0)), loop));
    }

    /** The loop whose index checks an optimiser hopes to remove; with a risk, it goes one too far. */
    private Fragment indexLoop(Sort sort) {
        String array = scope.fresh("v");
        Fragment alias = text("local $ = $", array, scope.name(sort));
        scope.declare(array, sort, "");
        String name = counter("");
        String narrowing = sort == Sort.ARRAY ? "$" : scope.narrowElement;
        boolean hasNeighbour = dice.percent(40);
        String first = hasNeighbour && !scope.risks() ? "1" : "0";
        String last =
                scope.risks() ? "#" + array : dice.percent(70) ? "#" + array + " - 1" : "" + (scope.leastLength - 1);
        scope.elements.add(new Scope.Variable(array + "[" + name + "]", Sort.INTEGER, narrowing));
        if (hasNeighbour) {
            scope.elements.add(new Scope.Variable(array + "[" + name + " - 1]", Sort.INTEGER, narrowing));
        }
        String bounds = dice.percent(70) ? first + ", " + last : last + ", " + first + ", -1";
        Fragment update = text("$ = $", dice.pick(scope.elements).name(), text(narrowing, integers.of(2)));
        Fragment body = loopBody(scope.leastLength + 2, update);
        return text("do$end", block(alias, text("for $ = $ do$end", name, bounds, body)));
    }

    /** Fills a new array, though not always all of it; one in three is longer than a byte can index. */
    private Fragment fillLoop() {
        boolean isLong = scope.isInMain && scope.rounds == 1 && scope.affords(600) && dice.percent(33);
        int length = isLong ? dice.pick(List.of(127, 129, 255, 256, 257, 300)) : dice.between(2, 12);
        String narrowing =
                isLong ? dice.pick(List.of("($ & 255)", "math.I8($)", "math.U16($)")) : dice.pick(Scope.NARROWINGS);
        String array = scope.fresh("v");
        String name = counter("");
        scope.spend(2 * length);
        Fragment element = text(narrowing, text("($ * $ + $)", name, dice.between(1, 300), integers.leaf()));
        int first = dice.percent(80) ? 0 : 1;
        int last = length - (dice.percent(80) ? 1 : 2);
        Fragment store = dice.percent(20)
                ? text("$[$] = math.U8($[$ - $] + 1)", array, name, array, length - 1, name)
                : text("$[$] = $", array, name, element);
        return text(
                "do$end",
                block(
                        text("local $ = Array.new($)", array, length),
                        text("for $ = $, $ do$end", name, first, last, block(store)),
                        text("mix($[in16($)])", array, dice.between(length - 2, scope.risks() ? length : length - 1)),
                        text("for e in $ do mix(e) end", array)));
    }

    private Fragment iteration() {
        Sort sort = dice.pick(scope.sorts());
        if (scope.hasVarargs && dice.percent(50)) {
            return text("for $ in [...] do$end", counter("$"), loopBody(3));
        }
        if (!scope.sees(sort)) {
            return countedLoop();
        }
        String source = scope.name(sort);
        return switch (sort) {
            case ARRAY, NARROW_ARRAY -> over(dice.percent(20) ? "ipairs(" + source + ")" : source, Sort.INTEGER);
            case STRING -> scope.has(Feature.PATTERNS) ? matches(source) : over(source, Sort.INTEGER);
            case STACK -> over(source, Sort.INTEGER);
            case RECORDS -> over(source, Sort.RECORD);
            case MIXED_ARRAY -> over(source, Sort.ANY);
            case TABLE ->
                dice.percent(40)
                        ? over("ipairs(" + source + ")", Sort.INTEGER)
                        : text("for $, $ in $ do$end", scope.fresh("k"), counter("$"), source, loopBody(6));
            case RECORD -> chain(source);
            case FUNCTION -> text("for $ in upTo($) do$end", counter("$"), dice.between(0, 4), loopBody(4));
            default -> countedLoop();
        };
    }

    private Fragment over(String source, Sort item) {
        String index = source.startsWith("ipairs") || dice.percent(40) ? counter("") + ", " : "";
        String name = scope.declare(scope.fresh("v"), item, "$").name();
        return text("for $$ in $ do$end", index, name, source, loopBody(scope.leastLength + 2));
    }

    private Fragment matches(String source) {
        Fragment pattern = values.pattern();
        String name = scope.declare(scope.fresh("v"), Sort.STRING, "$").name();
        return text("for $ in $:gmatch($) do$end", name, source, pattern, loopBody(6, text("mix(#$)", name)));
    }

    /** Follows {@code next}, which may go round in a circle. */
    private Fragment chain(String source) {
        String link = scope.fresh("v");
        String name = scope.declare(scope.fresh("v"), Sort.RECORD, "$").name();
        Fragment advance = text("if $ == nil then break end\nlocal $ = $\n$ = $.next", link, name, link, link, link);
        Fragment loop = text("for $ = 1, 4 do$end", counter(""), loopBody(4, advance));
        return text("do$end", block(text("local $ = $", link, source), loop));
    }
}
