package ual.frontend.tree;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A whole program. It runs each unit's initializer in order, then {@code main} with no arguments. The exit status is
 * the low byte of main's first result if that is an integer, else 0.
 *
 * @param units the user's packages, each after those that it imports
 * @param printsItems whether it may run a {@link Stmt.PrintItem}. If one has run, the line is ended when the program
 *     stops, before any fault's message.
 */
public record Program(List<Unit> units, Function main, boolean printsItems) {
    /** Whether any code names a function of the library, such as {@code con.Key}. */
    public boolean mentions(String spelling) {
        List<Function> work = new ArrayList<>();
        for (Unit unit : units) {
            work.add(unit.initializer());
            work.addAll(unit.functions());
        }
        Set<Function> seen = new HashSet<>(work);
        Set<String> named = new HashSet<>();
        Walk walk = new Walk(statement -> {}, expression -> {
            if (expression instanceof Expr.Library library) {
                named.add(library.function().spelling());
            } else if (expression instanceof Expr.FunctionValue value && seen.add(value.function())) {
                work.add(value.function());
            }
        });
        while (!work.isEmpty()) {
            walk.block(work.remove(work.size() - 1).body());
        }
        return named.contains(spelling);
    }
}
