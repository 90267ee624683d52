package ual.testbench.generator;

import static ual.testbench.generator.Fragment.block;
import static ual.testbench.generator.Fragment.integer;
import static ual.testbench.generator.Fragment.joined;
import static ual.testbench.generator.Fragment.text;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Scope.Routine;
import ual.testbench.generator.Scope.Variable;

/** Statements. Each leaves {@code dstack} and {@code rstack} as it found them. */
final class Statements {
    private static final int DEEPEST_NESTING = 4;

    final Values values;
    final StackCode stackCode;
    private final Scope scope;
    private final Dice dice;
    private final Integers integers;
    private final ControlFlow control;

    /** The statements that may still be written in this function. */
    int room;

    Statements(Scope scope) {
        this.scope = scope;
        this.dice = scope.dice;
        this.values = new Values(scope, this::functionLiteral);
        this.integers = values.integers;
        this.control = new ControlFlow(scope, values, this);
        this.stackCode = new StackCode(scope, values, this);
    }

    /** A block with a scope of its own. */
    Fragment body(int most) {
        return scope.nested(() -> Fragment.list(Sort.BLOCK, sequence(dice.between(1, most))));
    }

    /** Statements in the current scope, then uses of most of the variables that they declare. */
    List<Fragment> sequence(int count) {
        int known = scope.variables().size();
        List<Fragment> statements = new ArrayList<>();
        for (int i = 0; i < count && (i == 0 || room > 0); i++) {
            statements.add(statement());
        }
        List<Variable> all = scope.variables();
        for (Variable variable : all.subList(known, all.size())) {
            if (dice.percent(75)) {
                statements.add(observe(variable));
            }
        }
        return statements;
    }

    Fragment statement() {
        room--;
        scope.spend(1);
        boolean mayNest = scope.nesting < DEEPEST_NESTING && room > 0;
        List<Routine> routines = scope.callable(routine -> routine.takes() + routine.leaves() == 0);
        return dice.menu()
                .add(8, this::declaration)
                .add(10, this::assignment)
                .add(2, this::multipleAssignment)
                .add(4, () -> observe(integers.of(3)))
                .add(scope.sorts().size() > 1, 10, this::store)
                .add(
                        scope.sees(Sort.ARRAY) || scope.sees(Sort.NARROW_ARRAY) || scope.sees(Sort.RECORD),
                        5,
                        this::aliasing)
                .add(!routines.isEmpty(), 5, () -> call(dice.pick(routines)))
                .add(mayNest, 7, control::conditional)
                .add(mayNest && scope.affords(12), 8, control::loop)
                .add(mayNest && scope.has(Feature.SWITCHES), 3, control::switchCase)
                .add(scope.mayReturn || scope.mayBreak || scope.mayContinue, 2, control::jump)
                .add(mayNest && scope.has(Feature.STACK_WORDS), 6, stackCode::balanced)
                .add(mayNest && scope.has(Feature.PRESSURE) && scope.nesting < 3, 2, this::pressure)
                .add(mayNest && scope.uses(Sort.RESULT), 3, this::consider)
                .add(scope.has(Feature.GARBAGE) && scope.rounds == 1 && scope.affords(120), 3, this::garbage)
                .add(scope.has(Feature.GARBAGE) && !scope.isInLiteral, 6, () -> text("litter($)", integers.leaf()))
                .add(scope.has(Feature.GARBAGE) && !scope.isInLiteral, 8, this::acrossCollection)
                .add(scope.has(Feature.LISTS) && scope.affords(50), 8, () -> new Lists(scope, integers).statement())
                .add(scope.has(Feature.MEMORY), 3, this::memory)
                .add(scope.has(Feature.COUNTERS) && scope.affords(30), 8, new Counters(scope)::statement)
                .add(
                        scope.has(Feature.FORMATS) && scope.isInMain && scope.rounds <= 4,
                        3,
                        () -> text("fmt.Printf($)", values.format("\\n")))
                .add(scope.risks(), 8, this::ending)
                .choose();
    }

    private boolean mayPrint() {
        return scope.size != Size.SHORT && scope.isInMain && scope.rounds <= 4 && !scope.isInLiteral;
    }

    /** Makes the program's output depend on an integer. */
    Fragment observe(Fragment value) {
        return text(mayPrint() && dice.percent(50) ? "print($)" : "mix($)", value);
    }

