package ual.frontend.effect;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.effect.Findings.Branch;
import ual.frontend.effect.Tracker.Arrival;
import ual.frontend.source.Span;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Values;

/** Takes a {@link Tracker} through a function's body once, in the order of evaluation. */
final class BodyWalker {
    private final Shared stack;
    private final Survey survey;
    private final Map<Function, Effect> effects;
    private final Set<Span> skippedDrops;
    private final Tracker tracker;
    private List<Arrival> breaks = new ArrayList<>();
    private List<Arrival> continues = new ArrayList<>();
    private List<Arrival> fallthroughs = new ArrayList<>();

    /** The constant that the statement before pushed, which {@code pick} and {@code roll} may pop. */
    private @Nullable Integer pushedLast;

    /** When a loop's own test can end it. */
    private enum Ending {
        AT_ANY_TEST,
        AFTER_A_ROUND,
        NEVER
    }

    BodyWalker(Shared stack, Survey survey, Map<Function, Effect> effects, Set<Span> skippedDrops, Tracker tracker) {
        this.stack = stack;
        this.survey = survey;
        this.effects = effects;
        this.skippedDrops = skippedDrops;
        this.tracker = tracker;
    }

    Effect walk(Function function) {
        block(function.body());
        tracker.exit(0, new Branch("the end of #", function.at()));
        return tracker.finish();
    }

    private void block(List<Stmt> statements) {
        pushedLast = null;
        for (Stmt statement : statements) {
            statement(statement);
            pushedLast = constantPushedBy(statement);
        }
        pushedLast = null;
    }

    private @Nullable Integer constantPushedBy(Stmt statement) {
        return statement instanceof Stmt.Evaluate evaluate
                        && evaluate.expression() instanceof Expr.Word word
                        && word.word() == StackWord.PUSH
                        && survey.isSurely(word.stack(), stack)
                        && word.arguments().rest() == null
                        && word.arguments().fixed().size() == 1
                ? constant(word.arguments().fixed().get(0))
                : null;
    }

    private void statement(Stmt statement) {
        if (statement instanceof Stmt.Declare declare) {
            values(declare.values());
        } else if (statement instanceof Stmt.Assign assign) {
            assign.targets().forEach(this::expression);
            values(assign.values());
        } else if (statement instanceof Stmt.Evaluate evaluate) {
            expression(evaluate.expression());
        } else if (statement instanceof Stmt.PrintItem print) {
            expression(print.value());
        } else if (statement instanceof Stmt.PushResults push) {
            int count = expression(push.call());
            boolean nothing = push.call() instanceof Expr.MethodCall call && givesNoValue(call);
            word(push.stack(), StackWord.PUSH, Values.NONE, nothing ? 0 : count, push.at());
        } else if (statement instanceof Stmt.If choice) {
            branches(choice);
        } else if (statement instanceof Stmt.While loop) {
            Tracker.Progress top = tracker.progress();
            block(loop.prelude());
            expression(loop.condition());
            Integer always = constant(loop.condition());
            loop(top, always == null || always == 0 ? Ending.AT_ANY_TEST : Ending.NEVER, loop.body(), loop.at());
        } else if (statement instanceof Stmt.ForRange loop) {
            List.of(loop.first(), loop.last(), loop.step()).forEach(this::expression);
            loop(
                    tracker.progress(),
                    surelyRuns(loop) ? Ending.AFTER_A_ROUND : Ending.AT_ANY_TEST,
                    loop.body(),
                    loop.at());
        } else if (statement instanceof Stmt.ForIn loop) {
            expression(loop.source());
            Tracker.Progress top = tracker.progress();
            Expr source = survey.simplify(loop.source());
            if (!(source instanceof Expr.NewArray
                    || source instanceof Expr.Str
                    || source instanceof Expr.SharedStack)) {
                tracker.apply(survey.ofUnknownCall(stack), loop.at());
            }
            loop(top, Ending.AT_ANY_TEST, loop.body(), loop.at());
        } else if (statement instanceof Stmt.Switch choice) {
            cases(choice);
        } else if (statement instanceof Stmt.Return exit) {
            tracker.exit(values(exit.values()), new Branch("the #", exit.at()));
        } else {
            List<Arrival> place = statement instanceof Stmt.Break
                    ? breaks
                    : statement instanceof Stmt.Continue ? continues : fallthroughs;
            tracker.arrive(place, new Branch("the #", statement.at()));
        }
    }

    private boolean givesNoValue(Expr.MethodCall call) {
        StackWord word = call.word();
        return word != null && !word.givesValue() && call.stringMethod() == null && !survey.mayCallField(call);
    }

