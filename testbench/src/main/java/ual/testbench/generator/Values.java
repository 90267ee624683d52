package ual.testbench.generator;

import static ual.testbench.generator.Fragment.integer;
import static ual.testbench.generator.Fragment.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import ual.testbench.generator.Scope.Routine;

/** Expressions of every sort, and calls. */
final class Values {
    private static final List<String> STRINGS = List.of(
            "",
            "a",
            "b",
            "ab",
            "abc",
            "x",
            "Hello",
            "a,b,,c",
            "12",
            " -7 ",
            "0x1F",
            "0b101",
            "k=1 v=22",
            "Z_{|}~",
            "zz9");
    private static final String PATTERNS = "%d+ %a* [a-c]+ ^a b$ (%w)=(%d+) .-, [^,]+ l?o (.)(.) %s %u%l";
    private static final int CALL_OF_VALUE = 12;

    final Integers integers;
    private final Scope scope;
    private final Dice dice;
    private final Supplier<Fragment> functionLiteral;

    Values(Scope scope, Supplier<Fragment> functionLiteral) {
        this.scope = scope;
        this.dice = scope.dice;
        this.functionLiteral = functionLiteral;
        this.integers = new Integers(scope, this);
    }

    Fragment of(Sort sort, int depth) {
        if (sort == Sort.INTEGER) {
            return integers.of(depth);
        }
        if (scope.sees(sort) && dice.percent(depth <= 0 ? 85 : 35)) {
            return Fragment.of(sort, scope.name(sort));
        }
        if (depth > 0 && canCall(sort) && dice.percent(35)) {
            return call(sort, depth - 1);
        }
        if (depth > 0 && dice.percent(10)) {
            return Fragment.of(sort, "($ and $ or $)", integers.condition(0), of(sort, depth - 1), of(sort, depth - 1));
        }
        return Fragment.of(sort, "$", make(sort, depth - 1));
    }

    /** What may be stored: a string is cut short, so that none can grow round a loop. */
    Fragment storable(Sort sort, int depth) {
        Fragment value = of(sort, depth);
        boolean mayGrow = sort == Sort.STRING && !value.toString().matches("\\w+|\"[^\"]*\"");
        return mayGrow ? Fragment.of(sort, "($):sub(1, 12)", value) : value;
    }

    private Fragment make(Sort sort, int depth) {
        scope.spend(1);
        return switch (sort) {
            case INTEGER_OR_NIL -> optional(depth);
            case STRING -> string(depth);
            case ARRAY -> array(() -> integers.of(depth));
            case NARROW_ARRAY -> array(() -> text(scope.narrowElement, integers.of(depth)));
            case RECORDS -> array(() -> of(Sort.RECORD, Math.min(depth, 0)));
            case MIXED_ARRAY -> array(() -> of(Sort.ANY, Math.min(depth, 0)));
            case RECORD -> newRecord(depth);
            case TABLE -> table(depth);
            case RESULT -> result(depth);
            case STACK -> text("Stack.new($)", scope.risks() ? "3" : dice.pick(List.of("", "", "20")));
            case FUNCTION -> function();
            default -> any(depth);
        };
    }

    private Fragment optional(int depth) {
        return dice.menu()
                .add(2, () -> text("nil"))
                .add(2, () -> integers.of(depth))
                .add(3, () -> text("($ and $ or nil)", integers.condition(depth), integers.of(depth)))
                .add(scope.sees(Sort.TABLE), 3, () -> text("$[$]", scope.name(Sort.TABLE), key(depth)))
                .add(scope.has(Feature.PATTERNS), 3, () -> text("(($):find($))", of(Sort.STRING, depth), pattern()))
                .choose();
    }

    Fragment stringLiteral() {
        return Fragment.of(Sort.STRING, "\"$\"", dice.pick(STRINGS));
    }

    Fragment pattern() {
        scope.spend(20);
        return text("\"$\"", dice.word(PATTERNS));
    }

