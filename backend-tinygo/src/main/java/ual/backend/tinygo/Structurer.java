package ual.backend.tinygo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.Stmt;

/**
 * Writes a flow graph as {@code if}, {@code for} and {@code switch}, following its {@link Outline}. At each point it knows
 * the node that running off the end would reach, and the loops and switches around. An edge is then nothing, a {@code
 * continue} or a {@code break}, and only failing those a {@code goto}.
 */
final class Structurer {
    private static final Stmt BREAK = new Stmt.Jump("break");

    /** A loop or, without a next round, a switch. */
    private static final class Enclosure {
        private final @Nullable Node nextRound;
        private final @Nullable Node after;
        private @Nullable String label;

        Enclosure(@Nullable Node nextRound, @Nullable Node after) {
            this.nextRound = nextRound;
            this.after = after;
        }
    }

    private final Outline outline;
    private final Deque<Enclosure> enclosures = new ArrayDeque<>();
    private final Map<Node, String> labels = new HashMap<>();
    private int labelCount;

    private Structurer(Outline outline) {
        this.outline = outline;
    }

    /** The first node is the entry. */
    static List<Stmt> write(List<Node> nodes) {
        Conditions.join(nodes);
        Structurer structurer = new Structurer(new Outline(nodes));
        List<Stmt> body = new ArrayList<>();
        structurer.outline.enteredFromBelow().forEach(structurer::labelOf);
        structurer.tree(nodes.get(0), null, body);
        return body;
    }

    private void tree(Node node, @Nullable Node next, List<Stmt> out) {
        if (outline.startsLoop(node)) {
            List<Node> followers = outline.afterLoop(node);
            loop(node, followers.isEmpty() ? next : followers.get(0), out);
            follow(followers, next, out);
        } else {
            statement(node, next, out);
        }
    }

    private void statement(Node node, @Nullable Node next, List<Stmt> out) {
        List<Node> followers = outline.afterStatement(node);
        Node after = followers.isEmpty() ? next : followers.get(0);
        out.addAll(node.statements);
        if (node.decider == null) {
            node.targets.forEach(target -> go(target, after, out));
        } else if (node.keys == null) {
            choose(node.decider, arm(node.targets.get(0), after), arm(node.targets.get(1), after), out);
        } else {
            choose(node, node.decider, node.keys, after, out);
        }
        follow(followers, next, out);
    }

    private void follow(List<Node> followers, @Nullable Node next, List<Stmt> out) {
        for (int i = 0; i < followers.size(); i++) {
            Node follower = followers.get(i);
            String label = labels.get(follower);
            if (label != null) {
                out.add(new Stmt.Label(label, true));
            }
            tree(follower, i + 1 < followers.size() ? followers.get(i + 1) : next, out);
        }
    }

    private List<Stmt> arm(Node target, @Nullable Node next) {
        List<Stmt> arm = new ArrayList<>();
        go(target, next, arm);
        return arm;
    }

    private void go(Node target, @Nullable Node next, List<Stmt> out) {
        if (target.equals(next)) {
            return;
        }
        boolean isInnermost = true;
        boolean isInnermostLoop = true;
        for (Enclosure enclosure : enclosures) {
            if (target.equals(enclosure.nextRound)
                    || (target.equals(enclosure.after) && (isInnermost || enclosure.nextRound != null))) {
                boolean continues = target.equals(enclosure.nextRound);
                boolean needsLabel = continues ? !isInnermostLoop : !isInnermost;
                out.add(new Stmt.Jump(
                        (continues ? "continue" : "break") + (needsLabel ? " " + labelOf(enclosure) : "")));
                return;
            }
            isInnermost = false;
            isInnermostLoop &= enclosure.nextRound == null;
        }
        if (outline.isPlaced(target)) {
            out.add(new Stmt.Jump("goto " + labelOf(target)));
        } else {
            tree(target, next, out);
        }
    }

    private String labelOf(Enclosure loop) {
        if (loop.label == null) {
            loop.label = "loop" + ++labelCount;
        }
        return loop.label;
    }

    private String labelOf(Node node) {
        return labels.computeIfAbsent(node, n -> "label" + ++labelCount);
    }

    private void loop(Node header, @Nullable Node after, List<Stmt> out) {
        Node advance = outline.advance(header);
        Enclosure loop = new Enclosure(advance == null ? header : advance, after);
        List<Stmt> body = new ArrayList<>();
        enclosures.push(loop);
        statement(header, loop.nextRound, body);
        enclosures.pop();
        Expr condition = null;
        if (!body.isEmpty()
                && body.get(0) instanceof Stmt.If test
                && test.then().equals(List.of(BREAK))
                && test.otherwise().isEmpty()) {
            condition = test.condition().negated();
            body.remove(0);
        }
        Stmt.Assign step = advance == null ? null : (Stmt.Assign) advance.statements.get(0);
        Stmt.Assign start = null;
        if (step != null
                && !out.isEmpty()
                && last(out) instanceof Stmt.Assign first
                && first.targets().equals(step.targets())) {
            start = first;
            out.remove(out.size() - 1);
        }
        if (loop.label != null) {
            out.add(new Stmt.Label(loop.label, false));
        }
        out.add(new Stmt.For(start, condition, step, body));
    }

    /** An arm that jumps away needs no {@code else}. If both do, the shorter is the one that is indented. */
    private static void choose(Expr condition, List<Stmt> then, List<Stmt> otherwise, List<Stmt> out) {
        boolean swaps = (leaves(then) && leaves(otherwise))
                ? size(otherwise) < size(then)
                : (leaves(otherwise) || then.isEmpty());
        List<Stmt> inner = swaps ? otherwise : then;
        List<Stmt> rest = swaps ? then : otherwise;
        boolean isFlat = leaves(inner);
        out.add(new Stmt.If(swaps ? condition.negated() : condition, inner, isFlat ? new ArrayList<>() : rest));
        out.addAll(isFlat ? rest : List.of());
    }

    private void choose(Node node, Expr subject, List<Integer> keys, @Nullable Node after, List<Stmt> out) {
        Node otherwise = node.targets.get(keys.size());
        Map<Node, List<Integer>> keysOf = new LinkedHashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            keysOf.computeIfAbsent(node.targets.get(i), n -> new ArrayList<>()).add(keys.get(i));
        }
        keysOf.remove(otherwise);
        if (!otherwise.equals(after)) {
            keysOf.put(otherwise, List.of());
        }
        List<Stmt.Case> cases = new ArrayList<>();
        enclosures.push(new Enclosure(null, after));
        keysOf.forEach((target, own) -> cases.add(new Stmt.Case(own, arm(target, after))));
        enclosures.pop();
        out.add(new Stmt.Switch(subject, cases));
    }

    private static Stmt last(List<Stmt> statements) {
        return statements.get(statements.size() - 1);
    }

    private static boolean leaves(List<Stmt> statements) {
        return !statements.isEmpty()
                && (last(statements) instanceof Stmt.Return
                        || last(statements) instanceof Stmt.Jump
                        || last(statements).equals(Stmt.unreachable()));
    }

    private static int size(List<Stmt> statements) {
        return statements.equals(List.of(BREAK)) ? 0 : statements.size();
    }
}