    /** Makes the program's output depend on a variable, and on what it refers to. */
    Fragment observe(Variable variable) {
        String name = variable.name();
        scope.spend(variable.sort() == Sort.INTEGER ? 1 : 6);
        return switch (variable.sort()) {
            case INTEGER -> observe(integer(name));
            case INTEGER_OR_NIL -> observe(integer("$ or 77", name));
            case STRING -> text(mayPrint() ? "print($)" : "for c in $ do mix(c) end", name);
            case ARRAY, NARROW_ARRAY, STACK -> text("for e in $ do mix(e) end", name);
            case RECORDS -> text("for e in $ do mix(e.x - e.y) end", name);
            case RECORD -> observe(integer("$.x + $.y + ($.next and $.next.x or 1)", name, name, name, name));
            case TABLE -> text("for k, e in $ do mix(type(k) == \"number\" and k or 1) mix(e) end", name);
            case RESULT -> observe(integer("$.Ok or 3", name));
            case FUNCTION -> observe(values.apply(name, 0));
            case MIXED_ARRAY -> text("for i, e in $ do mix(type(e) == \"number\" and e or #type(e)) end", name);
            default ->
                mayPrint()
                        ? text("print($)", name)
                        : text("mix(type($) == \"number\" and $ or #type($))", name, name, name);
        };
    }

    private Fragment declaration() {
        return declaration("local ", "v", scope.someSort());
    }

    Fragment declaration(String keyword, String prefix, Sort sort) {
        boolean isInteger = sort == Sort.INTEGER;
        String narrowing = isInteger && dice.percent(45) ? dice.pick(Scope.NARROWINGS) : "$";
        Fragment value =
                isInteger && dice.percent(scope.nesting == 0 ? 70 : 30) ? integers.opaque() : values.storable(sort, 2);
        Variable variable = scope.declare(scope.fresh(prefix), sort, narrowing);
        return text("$$ = $", keyword, variable.name(), Fragment.of(sort, narrowing, value));
    }

    private List<Variable> assignable(Sort sort) {
        List<Variable> places = new ArrayList<>(scope.variables());
        places.addAll(scope.elements);
        places.removeIf(place -> place.sort() != sort || place.narrowing().isEmpty());
        return places;
    }

    private Fragment assignment() {
        List<Variable> places = assignable(scope.someSort());
        if (places.isEmpty()) {
            return declaration();
        }
        Variable place = dice.pick(places);
        Fragment value = place.sort() == Sort.INTEGER && dice.percent(45)
                ? integer(
                        "($ $ $)", place.name(), dice.word("+ + + - - ^ | &"), dice.percent(35) ? "1" : integers.of(2))
                : values.storable(place.sort(), place.sort() == Sort.INTEGER ? 3 : 2);
        return text("$ = $", place.name(), Fragment.of(place.sort(), place.narrowing(), value));
    }

    /** Mostly rotates variables, which makes cycles of moves. */
    private Fragment multipleAssignment() {
        List<Variable> places = assignable(scope.someSort());
        if (places.size() < 2) {
            return declaration();
        }
        List<Variable> chosen = new ArrayList<>();
        for (int i = dice.between(2, Math.min(4, places.size())); i > 0; i--) {
            chosen.add(dice.pick(places));
        }
        List<Fragment> sources = new ArrayList<>();
        for (int i = 0; i < chosen.size(); i++) {
            Variable place = chosen.get(i);
            Object source =
                    dice.percent(75) ? chosen.get((i + 1) % chosen.size()).name() : values.storable(place.sort(), 1);
            sources.add(Fragment.of(place.sort(), place.narrowing(), source));
        }
        return text("$ = $", joined(", ", chosen.stream().map(Variable::name).toList()), joined(", ", sources));
    }

    private Fragment store() {
        Sort sort = dice.pick(scope.sorts());
        if (!scope.sees(sort)) {
            return declaration("local ", "v", sort);
        }
        String name = scope.name(sort);
        return switch (sort) {
            case ARRAY -> text("$[$] = $", name, integers.index(name, 1), integers.of(2));
            case NARROW_ARRAY ->
                text("$[$] = $", name, integers.index(name, 1), text(scope.narrowElement, integers.of(2)));
            case RECORDS -> text("$[$] = $", name, integers.index(name, 1), values.of(Sort.RECORD, 1));
            case MIXED_ARRAY -> text("$[$] = $", name, integers.index(name, 1), values.of(Sort.ANY, 1));
            case RECORD -> storeField();
            case TABLE -> storeEntry(name);
            case STACK -> stackCode.onObject(name);
            default -> assignment();
        };
    }

