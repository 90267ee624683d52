package ual.frontend.lower;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.resolve.RuntimePackages;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Local;
import ual.frontend.tree.Pattern;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Values;
import ual.frontend.tree.Walk;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Place;
import ual.ir.Rejection;

/**
 * What must be known before any call is lowered: how many results each function gives, which functions are used as
 * values, and which locals always hold one function.
 *
 * <p>A walk finds all that the roots can reach. Shapes then start at {@link Shape#NEVER} and grow until they are stable;
 * a function is looked at again only when a shape that it returns has grown. A call of a value may reach any function
 * that is used as one, so all those calls have one shape.
 */
final class Survey {
    private static final int LONGEST_COMPILED = 40;
    private static final int MOST_COMPILED_CAPTURES = 4;

    /** How many bytes all the literal patterns of a program may have together, if they are to be compiled. */
    private static final int COMPILED_FOR_SPEED = 300;

    private static final int COMPILED_FOR_SIZE = 50;

    private final RuntimePackages runtime;
    private final String boardName;

    /** For a function of the runtime, the use in the user's code by way of which it was first reached. */
    private final Map<Function, Expr.Library> uses = new HashMap<>();

    private final Map<Function, List<Values>> returns = new HashMap<>();
    private final Map<Function, Shape> shapes = new HashMap<>();
    private final Map<Function, Set<Function>> returnersOf = new HashMap<>();
    private final Set<Function> returnersOfValues = new LinkedHashSet<>();
    private final Set<Function> usedAsValues = new HashSet<>();
    private final Map<Local, Function> boundFunctions = new HashMap<>();
    private final Map<Local, Integer> assignments = new HashMap<>();
    private final Deque<Function> unwalked = new ArrayDeque<>();
    private final List<String> patterns = new ArrayList<>();
    private boolean hasUnknownPattern;
    private Shape valueResults = Shape.NEVER;
    private int valueParameters;
    private boolean hasValues;
    private boolean valuesAreVariadic;
    private boolean valuesTakeLocation;

    Survey(RuntimePackages runtime, String boardName) {
        this.runtime = runtime;
        this.boardName = boardName;
    }

    /** The tree's function of the library is bound to the interpreter's board; this is the same, bound to the target. */
    Function forBoard(Function ofLibrary) {
        return runtime.function(ofLibrary.toString());
    }

    /** Every function value must be reachable from the first roots, as it shapes calls that are lowered afterwards. */
    void include(List<Function> roots) {
        roots.forEach(this::reach);
        Deque<Function> unsettled = new ArrayDeque<>();
        while (!unwalked.isEmpty()) {
            Function function = unwalked.remove();
            Visit walk = new Visit(uses.get(function));
            walk.block(function.body());
            if (Completion.isPossible(function.body())) {
                walk.returned.add(Values.NONE);
            }
            returns.put(function, walk.returned);
            unsettled.push(function);
        }
        while (!unsettled.isEmpty()) {
            settle(unsettled.pop(), unsettled);
        }
    }

    private void reach(Function function) {
        if (shapes.putIfAbsent(function, Shape.NEVER) == null) {
            unwalked.add(function);
        }
    }

    private void settle(Function function, Deque<Function> unsettled) {
        Shape shape = results(function);
        for (Values values : returns.getOrDefault(function, List.of())) {
            Expr.Multiple rest = values.rest();
            int fixed = values.fixed().size();
            shape = shape.join(
                    rest == null
                            ? Shape.exactly(fixed)
                            : shapeOf(rest, function).after(fixed));
        }
        if (function.dialect() == Dialect.RAW) {
            shape = Shape.exactly(shape.width());
        }
        if (!shape.equals(shapes.put(function, shape))) {
            unsettled.addAll(returnersOf.getOrDefault(function, Set.of()));
        }
        if (usedAsValues.contains(function) && !valueResults.join(shape).equals(valueResults)) {
            valueResults = valueResults.join(shape);
            unsettled.addAll(returnersOfValues);
        }
    }

    Shape results(Function function) {
        if (!shapes.containsKey(function)) {
            include(List.of(function));
        }
        return shapes.getOrDefault(function, Shape.NEVER);
    }