    private Fragment string(int depth) {
        if (depth < 0 || !scope.uses(Sort.STRING)) {
            return stringLiteral();
        }
        scope.spend(4);
        Supplier<Fragment> inner = () -> of(Sort.STRING, depth);
        return dice.menu()
                .add(4, this::stringLiteral)
                .add(4, () -> text("($ .. $)", inner.get(), inner.get()))
                .add(3, () -> text("($ .. $ .. $)", inner.get(), integers.of(depth), stringLiteral()))
                .add(2, () -> text("tostring($)", of(scope.someSort(), depth)))
                .add(1, () -> text("type($)", of(scope.someSort(), depth)))
                .add(2, () -> text("($):sub($ % 7, $ % 9)", inner.get(), integers.leaf(), integers.leaf()))
                .add(1, () -> text("($):sub($)", inner.get(), integers.leaf()))
                .add(1, () -> text("($):$()", inner.get(), dice.word("upper lower")))
                .add(1, () -> text("($):rep($ % 3)", inner.get(), integers.leaf()))
                .add(1, () -> text("str.Char(32 + ($ & 63))", integers.of(depth)))
                .add(1, () -> text("str.Join(str.Split($, \",\"), $)", inner.get(), stringLiteral()))
                .add(scope.has(Feature.FORMATS), 3, () -> text("fmt.Sprintf($)", format("")))
                .add(scope.has(Feature.PATTERNS), 8, () -> text("(($):match($) or \"-\")", inner.get(), pattern()))
                .choose();
    }

    /** A format with its arguments. */
    Fragment format(String ending) {
        StringBuilder format = new StringBuilder();
        List<Fragment> arguments = new ArrayList<>();
        for (int i = dice.between(1, 2); i > 0; i--) {
            String verb = dice.word("d d u x X b c s v");
            format.append('%')
                    .append(dice.pick(List.of("", "", "3", "-4", "05", "011")))
                    .append(verb);
            format.append(dice.pick(List.of(" ", ":", "%%")));
            arguments.add(
                    switch (verb) {
                        case "c" -> text("32 + ($ & 63)", integers.of(1));
                        case "s", "v" -> of(dice.pick(scope.sorts()), 0);
                        default -> integers.of(1);
                    });
        }
        scope.spend(10);
        String template = scope.uses(Sort.STRING) && dice.percent(25) ? "(\"$\"):rep(in8(1)), $" : "\"$\", $";
        return text(template, format + ending, Fragment.joined(", ", arguments));
    }

    private Fragment array(Supplier<Fragment> element) {
        int length = scope.leastLength + dice.between(0, 3);
        scope.spend(2);
        if (length <= 5 && dice.percent(60)) {
            List<Fragment> elements = new ArrayList<>();
            for (int i = 0; i < length; i++) {
                elements.add(element.get());
            }
            return text("[$]", Fragment.joined(", ", elements));
        }
        Object count = dice.percent(70) ? length : text("$ + $", scope.leastLength, integers.guarded("($ & 3)", 0));
        return text("Array.new($, $)", count, element.get());
    }

    private Fragment newRecord(int depth) {
        List<Fragment> fields = new ArrayList<>();
        fields.add(text("x = $", integers.of(depth)));
        fields.add(dice.between(0, 1), text("y = $", text(scope.narrowElement, integers.of(depth))));
        if (scope.sees(Sort.RECORD) && scope.isInMain && scope.rounds <= 6 && dice.percent(40)) {
            fields.add(text("next = $", scope.name(Sort.RECORD)));
        }
        if (depth >= 0 && scope.uses(Sort.ANY) && dice.percent(30)) {
            fields.add(text("extra = $", of(Sort.ANY, 0)));
        }
        return text("{$}", Fragment.joined(", ", fields));
    }

    /** A record that a statement may start with. */
    Fragment record(int depth) {
        if (scope.sees(Sort.RECORDS) && dice.percent(40)) {
            String array = scope.name(Sort.RECORDS);
            return text("$[$]", array, integers.index(array, depth));
        }
        return text(scope.risks() ? "$.next" : "$", scope.name(Sort.RECORD));
    }

    private Fragment table(int depth) {
        List<Fragment> fields = new ArrayList<>();
        for (int i = dice.between(0, 3); i > 0; i--) {
            fields.add(dice.menu()
                    .add(3, () -> integers.of(depth))
                    .add(1, () -> text("$ = $", dice.word("a b ab x"), integers.of(depth)))
                    .add(1, () -> text("[$] = $", key(-1), integers.of(depth)))
                    .choose());
        }
        return text("{$}", Fragment.joined(", ", fields));
    }

