package ual.frontend.resolve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.syntax.Node;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Local;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.UnaryOp;
import ual.frontend.tree.Values;

/** Turns words without a receiver, and the items of a stacked line, into words on an explicit stack. */
final class WordResolver {
    private static final List<String> GIVING_A_VALUE = List.of("pop", "peek", "peekr", "depth", "len");

    private final PackageScope scope;
    private final Names names;
    private final ExpressionResolver expressions;
    private final BodyResolver body;

    WordResolver(PackageScope scope, Names names, ExpressionResolver expressions, BodyResolver body) {
        this.scope = scope;
        this.names = names;
        this.expressions = expressions;
        this.body = body;
    }

    /** Whether the node is a predeclared word, with or without arguments. */
    boolean isWord(Node node) {
        return names.word(head(node)) != null;
    }

    boolean givesValue(Node word) {
        return GIVING_A_VALUE.contains(spelling(word));
    }

    /** Whether the node is a word, with or without a receiver, that only acts. */
    boolean givesNothing(Node node) {
        if (isWord(node)) {
            return !givesValue(node);
        }
        String method =
                node instanceof Node.Call call && call.callee() instanceof Node.Member member ? member.name() : "";
        StackWord word = StackWord.named(method);
        return word != null && !word.givesValue();
    }

    Expr value(Node word) {
        if (!givesValue(word)) {
            String name = spelling(word);
            scope.report(Diagnostic.error(word.at(), "the word `" + name + "` gives no value")
                    .withHint(
                            word instanceof Node.Call || scope.isDoubtful(name)
                                    ? "it acts on the stack; run it as a statement, then take the result with `pop()`"
                                    : "it acts on the stack; if you meant a variable, nothing declares or assigns it"));
            return ExpressionResolver.standIn(word.at());
        }
        return expand(word, new Expr.SharedStack(false, word.at()));
    }

    Stmt statement(Node word) {
        Expr dstack = new Expr.SharedStack(false, word.at());
        Expr expanded = expand(word, dstack);
        boolean isDepth = expanded instanceof Expr.Word inner && inner.word() == StackWord.DEPTH;
        return new Stmt.Evaluate(isDepth ? push(dstack, expanded) : expanded);
    }

    /** Adds what one item of a stacked line does. */
    void stacked(Node item, Expr stack, List<Stmt> out) {
        if (isWord(item)) {
            Expr expanded = expand(item, stack);
            boolean pushes = givesValue(item) && !spelling(item).equals("pop");
            out.add(new Stmt.Evaluate(pushes ? push(stack, expanded) : expanded));
        } else if (item instanceof Node.Member member && expressions.isWordOfValue(member)) {
            pushResults(expressions.value(new Node.Call(member, List.of(), member.at())), stack, out);
        } else if (item instanceof Node.Call || item instanceof Node.MethodCall || item instanceof Node.Consider) {
            pushResults(expressions.value(item), stack, out);
        } else {
            bareFunction(item, stack, out);
        }
    }

    private static void pushResults(Expr results, Expr stack, List<Stmt> out) {
        if (results instanceof Expr.Multiple call) {
            out.add(new Stmt.PushResults(stack, call, call.at()));
        } else {
            boolean givesNothing =
                    results instanceof Expr.Word word && !word.word().givesValue();
            out.add(new Stmt.Evaluate(givesNothing ? results : push(stack, results)));
        }
    }

    private void bareFunction(Node item, Expr stack, List<Stmt> out) {
        Expr callee = expressions.callee(item);
        Span at = callee.at();
        Integer count = parameterCount(callee);
        if (count == null) {
            if (!(callee instanceof Expr.Varargs)) {
                scope.report(notAFunction(item, at));
            }
            return;
        }
        List<Local> popped = body.temporaries(count);
        List<Expr> arguments = new ArrayList<>();
        for (Local local : popped) {
            out.add(new Stmt.Declare(List.of(local), Values.of(pop(stack, at)), at));
            arguments.add(new Expr.LocalVariable(local, at));
        }
        Collections.reverse(arguments);
        out.add(new Stmt.PushResults(stack, new Expr.Call(callee, new Values(arguments, null), at), at));
    }

    private static Diagnostic notAFunction(Node item, Span at) {
        String name = item instanceof Node.Index || item instanceof Node.Member ? "..." : at.text();
        String hint = StackWord.isPredeclared(name)
                ? "your own variable hides the word; write `push(" + name + ")` or `dstack." + name + "()`"
                : "write " + Wording.quote("push(" + name + ")")
                        + " to push it, or give arguments in brackets to call it";
        return Diagnostic.error(
                        at, Wording.quote(at.text()) + " is not a word, nor a function whose parameters are known")
                .withHint(hint);
    }

    private @Nullable Integer parameterCount(Expr callee) {
        if (callee instanceof Expr.GlobalVariable) {
            scope.fixValues();
        }
        Expr value = scope.resolution.fixedValues().simplify(callee);
        if (value instanceof Expr.FunctionValue function) {
            return function.function().contract().parameters().size();
        }
        return value instanceof Expr.Library library
                ? library.function().contract().parameters().size()
                : null;
    }

    private Expr expand(Node word, Expr stack) {
        Span at = word.at();
        String name = spelling(word);
        List<Node> written = word instanceof Node.Call call ? call.arguments() : List.of();
        if (name.equals("len") && written.size() == 1) {
            return new Expr.Unary(UnaryOp.LENGTH, expressions.value(written.get(0)), at);
        }
        Values arguments = expressions.values(written);
        Expr rstack = new Expr.SharedStack(true, at);
        if (name.equals("push") && !(word instanceof Node.Call)) {
            scope.report(Diagnostic.error(at, "`push` needs something to push")
                    .withHint("write `push(value)`, or on a stacked line `push:1`"));
        }
        return switch (name) {
            case "pushr" ->
                apply(rstack, StackWord.PUSH, arguments.isEmpty() ? Values.of(pop(stack, at)) : arguments, at);
            case "popr" -> push(stack, apply(rstack, StackWord.POP, arguments, at));
            case "peekr" -> apply(rstack, StackWord.PEEK, arguments, at);
            default -> apply(stack, Objects.requireNonNull(StackWord.named(name)), arguments, at);
        };
    }

    Expr apply(Expr stack, StackWord word, Values arguments, Span at) {
        if (!arguments.isEmpty() && word != StackWord.PUSH && !word.takesPosition()) {
            scope.report(Diagnostic.warning(at, "the word " + Wording.quote(at.text()) + " ignores its arguments")
                    .withHint("it takes what it needs from the stack; push the values first"));
        }
        return new Expr.Word(stack, word, arguments, at);
    }

    static Expr pop(Expr stack, Span at) {
        return new Expr.Word(stack, StackWord.POP, Values.NONE, at);
    }

    private static Expr push(Expr stack, Expr value) {
        return new Expr.Word(stack, StackWord.PUSH, Values.of(value), value.at());
    }

    private static Node head(Node node) {
        return node instanceof Node.Call call ? call.callee() : node;
    }

    private static String spelling(Node word) {
        return ((Node.Name) head(word)).text();
    }
}
