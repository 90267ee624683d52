package ual.testbench.generator;

import static ual.testbench.generator.Fragment.block;
import static ual.testbench.generator.Fragment.joined;
import static ual.testbench.generator.Fragment.text;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Scope.Routine;
import ual.testbench.generator.Scope.Variable;

/** Writes a whole program: helpers, globals, functions that each call only earlier ones or themselves, and main. */
final class Generator {
    private static final int RECURSIVE_CALLS = 15;

    /** The {@code in} functions pass a value through memory, where the optimiser cannot follow it. */
    private static final List<String> PRELUDE = List.of(
            "import \"fmt\"",
            "import \"math\"",
            "import \"mem\"",
            "import \"str\"",
            "import \"sys\"",
            "cell = mem.Buffer(4)",
            "block = mem.Buffer(16)",
            "sum = 0",
            "function in8(x) mem.Poke(cell, x) return mem.Peek(cell) end",
            "function in16(x) mem.Poke16(cell, x) return mem.Peek16(cell) end",
            "function in32(x) mem.Poke32(cell, x) return mem.Peek32(cell) end",
            "function mix(x) sum = sum + sum + sum + x end",
            "ballast, dropped = Array.new(12, nil), 0",
            "function loadBallast() for i = 0, in32(11) & 0xFFFF do ballast[i] = [i] end end",
            "function litter(n) ballast[dropped & 7] = nil dropped = dropped + 1"
                    + " for i = 1, in32(2) do junk = Array.new(in8(n & 7) + 1, n) end end",
            "function upTo(n) local i = 0 return function() i = i + 1 if i <= n then return i end end end");

    private final Scope scope;
    private final Dice dice;
    private final Statements statements;

    Generator(long seed) {
        dice = new Dice(seed);
        scope = new Scope(dice, seed < 0 ? Size.SHORT : Size.of(dice));
        statements = new Statements(scope);
    }

    Fragment program() {
        List<Fragment> declarations = new ArrayList<>();
        for (int i = dice.between(1, scope.size.mostGlobals); i > 0; i--) {
            declarations.add(statements.declaration(dice.percent(80) ? "" : "local ", "g", Sort.INTEGER));
        }
        for (Sort sort : scope.sorts()) {
            // Records are reached through a variable wherever an array of them is in sight.
            if (sort == Sort.RECORD || dice.percent(45)) {
                declarations.add(statements.declaration("", "g", sort));
            }
        }
        for (int i = dice.between(scope.has(Feature.RECURSION) ? 1 : 0, scope.size.mostFunctions); i > 0; i--) {
            declarations.add(scope.nested(this::function));
        }
        declarations.add(scope.nested(this::main));
        String uses = declarations.toString();
        for (int i = PRELUDE.size() - 1; i >= 0; i--) {
            String name = PRELUDE.get(i).replaceFirst("(?:import \"|function )?(\\w+).*", "$1");
            if (uses.contains(name)) {
                declarations.add(0, text(PRELUDE.get(i)));
                uses += PRELUDE.get(i);
            }
        }
        return Fragment.list(Sort.BLOCK, declarations);
    }

