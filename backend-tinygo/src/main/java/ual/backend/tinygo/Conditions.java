package ual.backend.tinygo;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.Stmt;

/** Tidies a flow graph: edges pass over empty nodes, and branches that share a target become {@code &&} and {@code ||}. */
final class Conditions {
    private Conditions() {}

    /** The first node is the entry. Those that become unreachable stay in the list. */
    static void join(List<Node> nodes) {
        nodes.forEach(node -> node.targets.replaceAll(Conditions::pastEmpty));
        Map<Node, Integer> ways = new HashMap<>();
        for (Node node : nodes) {
            if (node.equals(nodes.get(0)) || !isEmpty(node)) {
                node.targets.forEach(target -> ways.merge(target, 1, Integer::sum));
            }
        }
        for (int i = nodes.size() - 1; i >= 0; i--) {
            boolean hasJoined = true;
            while (hasJoined && nodes.get(i).isBranch()) {
                hasJoined = absorb(nodes.get(i), 0, ways) || absorb(nodes.get(i), 1, ways);
            }
        }
        for (Node node : List.copyOf(nodes)) {
            node.targets.replaceAll(target -> node.isBranch() ? copyIfSlight(target, nodes, ways) : target);
        }
    }

    /** The two ways to the {@code b} of {@code c and a or b} each get that assignment, or one would need a {@code goto}. */
    private static Node copyIfSlight(Node node, List<Node> nodes, Map<Node, Integer> ways) {
        if (ways.getOrDefault(node, 0) != 2
                || node.targets.size() != 1
                || ways.getOrDefault(node.targets.get(0), 0) < 2
                || node.statements.size() != 1
                || !(node.statements.get(0) instanceof Stmt.Assign assign && assign.update() == null)) {
            return node;
        }
        Node copy = new Node();
        copy.statements.addAll(node.statements);
        copy.targets.addAll(node.targets);
        nodes.add(copy);
        ways.put(node, 1);
        return copy;
    }

    private static boolean isEmpty(Node node) {
        return node.statements.isEmpty() && node.decider == null && node.targets.size() == 1;
    }

    private static Node pastEmpty(Node start) {
        Set<Node> seen = new HashSet<>();
        Node node = start;
        while (isEmpty(node) && seen.add(node)) {
            node = node.targets.get(0);
        }
        return node;
    }

    private static boolean absorb(Node first, int side, Map<Node, Integer> ways) {
        Node second = first.targets.get(side);
        Node shared = first.targets.get(1 - side);
        int sharedSide = second.targets.indexOf(shared);
        if (!second.isBranch()
                || !second.statements.isEmpty()
                || second.equals(first)
                || ways.getOrDefault(second, 0) != 1
                || sharedSide < 0) {
            return false;
        }
        Expr left = Objects.requireNonNull(first.decider);
        Expr right = Objects.requireNonNull(second.decider);
        Expr tested = sharedSide == side ? right.negated() : right;
        if (repeats(left, tested, side == 0 ? "==" : "!=")) {
            return false;
        }
        first.decider = chain(left, side == 0 ? "&&" : "||", tested);
        first.targets.set(side, second.targets.get(1 - sharedSide));
        ways.merge(shared, -1, Integer::sum);
        second.targets.clear();
        second.decider = null;
        return true;
    }

    private static Expr chain(Expr left, String operator, Expr right) {
        return right instanceof Expr.Binary more && more.operator().equals(operator)
                ? new Expr.Binary(chain(left, operator, more.left()), operator, more.right())
                : new Expr.Binary(left, operator, right);
    }

    /** {@code go vet} objects to a condition that has a part twice, and to {@code x == 1 && x == 2} and its opposite. */
    private static boolean repeats(Expr left, Expr right, String suspect) {
        if (left instanceof Expr.Binary parts && isLogical(parts)) {
            return repeats(parts.left(), right, suspect) || repeats(parts.right(), right, suspect);
        }
        if (right instanceof Expr.Binary parts && isLogical(parts)) {
            return repeats(right, left, suspect);
        }
        return left.equals(right)
                || (left instanceof Expr.Binary one
                        && right instanceof Expr.Binary other
                        && one.operator().equals(suspect)
                        && other.operator().equals(suspect)
                        && one.left().equals(other.left()));
    }

    private static boolean isLogical(Expr.Binary binary) {
        return binary.operator().equals("&&") || binary.operator().equals("||");
    }
}