    /** Uses one place before and after a store to another, which may turn out at run time to be the same. */
    private Fragment aliasing() {
        List<Sort> sorts = List.of(Sort.ARRAY, Sort.NARROW_ARRAY, Sort.RECORD);
        Sort sort = dice.pick(sorts.stream().filter(scope::sees).toList());
        String narrowing = sort == Sort.NARROW_ARRAY ? scope.narrowElement : "$";
        String first = scope.name(sort);
        String one = sort == Sort.RECORD ? first + ".x" : first + "[" + dice.word("i i 1") + "]";
        String other = sort == Sort.RECORD ? "other.x" : "other[" + dice.word("j j 1 i 1-j") + "]";
        Fragment store = text("$ = $", other, text(narrowing, integers.opaque()));
        return text(
                "do$end",
                block(
                        text("local i, j = in8($) & 1, in8($) & 1", dice.between(0, 2), dice.between(0, 2)),
                        dice.percent(50)
                                ? text("local other = $", first)
                                : text("local other = j and $ or $", first, values.of(sort, 1)),
                        dice.percent(50) ? text("mix($)", one) : text("$ = $", one, text(narrowing, integers.of(1))),
                        text(
                                dice.pick(
                                        List.of("$", "$", "if i then $ end", "for k = 0, j do mix(" + one + ") $ end")),
                                store),
                        text("mix($)", one)));
    }

    private Fragment storeField() {
        Fragment record = values.record(1);
        return dice.menu()
                .add(4, () -> text("$.x = $", record, integers.of(2)))
                .add(3, () -> text("$.y = $", record, text(scope.narrowElement, integers.of(2))))
                .add(2, () -> text("$.next = $", record, dice.percent(20) ? "nil" : values.of(Sort.RECORD, 1)))
                .add(scope.uses(Sort.ANY), 2, () -> text("$.extra = $", record, values.of(Sort.ANY, 1)))
                .add(scope.uses(Sort.FUNCTION), 1, () -> method(scope.name(Sort.RECORD)))
                .choose();
    }

    private Fragment method(String record) {
        String operator = dice.word("+ - ^");
        Fragment definition =
                text("$.step = function(self, n) self.x = self.x $ n return self.y end", record, operator);
        return text("do$end", block(definition, observe(integer("$:step($)", record, integers.leaf()))));
    }

    private Fragment storeEntry(String table) {
        return dice.menu()
                .add(5, () -> text("$[$] = $", table, values.key(1), integers.of(2)))
                .add(2, () -> text("$[$] = nil", table, values.key(1)))
                .add(1, () -> text("$.$ = $", table, dice.word("a b ab x"), integers.of(2)))
                .add(2, () -> text("if #$ < 7 then $[#$ + 1] = $ end", table, table, table, integers.of(1)))
                .choose();
    }

    private Fragment call(Routine routine) {
        Fragment call = values.call(routine, 2);
        if (routine.results().isEmpty() || dice.percent(15)) {
            return call;
        }
        if (routine.results().stream().allMatch(Sort.INTEGER::equals) && dice.percent(20)) {
            return text(mayPrint() ? "print(1, $)" : "for e in [1, $] do mix(e) end", call);
        }
        List<String> names = new ArrayList<>();
        for (Sort sort : routine.results()) {
            names.add(scope.declare(scope.fresh("v"), sort, "$").name());
        }
        if (scope.uses(Sort.INTEGER_OR_NIL) && dice.percent(20)) {
            names.add(scope.declare(scope.fresh("v"), Sort.INTEGER_OR_NIL, "$").name());
        }
        return text("local $ = $", joined(", ", names), call);
    }

    /** More values than any of the chips has registers, all live across other statements. */
    private Fragment pressure() {
        return scope.nested(() -> {
            List<Fragment> statements = new ArrayList<>();
            List<Fragment> uses = new ArrayList<>();
            for (int i = dice.between(5, 14); i > 0; i--) {
                Fragment value = dice.percent(50) ? integers.opaque() : integers.of(1);
                Variable variable = scope.declare(scope.fresh("v"), Sort.INTEGER, "$");
                statements.add(text("local $ = $", variable.name(), value));
                uses.add(dice.between(0, uses.size()), text("mix($)", variable.name()));
            }
            scope.spend(2 * uses.size());
            room -= 3;
            statements.add(scope.affords(20) ? control.loop() : statement());
            statements.add(statement());
            statements.addAll(uses);
            return text("do$end", Fragment.list(Sort.BLOCK, statements));
        });
    }