    /** The shape of a call's results so far; {@code returner} will be settled again if it grows. */
    private Shape shapeOf(Expr.Multiple multiple, Function returner) {
        if (multiple instanceof Expr.MethodCall call) {
            returnersOfValues.add(returner);
            Function method = call.stringMethod();
            Shape shape = call.word() == null ? valueResults : valueResults.join(Shape.exactly(1));
            return method == null ? shape : shape.join(shapeOfPublic(method, returner));
        }
        if (!(multiple instanceof Expr.Call call)) {
            return Shape.UNBOUNDED;
        }
        if (call.callee() instanceof Expr.Library library) {
            return shapeOfPublic(library.function(), returner);
        }
        if (call.callee() instanceof Expr.Intrinsic intrinsic) {
            return intrinsic.name().equals(Intrinsics.SPREAD) ? Shape.UNBOUNDED : Shape.exactly(1);
        }
        Function callee = knownCallee(call.callee());
        if (callee == null) {
            returnersOfValues.add(returner);
            return valueResults;
        }
        return shapeOf(callee, returner);
    }

    private Shape shapeOfPublic(Function function, Function returner) {
        Contract contract = function.contract();
        if (contract.builtin() == Builtin.CRITICAL) {
            returnersOfValues.add(returner);
            return valueResults;
        }
        return contract.results() == null ? shapeOf(forBoard(function), returner) : publicResults(function);
    }

    private Shape shapeOf(Function callee, Function returner) {
        returnersOf.computeIfAbsent(callee, f -> new LinkedHashSet<>()).add(returner);
        return results(callee);
    }

    Shape publicResults(Function function) {
        Contract contract = function.contract();
        return contract.results() == null ? results(forBoard(function)) : Shape.exactly(contract.resultCount());
    }

    @Nullable
    Function knownCallee(Expr callee) {
        if (callee instanceof Expr.FunctionValue value) {
            return value.function();
        }
        return callee instanceof Expr.LocalVariable variable ? boundFunction(variable.local()) : null;
    }

    /** The function literal that a local holds whenever it can be read. */
    @Nullable
    Function boundFunction(Local local) {
        return assignments.getOrDefault(local, 0) == 1 ? boundFunctions.get(local) : null;
    }

    /** Whether closures share the local, so that it lives in an array of one element. */
    boolean needsCell(Local local) {
        return local.captured() && local.reassigned() && boundFunction(local) == null;
    }

    boolean hasFunctionValues() {
        return hasValues;
    }

    Shape valueArguments() {
        return valuesAreVariadic ? new Shape(0, valueParameters, true) : Shape.exactly(valueParameters);
    }

    Shape valueResults() {
        return valueResults;
    }

    /** Whether a function of the library is a value, so that calls of values say where they are. */
    boolean valuesTakeLocation() {
        return valuesTakeLocation;
    }

    /** Whether any pattern that the program matches may have these characters in a row. */
    boolean patternsMayHold(String part) {
        return hasUnknownPattern || patterns.stream().anyMatch(pattern -> pattern.contains(part));
    }

    /** Whether code of its own for a literal pattern is better than the general matcher, which all would share. */
    boolean isWorthCompiling(String pattern, Goal goal) {
        int bytes = patterns.stream().mapToInt(String::length).sum();
        return Pattern.fault(pattern) == null
                && pattern.length() <= LONGEST_COMPILED
                && pattern.chars().filter(c -> c == '(').count() <= MOST_COMPILED_CAPTURES
                && (goal == Goal.SPEED
                        ? bytes <= COMPILED_FOR_SPEED
                        : !hasUnknownPattern && bytes <= COMPILED_FOR_SIZE);
    }

    boolean patternsMayBeMalformed() {
        return hasUnknownPattern || patterns.stream().anyMatch(text -> Pattern.fault(text) != null);
    }

    /** Room for each repeated item of the longest literal pattern; for a computed one, what the RAM can spare. */
    int mostChoices(Machine machine) {
        long most = hasUnknownPattern ? Math.min(Math.max(machine.ramBytes() / 256, 24), 1000) : 1;
        for (String pattern : patterns) {
            most = Math.max(
                    most, pattern.chars().filter(c -> "*+-?".indexOf(c) >= 0).count());
        }
        return (int) most;
    }

    /** @param arguments as they are written, from the first parameter on */
    private void notePattern(Contract contract, List<Expr> arguments) {
        int index = contract.indexOf(Contract.Role.PATTERN);
        if (index >= 0 && index < arguments.size() && arguments.get(index) instanceof Expr.Str literal) {
            patterns.add(literal.bytes());
        } else {
            hasUnknownPattern |= index >= 0;
        }
    }

    private void noteValue(int parameters, boolean variadic, boolean takesLocation) {
        hasValues = true;
        valueParameters = Math.max(valueParameters, parameters);
        valuesAreVariadic |= variadic;
        valuesTakeLocation |= takesLocation;
    }

