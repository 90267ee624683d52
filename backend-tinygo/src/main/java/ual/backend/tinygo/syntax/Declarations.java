package ual.backend.tinygo.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Declares each local of a function in the innermost block that holds all its mentions, just before the first, and with
 * {@code :=} where that is an assignment. A local that is never read becomes {@code _}, as Go demands.
 *
 * <p>A block is the innermost for a local if the block's statements mention it as often as the whole function does, and
 * no block inside does.
 */
public final class Declarations {
    private static final Expr BLANK = new Expr.Atom("_");

    private final Map<Expr.Local, Integer> mentions = new HashMap<>();
    private final Set<Expr.Local> read = new HashSet<>();
    private final Set<Expr.Local> declared;

    private Declarations(List<Expr.Local> parameters) {
        declared = new HashSet<>(parameters);
    }

    public static void add(List<Expr.Local> parameters, List<Stmt> body) {
        Declarations declarations = new Declarations(parameters);
        declarations.read.addAll(parameters);
        declarations.findReads(body);
        declarations.blankUnread(body);
        declarations.declare(body);
    }

    private void findReads(List<Stmt> block) {
        for (Stmt statement : block) {
            List<Expr> expressions = new ArrayList<>(statement.expressions());
            if (statement instanceof Stmt.Assign assign) {
                expressions.subList(0, assign.targets().size()).removeIf(Expr.Local.class::isInstance);
            }
            expressions.forEach(expression -> read.addAll(expression.locals()));
            statement.bodies().forEach(this::findReads);
        }
    }

    private void blankUnread(List<Stmt> block) {
        block.replaceAll(statement -> statement instanceof Stmt.Assign assign ? blanked(assign) : statement);
        for (Stmt statement : block) {
            statement.expressions().forEach(e -> e.locals().forEach(local -> mentions.merge(local, 1, Integer::sum)));
            statement.bodies().forEach(this::blankUnread);
        }
    }

    private Stmt blanked(Stmt.Assign assign) {
        List<Expr> targets = new ArrayList<>(assign.targets());
        List<Expr> values = new ArrayList<>(assign.values());
        for (int i = 0; i < targets.size(); i++) {
            if (targets.get(i) instanceof Expr.Local local && !read.contains(local)) {
                targets.set(i, BLANK);
                if (values.size() == targets.size() && values.get(i).equals(new Expr.Atom("nil"))) {
                    values.set(i, new Expr.Numeral(0));
                }
            }
        }
        return new Stmt.Assign(targets, values, false);
    }

    /** Gives how often the block mentions each local that is still to be declared outside it. */
    private Map<Expr.Local, Integer> declare(List<Stmt> block) {
        List<Map<Expr.Local, Integer>> byStatement = new ArrayList<>();
        Map<Expr.Local, Integer> total = new HashMap<>();
        for (Stmt statement : block) {
            Map<Expr.Local, Integer> own = new HashMap<>();
            statement.expressions().forEach(e -> e.locals().forEach(local -> own.merge(local, 1, Integer::sum)));
            statement.bodies().forEach(body -> declare(body).forEach((local, n) -> own.merge(local, n, Integer::sum)));
            own.keySet().removeIf(declared::contains);
            own.forEach((local, count) -> total.merge(local, count, Integer::sum));
            byStatement.add(own);
        }
        // A goto must not pass a declaration.
        boolean hasLabel =
                block.stream().anyMatch(statement -> statement instanceof Stmt.Label label && label.isOfGoto());
        List<Stmt> statements = List.copyOf(block);
        List<Stmt> hoisted = new ArrayList<>();
        block.clear();
        for (int i = 0; i < statements.size(); i++) {
            Map<Expr.Local, Integer> own = byStatement.get(i);
            Set<Expr.Local> fresh = new LinkedHashSet<>(own.keySet().stream()
                    .filter(local ->
                            total.getOrDefault(local, 0).equals(mentions.get(local)) && !declared.contains(local))
                    .sorted((a, b) -> a.name().compareTo(b.name()))
                    .toList());
            declared.addAll(fresh);
            Stmt statement = declaring(statements.get(i), fresh, own, hasLabel);
            boolean isLabelled = i > 0 && statements.get(i - 1) instanceof Stmt.Label;
            for (Expr.Local local : fresh) {
                List<Stmt> home = hasLabel ? hoisted : block;
                home.add(home.size() - (isLabelled && !hasLabel ? 1 : 0), new Stmt.Declare(local));
            }
            block.add(statement);
        }
        block.addAll(0, hoisted);
        total.keySet().removeIf(declared::contains);
        return total;
    }

    /** Makes the statement declare what it can of the fresh locals, and removes those from the set. */
    private Stmt declaring(Stmt statement, Set<Expr.Local> fresh, Map<Expr.Local, Integer> own, boolean hasLabel) {
        if (statement instanceof Stmt.Assign assign && !hasLabel) {
            return declaring(assign, fresh);
        }
        if (statement instanceof Stmt.For loop
                && loop.start() != null
                && loop.start().targets().get(0) instanceof Expr.Local counter
                && own.getOrDefault(counter, 0).equals(mentions.get(counter))) {
            return new Stmt.For(declaring(loop.start(), fresh), loop.condition(), loop.advance(), loop.body());
        }
        return statement;
    }

    /** With {@code :=} the value must say its type. */
    private static Stmt.Assign declaring(Stmt.Assign assign, Set<Expr.Local> fresh) {
        List<Expr> named = new ArrayList<>(assign.targets());
        named.removeIf(BLANK::equals);
        if (named.isEmpty() || !fresh.containsAll(named)) {
            return assign;
        }
        List<Expr> values = new ArrayList<>(assign.values());
        for (int i = 0; values.size() == assign.targets().size() && i < values.size(); i++) {
            if (assign.targets().get(i) instanceof Expr.Local local) {
                Expr value = values.get(i);
                if (value.equals(new Expr.Atom("nil")) || value.locals().contains(local)) {
                    return assign;
                }
                if (value instanceof Expr.Numeral || value instanceof Expr.Widened) {
                    values.set(i, Expr.call(local.type().spelling(), value));
                }
            }
        }
        fresh.removeIf(named::contains);
        return new Stmt.Assign(assign.targets(), values, true);
    }
}