    private void branch(Branch name, List<Stmt> body, List<Arrival> after) {
        Branch outer = tracker.enter(name);
        block(body);
        tracker.enter(outer);
        tracker.arrive(after, name);
    }

    private void branches(Stmt.If choice) {
        List<Arrival> after = new ArrayList<>();
        for (Stmt.Branch branch : choice.branches()) {
            expression(branch.condition());
            Depth untaken = tracker.depth();
            branch(Branch.of(branch.at()), branch.body(), after);
            tracker.resume(untaken);
        }
        String wording = choice.otherwise().isEmpty() ? "the path that skips the #" : "the `else` branch of the #";
        branch(new Branch(wording, choice.at()), choice.otherwise(), after);
        tracker.join(after, true);
    }

    private boolean surelyRuns(Stmt.ForRange loop) {
        Integer first = constant(loop.first());
        Integer last = constant(loop.last());
        Integer step = constant(loop.step());
        return first != null && last != null && step != null && (step > 0 ? first <= last : first >= last);
    }

    private void loop(Tracker.Progress top, Ending ending, List<Stmt> body, Span at) {
        List<Arrival> outerBreaks = breaks;
        List<Arrival> outerContinues = continues;
        breaks = new ArrayList<>();
        continues = new ArrayList<>();
        Depth tested = tracker.depth();
        block(body);
        Branch name = new Branch("the end of the loop", at);
        tracker.arrive(continues, name);
        if (ending == Ending.AFTER_A_ROUND && tested != null) {
            int taken = continues.stream()
                    .mapToInt(round -> round.depth().surelyTaken())
                    .min()
                    .orElse(0);
            tested = continues.isEmpty() ? null : new Depth(tested.era(), tested.offset(), taken);
        }
        tracker.resume(ending == Ending.NEVER ? null : tested);
        tracker.arrive(breaks, name);
        tracker.endLoop(top, continues, breaks, at);
        breaks = outerBreaks;
        continues = outerContinues;
    }

    private void cases(Stmt.Switch choice) {
        expression(choice.subject());
        List<Arrival> outerBreaks = breaks;
        List<Arrival> outerFallthroughs = fallthroughs;
        breaks = new ArrayList<>();
        fallthroughs = new ArrayList<>();
        for (Stmt.Case option : choice.cases()) {
            List<Arrival> entries = fallthroughs;
            for (Expr label : option.labels()) {
                expression(label);
                Depth unmatched = tracker.depth();
                tracker.arrive(entries, new Branch("a match of the #", option.at()));
                tracker.resume(unmatched);
            }
            Depth unmatched = tracker.depth();
            fallthroughs = new ArrayList<>();
            tracker.join(entries, true);
            branch(Branch.of(option.at()), option.body(), breaks);
            tracker.resume(unmatched);
        }
        List<Stmt> otherwise = choice.otherwise();
        Branch last = new Branch(
                otherwise == null ? "the path that matches no case of the #" : "the `default` branch of the #",
                choice.at());
        tracker.arrive(fallthroughs, last);
        tracker.join(fallthroughs, true);
        branch(last, otherwise == null ? List.of() : otherwise, breaks);
        tracker.join(breaks, true);
        breaks = outerBreaks;
        fallthroughs = outerFallthroughs;
    }

    /** Gives how many values there are. */
    private int values(Values values) {
        values.fixed().forEach(this::expression);
        int rest = values.rest() == null ? 0 : expression(values.rest());
        return rest == Effect.VARIES ? rest : values.fixed().size() + rest;
    }

    /** Gives how many values the expression has at the end of a list. */
    private int expression(Expr expression) {
        if (expression instanceof Expr.Call call) {
            expression(call.callee());
            values(call.arguments());
            return call(effectOf(survey.simplify(call.callee())), call.at());
        } else if (expression instanceof Expr.MethodCall call) {
            return methodCall(call);
        } else if (expression instanceof Expr.Varargs) {
            return Effect.VARIES;
        } else if (expression instanceof Expr.Word word && !skippedDrops.contains(word.at())) {
            expression(word.stack());
            word(word.stack(), word.word(), word.arguments(), values(word.arguments()), word.at());
        } else if (expression instanceof Expr.Unary unary) {
            expression(unary.operand());
        } else if (expression instanceof Expr.Chain chain) {
            expression(chain.first());
            chain.links().forEach(link -> expression(link.operand()));
        } else if (expression instanceof Expr.And and) {
            shortCircuit(and.operands(), and.at());
        } else if (expression instanceof Expr.Or or) {
            shortCircuit(or.operands(), or.at());
        } else if (expression instanceof Expr.Index index) {
            expression(index.container());
            expression(index.key());
        } else if (expression instanceof Expr.NewArray array) {
            values(array.elements());
        } else if (expression instanceof Expr.NewTable table) {
            table.fields().forEach(field -> List.of(field.key(), field.value()).forEach(this::expression));
            values(new Values(List.of(), table.rest()));
        } else if (expression instanceof Expr.Consider consider) {
            consider(consider);
        }
        return 1;
    }