    private Fragment consider() {
        Fragment subject = values.of(Sort.RESULT, 2);
        String name = scope.fresh("v");
        boolean asFunctions = dice.percent(35);
        Fragment ok = scope.nested(() -> {
            scope.declare(asFunctions ? name : "_1", Sort.INTEGER, "");
            if (asFunctions) {
                scope.forbidJumps();
                scope.hasVarargs = false;
            }
            Fragment use = text("mix($)", asFunctions ? name : "_1");
            return text(asFunctions ? "= function(" + name + ")$end," : "$", block(use, statement()));
        });
        String failure = asFunctions ? "= function(e) mix(#e) end" : "mix(#_1)";
        return text(
                "do$end", block(text("local r = $", subject), text("r.consider {\nif_ok $\nif_err $\n}", ok, failure)));
    }

    /**
     * Allocates in cycles, while older objects stay alive. The count is mostly hidden, or the compiler would find room for
     * every object and leave the collector out.
     */
    private Fragment garbage() {
        scope.spend(120);
        String kept = scope.fresh("v");
        String junk = dice.pick(List.of(
                "{data = Array.new(i % 13 + 3, i * 999), x = i}",
                "{data = [i, i + 70000], x = i, text = (\"junk\"):rep(i & 7) .. i}",
                "{data = Array.new(9, i), x = i, get = function() return i end}"));
        Fragment round = block(
                text("local j = $", junk),
                text("j.self = j"),
                text("litter(i)"),
                text("if i % $ == 0 then j.older = $ $.older = nil $ = j end", dice.between(2, 9), kept, kept, kept),
                text("mix($.data[0] + ($.older and $.older.x or 0))", kept, kept, kept));
        return text(
                "do$end",
                block(
                        text("local $ = {data = [1], x = 0}", kept),
                        text(
                                "for i = 1, $ do$end",
                                text(dice.percent(75) ? "in32($)" : "$", dice.between(10, 40)),
                                round)));
    }

    /** Takes a reference out of a container, and uses it after its object has moved. */
    private Fragment acrossCollection() {
        String key = dice.word("1 2 300");
        List<String> way = dice.pick(List.of(
                List.of("{} box[in16(" + key + ")] = item", "box[in16(" + key + ")]"),
                List.of("{item, [7], name = item}", "box[in8(1)]"),
                List.of("{a = item, b = [7]}", "box[in8(1) and \"a\" or \"b\"]"),
                List.of("Stack.new() box.push(item, [7]) box.roll(in8(1))", "box.pop()"),
                List.of("[[7], item, 5]", "box[in8(1)]"),
                List.of("function() return item end", "box()")));
        scope.spend(10);
        return text(
                "for once = 1, in32(1) do$end",
                block(
                        text("local item = Array.new(in8(2), $)", integers.leaf()),
                        text("local box = " + way.get(0)),
                        text("local taken = " + way.get(1)),
                        text("litter(3)"),
                        text("item[1] = $", integers.leaf()),
                        text("mix(taken[1] + #taken)")));
    }

    private Fragment memory() {
        return dice.menu()
                .add(6, () -> text("mem.Poke$($, $)", integers.width(), integers.address(), integers.of(2)))
                .add(1, () -> text("mem.Copy($, $, $ & 3)", integers.address(), integers.address(), integers.leaf()))
                .add(1, () -> text("mem.Fill($, $ & 3, $ & 3)", integers.address(), integers.leaf(), integers.leaf()))
                .add(scope.has(Feature.LIBRARY), 1, () -> text("math.Seed($)", integers.of(1)))
                .choose();
    }

    private Fragment ending() {
        Fragment condition = integers.condition(1);
        return switch (dice.between(0, 2)) {
            case 0 -> text("assert($, \"claim\")", condition);
            case 1 -> text("if $ then$end", condition, block(text("print(sum)"), text("error(\"stop\")")));
            default ->
                text("if $ then$end", condition, block(text("print(sum)"), text("sys.Exit($)", integers.leaf())));
        };
    }

    /** The end of a function that gives the scope's results. */
    Fragment result() {
        return text("return $", joined(", ", values.arguments(scope.results, 2)));
    }

    private Fragment functionLiteral() {
        return scope.nested(() -> {
            scope.forbidJumps();
            scope.isInLiteral = true;
            scope.hasVarargs = false;
            scope.results = List.of(Sort.INTEGER);
            scope.rounds *= 6;
            scope.nesting++;
            String parameter =
                    scope.declare(scope.fresh("p"), Sort.INTEGER, "$").name();
            List<Fragment> body = dice.percent(60) ? sequence(1) : new ArrayList<>();
            body.add(result());
            scope.nesting--;
            return text("function($)$end", parameter, Fragment.list(Sort.BLOCK, body));
        });
    }
}
