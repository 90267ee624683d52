package ual.frontend.stacks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Local;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.UnaryOp;
import ual.frontend.tree.Values;

/**
 * Turns steps into a function's body. The tree has no {@code GOTO}, so a body with labels becomes a loop round a switch,
 * with a case for each stretch of code that can be jumped to. A jump sets the case and continues the loop, and the
 * optimiser makes it a direct jump again. Blocks that no jump enters, and loops that none leaves, stay as they are.
 */
final class ControlFlow {
    private final Local next = new Local("next", 0);
    private final List<Stmt.Case> stretches = new ArrayList<>();
    private final Map<String, Integer> labels = new HashMap<>();
    private List<Stmt> current = new ArrayList<>();
    private int stretchCount = 1;

    private ControlFlow() {}

    static Function.Definition define(List<Step> steps, Span at) {
        ControlFlow flow = new ControlFlow();
        List<Stmt> body = holdsJumps(steps) ? flow.dispatched(steps, at) : flow.structured(steps);
        return new Function.Definition(List.of(), false, List.of(), body, 1);
    }

    static Expr pop(Span at) {
        return new Expr.Word(new Expr.SharedStack(false, at), StackWord.POP, Values.NONE, at);
    }

    private static boolean holdsJumps(List<Step> steps) {
        for (Step step : steps) {
            if (step instanceof Step.Label
                    || step instanceof Step.Goto
                    || (step instanceof Step.If choice && (holdsJumps(choice.then()) || holdsJumps(choice.otherwise())))
                    || (step instanceof Step.While loop && (holdsJumps(loop.test()) || holdsJumps(loop.body())))) {
                return true;
            }
        }
        return false;
    }

    /** A jump inside a loop of the tree would continue that loop, not the one round the switch. */
    private static boolean needsStretches(List<Step> steps) {
        for (Step step : steps) {
            if (step instanceof Step.Label
                    || (step instanceof Step.If choice
                            && (needsStretches(choice.then()) || needsStretches(choice.otherwise())))
                    || (step instanceof Step.While && holdsJumps(List.of(step)))) {
                return true;
            }
        }
        return false;
    }

    private List<Stmt> structured(List<Step> steps) {
        List<Stmt> out = new ArrayList<>();
        for (Step step : steps) {
            if (step instanceof Step.If choice) {
                Stmt.Branch branch = new Stmt.Branch(pop(choice.at()), structured(choice.then()), choice.at());
                out.add(new Stmt.If(List.of(branch), structured(choice.otherwise()), choice.at()));
            } else if (step instanceof Step.While loop) {
                out.add(new Stmt.While(structured(loop.test()), pop(loop.at()), structured(loop.body()), loop.at()));
            } else if (step instanceof Step.Goto jump) {
                out.addAll(jump(stretchOf(jump.name()), jump.at()));
            } else {
                out.add(((Step.Plain) step).statement());
            }
        }
        return out;
    }

    private List<Stmt> dispatched(List<Step> steps, Span at) {
        next.markReassigned();
        stretches.add(new Stmt.Case(List.of(new Expr.Int(0, at)), current, at));
        flatten(steps);
        Stmt choice = new Stmt.Switch(new Expr.LocalVariable(next, at), stretches, null, at);
        return List.of(
                new Stmt.Declare(List.of(next), Values.of(new Expr.Int(0, at)), at),
                new Stmt.While(List.of(), new Expr.Int(1, at), List.of(choice, new Stmt.Break(at)), at));
    }

    private void flatten(List<Step> steps) {
        for (Step step : steps) {
            List<Step> alone = List.of(step);
            if (step instanceof Step.Label label) {
                begin(stretchOf(label.name()), label.at());
            } else if (step instanceof Step.If choice && needsStretches(alone)) {
                int otherwise = stretchCount++;
                int after = stretchCount++;
                jumpIfFalse(otherwise, choice.at());
                flatten(choice.then());
                current.addAll(jump(after, choice.at()));
                begin(otherwise, choice.at());
                flatten(choice.otherwise());
                begin(after, choice.at());
            } else if (step instanceof Step.While loop && needsStretches(alone)) {
                int top = stretchCount++;
                int after = stretchCount++;
                begin(top, loop.at());
                flatten(loop.test());
                jumpIfFalse(after, loop.at());
                flatten(loop.body());
                current.addAll(jump(top, loop.at()));
                begin(after, loop.at());
            } else {
                current.addAll(structured(alone));
            }
        }
    }

    private int stretchOf(String label) {
        return labels.computeIfAbsent(label, unused -> stretchCount++);
    }

    private void begin(int stretch, Span at) {
        current.add(new Stmt.Fallthrough(at));
        current = new ArrayList<>();
        stretches.add(new Stmt.Case(List.of(new Expr.Int(stretch, at)), current, at));
    }

    private void jumpIfFalse(int stretch, Span at) {
        Stmt.Branch branch = new Stmt.Branch(new Expr.Unary(UnaryOp.NOT, pop(at), at), jump(stretch, at), at);
        current.add(new Stmt.If(List.of(branch), List.of(), at));
    }

    private List<Stmt> jump(int stretch, Span at) {
        return List.of(
                new Stmt.Assign(List.of(new Expr.LocalVariable(next, at)), Values.of(new Expr.Int(stretch, at)), at),
                new Stmt.Continue(at));
    }
}
