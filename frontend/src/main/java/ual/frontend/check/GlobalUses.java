package ual.frontend.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Walk;

/**
 * Finds the two mistakes that come of globals needing no declaration: a misspelt assignment, which makes a new one that
 * nothing reads, and a top level that reads one before it is assigned.
 */
final class GlobalUses {
    private static final int SHORTEST_COMPARED = 4;
    private static final int MOST_COMPARED = 100;

    private final Set<Expr> targets = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Global> read = new LinkedHashSet<>();
    private final Map<Global, Store> stores = new LinkedHashMap<>();

    /** The first assignment to a global, and the locals that its function uses. */
    private record Store(Span at, Set<String> locals) {}

    private GlobalUses() {}

    static void check(List<Function> functions, Diagnostics diagnostics) {
        GlobalUses uses = new GlobalUses();
        functions.forEach(uses::survey);
        uses.stores.entrySet().stream()
                .filter(store -> store.getKey().reassigned() && !uses.read.contains(store.getKey()))
                .limit(MOST_COMPARED)
                .forEach(store -> uses.neverRead(store.getKey(), store.getValue(), diagnostics));
        functions.stream().filter(Function::isInitializer).forEach(top -> uses.readTooEarly(top, diagnostics));
    }

    private void survey(Function function) {
        Set<String> locals = new LinkedHashSet<>();
        new Walk(
                        statement -> {
                            if (statement instanceof Stmt.Assign assign) {
                                targets.addAll(assign.targets());
                            }
                        },
                        expression -> {
                            if (expression instanceof Expr.LocalVariable variable) {
                                locals.add(variable.local().name());
                            } else if (expression instanceof Expr.GlobalVariable variable
                                    && targets.contains(variable)) {
                                stores.putIfAbsent(variable.global(), new Store(variable.at(), locals));
                            } else if (expression instanceof Expr.GlobalVariable variable) {
                                read.add(variable.global());
                            }
                        })
                .block(function.body());
    }

    private void neverRead(Global global, Store store, Diagnostics diagnostics) {
        String name = global.name();
        List<String> candidates = new ArrayList<>(store.locals);
        read.stream()
                .filter(other -> other.packageName().equals(global.packageName()))
                .forEach(other -> candidates.add(other.name()));
        // Names such as `pin1` and `pin2` are near one another on purpose.
        candidates.removeIf(other -> other.replaceAll("\\d", "").equals(name.replaceAll("\\d", "")));
        String hint = name.length() < SHORTEST_COMPARED || Character.isUpperCase(name.charAt(0))
                ? null
                : Wording.didYouMean(name, candidates);
        if (hint != null) {
            diagnostics.report(
                    Diagnostic.warning(store.at, "this makes a global " + Wording.quote(name) + ", which nothing reads")
                            .withHint(hint));
        }
    }

    private void readTooEarly(Function top, Diagnostics diagnostics) {
        Set<Global> assigned = new HashSet<>();
        Walk reads = new Walk(statement -> {}, expression -> {
            if (expression instanceof Expr.GlobalVariable variable && !targets.contains(variable)) {
                Global global = variable.global();
                Store store = stores.get(global);
                if (store != null
                        && !global.reassigned()
                        && global.packageName().equals(top.packageName())
                        && assigned.add(global)) {
                    diagnostics.report(
                            Diagnostic.warning(variable.at(), Wording.quote(global.name()) + " is still nil here")
                                    .withNote(store.at, "it is assigned here")
                                    .withHint("the top level runs in order; move the assignment up"));
                }
            }
        });
        for (Stmt statement : top.body()) {
            reads.block(List.of(statement));
            if (statement instanceof Stmt.Assign assign) {
                for (Expr.Target target : assign.targets()) {
                    if (target instanceof Expr.GlobalVariable variable) {
                        assigned.add(variable.global());
                    }
                }
            }
        }
    }
}