    private final class Visit extends Walk {
        private final List<Values> returned = new ArrayList<>();
        private final Expr.@Nullable Library use;

        Visit(Expr.@Nullable Library use) {
            this.use = use;
        }

        @Override
        public void block(@Nullable List<Stmt> body) {
            for (int i = 0; body != null && i < body.size(); i++) {
                if (body.get(i) instanceof Stmt.Declare declare
                        && declare.locals().size() == 1) {
                    bind(declare, body.get(Math.min(i + 1, body.size() - 1)));
                }
                statement(body.get(i));
            }
        }

        /** Recognises {@code local f = function...}, and the declaration and assignment of {@code local function}. */
        private void bind(Stmt.Declare declare, Stmt next) {
            Local local = declare.locals().get(0);
            Values values = declare.values();
            if (!values.isEmpty()) {
                assignments.merge(local, 1, Integer::sum);
            } else if (next instanceof Stmt.Assign assign
                    && assign.targets().get(0) instanceof Expr.LocalVariable target
                    && target.local().equals(local)) {
                values = assign.values();
            }
            if (values.rest() == null
                    && values.fixed().size() == 1
                    && values.fixed().get(0) instanceof Expr.FunctionValue value) {
                boundFunctions.put(local, value.function());
            }
        }

        @Override
        protected void statement(Stmt statement) {
            if (statement instanceof Stmt.Return exit) {
                returned.add(exit.values());
            } else if (statement instanceof Stmt.Assign assign) {
                for (Expr.Target target : assign.targets()) {
                    if (target instanceof Expr.LocalVariable variable) {
                        assignments.merge(variable.local(), 1, Integer::sum);
                    }
                }
            } else if (statement instanceof Stmt.ForIn loop) {
                Values indexed = Loops.ipairsArguments(loop);
                if (indexed != null) {
                    values(indexed);
                    block(loop.body());
                    return;
                }
            }
            super.statement(statement);
        }

        @Override
        public void expression(@Nullable Expr expression) {
            if (expression instanceof Expr.Call call && call.callee() instanceof Expr.FunctionValue callee) {
                reachBy(use, callee.function());
                values(call.arguments());
            } else if (expression instanceof Expr.Call call && call.callee() instanceof Expr.Library callee) {
                reachPublic(callee, call.arguments().fixed());
                values(call.arguments());
            } else if (expression instanceof Expr.Call call && call.callee() instanceof Expr.Intrinsic) {
                for (Expr argument : call.arguments().fixed()) {
                    // An intrinsic only names a function: it does not make a value of it.
                    if (argument instanceof Expr.FunctionValue named) {
                        reachBy(use, named.function());
                    } else {
                        expression(argument);
                    }
                }
                expression(call.arguments().rest());
            } else if (expression instanceof Expr.FunctionValue value) {
                Function function = value.function();
                reachBy(use, function);
                usedAsValues.add(function);
                noteValue(
                        function.parameters().size(),
                        function.variadic(),
                        function.contract().is(Contract.Trait.FAULTS));
            } else if (expression instanceof Expr.Library value) {
                Contract contract = value.function().contract();
                reachPublic(value, List.of());
                noteValue(contract.parameters().size(), LibraryCalls.counts(contract), true);
                if (contract.results() != null) {
                    valueResults = valueResults.join(Shape.exactly(contract.resultCount()));
                } else if (contract.builtin() == null) {
                    usedAsValues.add(forBoard(value.function()));
                }
            } else if (expression instanceof Expr.Absent && use != null) {
                throw new Rejection(
                        Rejection.Reason.UNAVAILABLE,
                        new Place(use.at().fileName(), use.at().line()),
                        "`" + use.function().spelling() + "` is not available on the target `" + boardName + "`",
                        List.of());
            } else {
                if (expression instanceof Expr.MethodCall call && call.stringMethod() != null) {
                    List<Expr> arguments = new ArrayList<>(List.of(call.receiver()));
                    arguments.addAll(call.arguments().fixed());
                    reachPublic(new Expr.Library(call.stringMethod(), call.at()), arguments);
                }
                super.expression(expression);
            }
        }

        private void reachPublic(Expr.Library named, List<Expr> arguments) {
            Contract contract = named.function().contract();
            notePattern(contract, arguments);
            if (contract.builtin() == null || contract.builtin().hasBody()) {
                reachBy(use == null ? named : use, forBoard(named.function()));
            }
        }

        private void reachBy(Expr.@Nullable Library way, Function function) {
            if (way != null) {
                uses.putIfAbsent(function, way);
            }
            reach(function);
        }
    }
}