    private List<Sort> sorts(int count) {
        List<Sort> sorts = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            sorts.add(scope.someSort());
        }
        return sorts;
    }

    private Fragment function() {
        String name = scope.fresh("f");
        boolean isRecursive = scope.has(Feature.RECURSION) && dice.percent(50);
        boolean onStack = scope.has(Feature.STACK_WORDS) && dice.percent(50);
        int takes = onStack ? dice.between(0, 3) : 0;
        int leaves = onStack ? dice.between(1, 3) : 0;
        boolean isCrowded = scope.has(Feature.PRESSURE) && dice.percent(30);
        List<Sort> parameters = sorts(isCrowded ? dice.between(5, 9) : dice.between(0, onStack ? 1 : 3));
        scope.results = sorts(onStack ? dice.between(0, 1) : dice.pick(List.of(0, 1, 1, 1, 1, 2, isCrowded ? 5 : 3)));
        scope.hasVarargs = scope.has(Feature.VARARGS) && dice.percent(60);
        scope.mayReturn = !onStack;
        scope.callsValues = false;
        scope.cost = 1;
        scope.rounds = isRecursive ? RECURSIVE_CALLS : 1;
        statements.room = dice.between(1, 1 + scope.size.mostStatements / 3);
        List<String> names = new ArrayList<>();
        if (isRecursive) {
            names.add(scope.declare("n", Sort.INTEGER, "").name());
        }
        for (Sort sort : parameters) {
            names.add(scope.declare(scope.fresh("p"), sort, "$").name());
        }
        if (scope.hasVarargs) {
            names.add("...");
        }
        List<Fragment> body = new ArrayList<>();
        if (isRecursive) {
            List<Fragment> base = new ArrayList<>(onStack ? List.of(effect(takes, leaves)) : List.of());
            base.add(statements.result());
            body.add(text("if n <= 0 then$end", Fragment.list(Sort.BLOCK, base)));
        }
        body.addAll(statements.sequence(dice.between(1, 4)));
        body.addAll(isRecursive ? recursion(name, parameters, leaves) : ending(takes, leaves));
        scope.routines.add(new Routine(
                name,
                parameters,
                scope.results,
                takes,
                leaves,
                isRecursive,
                scope.hasVarargs,
                scope.callsValues,
                scope.cost));
        return text("function $($)$end", name, joined(", ", names), Fragment.list(Sort.BLOCK, body));
    }

    private Fragment effect(int takes, int leaves) {
        return text("do$end", statements.stackCode.withEffect("dstack", takes, leaves));
    }

    private List<Fragment> ending(int takes, int leaves) {
        return leaves == 0 ? List.of(statements.result()) : List.of(effect(takes, leaves), statements.result());
    }

    /** One or two calls of the function itself, with values live across them, or a tail call. */
    private List<Fragment> recursion(String name, List<Sort> parameters, int leaves) {
        List<Fragment> code = new ArrayList<>();
        for (int calls = leaves == 0 ? dice.between(1, 2) : 1; calls > 0; calls--) {
            List<Fragment> arguments = statements.values.arguments(parameters, 1);
            arguments.add(0, text("n - $", dice.word("1 1 2")));
            Fragment call = text("$($)", name, joined(", ", arguments));
            if (calls == 1 && dice.percent(30)) {
                code.add(text("return $", call));
                return code;
            }
            List<String> names = new ArrayList<>();
            for (Sort sort : scope.results) {
                names.add(scope.declare(scope.fresh("v"), sort, "$").name());
            }
            code.add(names.isEmpty() ? call : text("local $ = $", joined(", ", names), call));
            code.add(statements.observe(statements.values.integers.of(1)));
        }
        code.addAll(ending(leaves, leaves));
        return code;
    }

    private Fragment main() {
        List<Variable> globals = scope.variables();
        scope.isInMain = true;
        scope.cost = 0;
        statements.room = dice.between(1 + scope.size.mostStatements / 4, scope.size.mostStatements);
        List<Fragment> body = new ArrayList<>();
        for (Sort sort : scope.sorts()) {
            if (!scope.sees(sort) || dice.percent(30)) {
                body.add(statements.declaration("local ", "v", sort));
            }
        }
        body.addAll(statements.sequence(12));
        for (Routine routine : List.copyOf(scope.routines)) {
            body.add(lastCall(routine));
        }
        for (Variable variable : scope.variables()) {
            if (globals.contains(variable) || variable.sort() != Sort.INTEGER) {
                body.add(statements.observe(variable));
            }
        }
        if (scope.has(Feature.MEMORY)) {
            body.add(text("for i = 0, 15 do mix(mem.Peek(block + i)) end"));
        }
        if (scope.has(Feature.STACK_WORDS) && dice.percent(30)) {
            body.add(text("mix(#dstack - #rstack)"));
        }
        if (scope.size == Size.SHORT) {
            // Printing a number is more code than the rest of a short program. The status misses 1 wrong sum in 256.
            body.add(text("return $", Fragment.integer("sum + (sum >> 8) + (sum >> 16) + (sum >> 24)")));
        } else {
            body.add(text("print(sum)"));
            body.add(text("return $", statements.values.integers.leaf()));
        }
        Fragment whole = Fragment.list(Sort.BLOCK, body);
        if (scope.has(Feature.GARBAGE)) {
            // What a loop of unknown length makes is on the heap, and moves each time that litter() drops some of
            // the ballast below it.
            body.add(0, text("loadBallast()"));
            Fragment result = body.remove(body.size() - 1);
            whole = block(text("for once = 1, in32(1) do$end", Fragment.list(Sort.BLOCK, body)));
            if (scope.size == Size.SHORT) {
                whole.parts.add(result);
            }
        }
        return text("function main()$end", whole);
    }

    /** Makes sure that no function is dead code. */
    private Fragment lastCall(Routine routine) {
        return scope.nested(() -> {
            List<Fragment> code = new ArrayList<>();
            for (int i = 0; i < routine.takes(); i++) {
                code.add(text("push($)", statements.values.integers.leaf()));
            }
            Fragment call = statements.values.call(routine, 1);
            boolean givesInteger = routine.results().indexOf(Sort.INTEGER) == 0;
            code.add(givesInteger ? statements.observe(call) : call);
            for (int i = 0; i < routine.leaves(); i++) {
                code.add(statements.observe(text("pop()")));
            }
            return code.size() == 1 ? code.get(0) : text("do$end", block(code.toArray(new Fragment[0])));
        });
    }
}