    private Effect effectOf(Expr callee) {
        if (callee instanceof Expr.FunctionValue value) {
            return effects.getOrDefault(value.function(), Effect.UNKNOWN);
        }
        if (callee instanceof Expr.Library library) {
            return effectOf(library.function().contract());
        }
        boolean isMachineCode = callee instanceof Expr.InlineAssembly || callee instanceof Expr.Intrinsic;
        return isMachineCode ? Effect.neutral(Effect.VARIES) : survey.ofUnknownCall(stack);
    }

    private Effect effectOf(Contract contract) {
        if (contract.is(Contract.Trait.CALLS_BACK)) {
            return survey.ofUnknownCall(stack);
        }
        return contract.is(Contract.Trait.NEVER_RETURNS)
                ? Effect.NEVER_RETURNS
                : Effect.neutral(contract.resultCount());
    }

    private int call(Effect effect, Span at) {
        tracker.apply(effect, at);
        return effect.results();
    }

    private int methodCall(Expr.MethodCall call) {
        expression(call.receiver());
        int count = values(call.arguments());
        StackWord word = call.word();
        if (word != null) {
            word(call.receiver(), word, call.arguments(), count, call.at());
        }
        if (survey.mayCallField(call)) {
            return call(survey.ofUnknownCall(stack), call.at());
        }
        Function method = call.stringMethod();
        return method == null ? 1 : call(effectOf(method.contract()), call.at());
    }

    private void word(Expr receiver, StackWord word, Values arguments, int count, Span at) {
        if (!survey.isSurely(receiver, stack)) {
            if (survey.mayBe(receiver, stack) && word != StackWord.DEPTH) {
                tracker.loseTrack();
            }
        } else if (word == StackWord.PUSH && count == Effect.VARIES) {
            tracker.loseTrack();
        } else if (word == StackWord.PUSH) {
            tracker.apply(0, count, at);
        } else if (word == StackWord.CLEAR) {
            tracker.clear(at);
        } else if (word.takesPosition()) {
            boolean pops = arguments.isEmpty() && word != StackWord.PEEK;
            Integer position = pops
                    ? pushedLast
                    : arguments.fixed().isEmpty()
                            ? null
                            : constant(arguments.fixed().get(0));
            int items = position == null || position < 0 || position > Short.MAX_VALUE ? 1 : position + 1;
            tracker.apply(items + (pops ? 1 : 0), word.leaves() - (pops ? 1 : 0), at);
        } else {
            tracker.apply(word.takes(), word.leaves() - word.takes(), at);
        }
    }

    private void shortCircuit(List<Expr> operands, Span at) {
        List<Arrival> after = new ArrayList<>();
        for (int i = 0; i < operands.size(); i++) {
            expression(operands.get(i));
            Depth undecided = tracker.depth();
            tracker.arrive(after, new Branch(i + 1 < operands.size() ? "stopping at the #" : "going past the #", at));
            tracker.resume(undecided);
        }
        tracker.join(after, true);
    }

    /** With both handlers written, one is taken to run: a result that is neither is rare, and a warning for it noise. */
    private void consider(Expr.Consider consider) {
        expression(consider.subject());
        Depth before = tracker.depth();
        List<Arrival> after = new ArrayList<>();
        handler(consider.ifOk(), "`if_ok`", consider.at(), after);
        tracker.resume(before);
        handler(consider.ifErr(), "`if_err`", consider.at(), after);
        tracker.join(after, true);
    }

    private void handler(Expr.@Nullable Handler handler, String word, Span at, List<Arrival> after) {
        Branch name = new Branch((handler == null ? "the missing " : "the ") + word + " branch of the #", at);
        Branch outer = tracker.enter(name);
        if (handler != null) {
            block(handler.body());
            expression(handler.result());
        }
        tracker.enter(outer);
        tracker.arrive(after, name);
    }

    private @Nullable Integer constant(Expr expression) {
        return survey.simplify(expression) instanceof Expr.Int literal ? literal.value() : null;
    }
}
