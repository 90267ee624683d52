package ual.interpreter;

import java.util.List;
import java.util.function.Supplier;
import ual.frontend.tree.Expr;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.interpreter.value.Callable;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;
import ual.interpreter.value.Operators;
import ual.interpreter.value.Table;
import ual.interpreter.value.ValueStack;

/** Runs the statements of one call. */
final class Executor {
    private final Frame frame;
    private final Run run;
    private final Evaluator evaluator;

    Executor(Frame frame) {
        this.frame = frame;
        this.run = frame.run;
        this.evaluator = new Evaluator(frame, this);
    }

    Jump block(List<Stmt> statements) {
        Jump jump = Jump.NONE;
        for (int i = 0; jump == Jump.NONE && i < statements.size(); i++) {
            try {
                jump = statement(statements.get(i));
            } catch (Jump.OutOfHandler e) {
                jump = e.jump;
            } catch (Fault e) {
                throw frame.locate(e, statements.get(i).at());
            }
        }
        return jump;
    }

    private Jump statement(Stmt statement) {
        if (statement instanceof Stmt.Assign assign) {
            assign(assign);
        } else if (statement instanceof Stmt.Evaluate evaluate) {
            evaluator.value(evaluate.expression());
        } else if (statement instanceof Stmt.Declare declare) {
            frame.declare(declare.locals(), evaluator.values(declare.values()));
        } else if (statement instanceof Stmt.If choice) {
            return block(chosenBranch(choice));
        } else if (statement instanceof Stmt.Return exit) {
            frame.results = evaluator.values(exit.values());
            return Jump.RETURN;
        } else if (statement instanceof Stmt.PrintItem print) {
            run.console.writeItem(Kinds.text(evaluator.value(print.value())));
        } else if (statement instanceof Stmt.PushResults push) {
            Object stack = evaluator.value(push.stack());
            run.words.apply(stack, StackWord.PUSH, evaluator.resultsToPush(push.call()), true);
        } else if (statement instanceof Stmt.While loop) {
            return whileLoop(loop);
        } else if (statement instanceof Stmt.ForRange loop) {
            return countingLoop(loop);
        } else if (statement instanceof Stmt.ForIn loop) {
            return forIn(loop);
        } else if (statement instanceof Stmt.Switch choice) {
            return switchCase(choice);
        } else {
            return statement instanceof Stmt.Break
                    ? Jump.BREAK
                    : statement instanceof Stmt.Continue ? Jump.CONTINUE : Jump.FALLTHROUGH;
        }
        return Jump.NONE;
    }

    private void assign(Stmt.Assign assign) {
        List<Expr.Target> targets = assign.targets();
        Object[] places = new Object[2 * targets.size()];
        for (int i = 0; i < targets.size(); i++) {
            if (targets.get(i) instanceof Expr.Index index) {
                places[2 * i] = evaluator.value(index.container());
                places[2 * i + 1] = evaluator.value(index.key());
            }
        }
        Object[] values = evaluator.values(assign.values());
        for (int i = 0; i < targets.size(); i++) {
            Expr.Target target = targets.get(i);
            if (target instanceof Expr.LocalVariable variable) {
                frame.set(variable.local(), Kinds.at(values, i));
            } else if (target instanceof Expr.GlobalVariable variable) {
                run.globals.put(variable.global(), Kinds.at(values, i));
            } else {
                try {
                    Operators.store(places[2 * i], places[2 * i + 1], Kinds.at(values, i));
                } catch (Fault e) {
                    throw frame.locate(e, target.at());
                }
            }
        }
    }

    private List<Stmt> chosenBranch(Stmt.If choice) {
        for (Stmt.Branch branch : choice.branches()) {
            if (Kinds.isTrue(evaluator.value(branch.condition()))) {
                return branch.body();
            }
        }
        return choice.otherwise();
    }

    /** Runs one round of a loop. Gives {@code CONTINUE} to go on, else how the whole loop ends. */
    private Jump round(List<Stmt> body) {
        run.step(frame.dialect);
        Jump jump = block(body);
        return jump == Jump.NONE ? Jump.CONTINUE : jump == Jump.BREAK ? Jump.NONE : jump;
    }

    private Jump whileLoop(Stmt.While loop) {
        Jump jump = Jump.CONTINUE;
        while (jump == Jump.CONTINUE) {
            jump = block(loop.prelude());
            if (jump == Jump.NONE && Kinds.isTrue(evaluator.value(loop.condition()))) {
                jump = round(loop.body());
            }
        }
        return jump;
    }

    private Jump countingLoop(Stmt.ForRange loop) {
        Object[] bounds = {evaluator.value(loop.first()), evaluator.value(loop.last()), evaluator.value(loop.step())};
        long counter = Kinds.integer(bounds[0]);
        int last = Kinds.integer(bounds[1]);
        int step = Kinds.integer(bounds[2]);
        if (step == 0) {
            throw Fault.badArgument();
        }
        for (; step > 0 ? counter <= last : counter >= last; counter += step) {
            frame.declare(loop.variable(), (int) counter);
            Jump jump = round(loop.body());
            if (jump != Jump.CONTINUE) {
                return jump;
            }
        }
        return Jump.NONE;
    }

    private Jump forIn(Stmt.ForIn loop) {
        Supplier<Object[]> rounds =
                rounds(evaluator.value(loop.source()), loop.variables().size() > 1);
        for (Object[] values = rounds.get(); values.length > 0; values = rounds.get()) {
            frame.declare(loop.variables(), values);
            Jump jump = round(loop.body());
            if (jump != Jump.CONTINUE) {
                return jump;
            }
        }
        return Jump.NONE;
    }

    /** Gives the values of each round in turn, and then none. */
    private static Supplier<Object[]> rounds(Object source, boolean withIndex) {
        Object[] none = {};
        if (source instanceof Callable function) {
            return () -> {
                Object[] results = function.call(none);
                return Kinds.at(results, 0) == Nil.NIL ? none : results;
            };
        }
        if (source instanceof Table table) {
            Object[] key = {Nil.NIL};
            return () -> {
                key[0] = table.keyAfter(key[0]);
                return key[0] == Nil.NIL ? none : new Object[] {key[0], table.get(key[0])};
            };
        }
        int[] next = {0};
        return () -> {
            int index = next[0]++;
            int length = Operators.length(source);
            if (index >= length) {
                return none;
            }
            Object item = source instanceof ValueStack stack
                    ? stack.peek(length - 1 - index)
                    : Operators.index(source, index);
            return withIndex ? new Object[] {index, item} : new Object[] {item};
        };
    }

    private Jump switchCase(Stmt.Switch choice) {
        List<Stmt.Case> cases = choice.cases();
        Jump jump = Jump.FALLTHROUGH;
        for (int i = matchingCase(cases, evaluator.value(choice.subject())); jump == Jump.FALLTHROUGH; i++) {
            List<Stmt> body = i < cases.size() ? cases.get(i).body() : choice.otherwise();
            jump = body == null ? Jump.NONE : block(body);
        }
        return jump == Jump.BREAK ? Jump.NONE : jump;
    }

    private int matchingCase(List<Stmt.Case> cases, Object subject) {
        for (int i = 0; i < cases.size(); i++) {
            for (Expr label : cases.get(i).labels()) {
                if (Kinds.areEqual(evaluator.value(label), subject)) {
                    return i;
                }
            }
        }
        return cases.size();
    }
}
