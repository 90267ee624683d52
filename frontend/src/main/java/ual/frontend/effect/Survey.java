package ual.frontend.effect;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.frontend.resolve.FixedValues;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.UnaryOp;
import ual.frontend.tree.Walk;

/**
 * One look at the whole program, to say what a call or a word with an unknown target could do. Most programs never pass
 * a shared stack around, nor a function that uses one, and then such a call leaves both alone.
 */
final class Survey {
    private final FixedValues fixed;
    private final Map<Function, List<Function>> callees = new HashMap<>();
    private final Set<Function> called = new HashSet<>();
    private final Set<Function> passedFunctions = new LinkedHashSet<>();
    private final Set<Shared> passedStacks = EnumSet.noneOf(Shared.class);
    private final Set<Shared> reachedByValues = EnumSet.noneOf(Shared.class);
    private final Map<Function, Set<Shared>> mentions = new HashMap<>();
    private final Set<String> fieldNames = new HashSet<>();

    /** The expressions whose parents use them on the spot, and pass them nowhere. */
    private final Set<Expr> usedInPlace = Collections.newSetFromMap(new IdentityHashMap<>());

    Survey(List<Function> functions, FixedValues fixed) {
        this.fixed = fixed;
        for (Function function : functions) {
            List<Function> targets = new ArrayList<>();
            Set<Shared> stacks = EnumSet.noneOf(Shared.class);
            new Walk(this::see, expression -> see(expression, targets, stacks)).block(function.body());
            callees.put(function, targets);
            called.addAll(targets);
            mentions.put(function, stacks);
        }
        reachedByValues.addAll(passedStacks);
        Set<Function> seen = new HashSet<>(passedFunctions);
        for (Deque<Function> work = new ArrayDeque<>(passedFunctions); !work.isEmpty(); ) {
            Function function = work.pop();
            reachedByValues.addAll(mentions.getOrDefault(function, Set.of()));
            callees(function).stream().filter(seen::add).forEach(work::add);
        }
    }

    private void see(Stmt statement) {
        if (statement instanceof Stmt.PushResults push) {
            usedInPlace.add(push.stack());
        } else if (statement instanceof Stmt.ForIn loop && fixed.simplify(loop.source()) instanceof Expr.SharedStack) {
            usedInPlace.add(loop.source());
        } else if (statement instanceof Stmt.Declare declare) {
            List<Expr> values = declare.values().fixed();
            for (int i = 0; i < Math.min(values.size(), declare.locals().size()); i++) {
                if (!declare.locals().get(i).reassigned()) {
                    usedInPlace.add(values.get(i));
                }
            }
        } else if (statement instanceof Stmt.Assign assign) {
            for (Expr.Target target : assign.targets()) {
                if (target instanceof Expr.Index index && index.key() instanceof Expr.Str name) {
                    fieldNames.add(name.bytes());
                }
            }
        }
    }

    private void see(Expr expression, List<Function> targets, Set<Shared> stacks) {
        if (expression instanceof Expr.Call call) {
            usedInPlace.add(call.callee());
            if (fixed.simplify(call.callee()) instanceof Expr.FunctionValue callee) {
                targets.add(callee.function());
            }
        } else if (expression instanceof Expr.Word word) {
            usedInPlace.add(word.stack());
        } else if (expression instanceof Expr.MethodCall call) {
            usedInPlace.add(call.receiver());
        } else if (expression instanceof Expr.Unary unary && unary.op() == UnaryOp.LENGTH) {
            usedInPlace.add(unary.operand());
        } else if (expression instanceof Expr.NewTable table) {
            for (Expr.Field field : table.fields()) {
                if (field.key() instanceof Expr.Str name) {
                    fieldNames.add(name.bytes());
                }
            }
        } else if (!(expression instanceof Expr.Chain || expression instanceof Expr.Unary)) {
            seeValue(expression, stacks);
        }
    }

    private void seeValue(Expr expression, Set<Shared> stacks) {
        Expr value = fixed.simplify(expression);
        boolean isPassed = !usedInPlace.contains(expression);
        if (value instanceof Expr.SharedStack stack) {
            stacks.add(Shared.of(stack));
            if (isPassed) {
                passedStacks.add(Shared.of(stack));
            }
        } else if (value instanceof Expr.FunctionValue function && isPassed) {
            passedFunctions.add(function.function());
        }
    }

    Expr simplify(Expr expression) {
        return fixed.simplify(expression);
    }

    List<Function> callees(Function function) {
        return callees.getOrDefault(function, List.of());
    }

    boolean isCalled(Function function) {
        return called.contains(function) || passedFunctions.contains(function);
    }

    boolean isSurely(Expr expression, Shared stack) {
        return fixed.simplify(expression) instanceof Expr.SharedStack shared && Shared.of(shared) == stack;
    }

    /** Whether an expression that is not surely that stack might be. */
    boolean mayBe(Expr expression, Shared stack) {
        Expr value = fixed.simplify(expression);
        return passedStacks.contains(stack) && !(value instanceof Expr.SharedStack) && !isNewStack(value);
    }

    /** Whether the call could reach a function in a table, rather than a stack's word or a string's method. */
    boolean mayCallField(Expr.MethodCall call) {
        Expr receiver = fixed.simplify(call.receiver());
        boolean isBuiltIn = call.word() != null || call.stringMethod() != null;
        return !(receiver instanceof Expr.SharedStack)
                && !isNewStack(receiver)
                && (!isBuiltIn || fieldNames.contains(call.name()));
    }

    private static boolean isNewStack(Expr value) {
        return value instanceof Expr.Call call && call.isOf(Builtin.NEW_STACK);
    }

    Effect ofUnknownCall(Shared stack) {
        return reachedByValues.contains(stack) ? Effect.UNKNOWN : Effect.neutral(Effect.VARIES);
    }
}