    /** One of few keys, so that reads meet writes and a table stays small. */
    Fragment key(int depth) {
        scope.spend(2);
        return dice.menu()
                .add(3, () -> text(dice.word("0 1 2 3 4 -1 255 256 65537 0x80000000")))
                .add(4, () -> text("($ & 3) + 1", integers.of(depth)))
                .add(1, () -> text("$ % 4", integers.of(depth)))
                .add(2, () -> text("\"$\"", dice.word("a b ab x")))
                .add(scope.uses(Sort.STRING), 2, () -> text("(\"abx\"):sub($ & 3, 2)", integers.leaf()))
                .add(scope.risks(), 3, () -> of(scope.someSort(), 0))
                .choose();
    }

    private Fragment result(int depth) {
        return dice.menu()
                .add(5, () -> text("{Ok = $}", integers.of(depth)))
                .add(3, () -> text("{Err = $}", storable(Sort.STRING, depth)))
                .add(1, () -> text("{Ok = $, Err = $}", integers.of(depth), stringLiteral()))
                .choose();
    }

    private Fragment function() {
        List<Routine> named = scope.routines.stream()
                .filter(routine -> routine.parameters().equals(List.of(Sort.INTEGER))
                        && routine.results().equals(List.of(Sort.INTEGER))
                        && routine.takes() + routine.leaves() == 0
                        && routine.cost() <= 2 * CALL_OF_VALUE
                        && !routine.isRecursive()
                        && !routine.callsValues())
                .toList();
        return dice.menu()
                .add(!named.isEmpty(), 4, () -> text(dice.pick(named).name()))
                .add(1, () -> text(dice.word("math.Abs math.I8 math.U16 in8")))
                .add(scope.nesting < 5, 8, functionLiteral)
                .choose();
    }

    private Fragment any(int depth) {
        if (scope.sees(Sort.MIXED_ARRAY) && dice.percent(25)) {
            String array = scope.name(Sort.MIXED_ARRAY);
            return text("$[$]", array, integers.index(array, depth));
        }
        if (scope.sees(Sort.RECORD) && dice.percent(15)) {
            return text("$.$", record(depth), dice.word("extra next x"));
        }
        Sort sort = dice.pick(scope.sorts());
        return dice.menu()
                .add(1, () -> text("nil"))
                .add(1, this::stringLiteral)
                .add(2, () -> integers.of(depth))
                .add(sort != Sort.ANY && (depth >= 0 || scope.sees(sort)), 4, () -> storable(sort, depth))
                .choose();
    }

    Fragment apply(String function, int depth) {
        if (scope.isInLiteral || !scope.affords(CALL_OF_VALUE)) {
            return integers.leaf();
        }
        scope.callsValues = true;
        scope.spend(CALL_OF_VALUE);
        return integer(dice.percent(90) ? "$($)" : "$($, 1)", function, integers.of(depth));
    }

    private List<Routine> giving(Sort sort) {
        return scope.callable(routine -> routine.takes() + routine.leaves() == 0
                && !routine.results().isEmpty()
                && routine.results().get(0) == sort);
    }

    boolean canCall(Sort sort) {
        return !giving(sort).isEmpty();
    }

    /** A call that gives exactly one value. */
    Fragment call(Sort sort, int depth) {
        Routine routine = dice.pick(giving(sort));
        return Fragment.of(sort, routine.results().size() == 1 ? "$" : "($)", call(routine, depth));
    }

    Fragment call(Routine routine, int depth) {
        scope.spend(routine.cost());
        scope.callsValues |= routine.callsValues();
        List<Fragment> arguments = arguments(routine.parameters(), depth);
        if (routine.isRecursive()) {
            arguments.add(0, dice.percent(30) ? text("$", dice.between(0, 3)) : text("$ & 3", integers.leaf()));
        }
        for (int extra = routine.isVariadic() ? dice.between(0, 3) : 0; extra > 0; extra--) {
            arguments.add(integers.of(depth));
        }
        if (routine.isVariadic() && scope.hasVarargs && dice.percent(50)) {
            arguments.add(text("..."));
        } else if (!arguments.isEmpty() && dice.percent(30) && scope.risks()) {
            arguments.remove(arguments.size() - 1);
        }
        return text("$($)", routine.name(), Fragment.joined(", ", arguments));
    }

    List<Fragment> arguments(List<Sort> sorts, int depth) {
        List<Fragment> arguments = new ArrayList<>();
        for (Sort sort : sorts) {
            arguments.add(storable(sort, sorts.size() > 4 ? 0 : depth));
        }
        return arguments;
    }
}
