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
import ual.frontend.resolve.RuntimePackages;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Kind;
import ual.frontend.tree.Local;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Walk;

/**
 * Finds misspelt fields and methods. Without types, the sign of one is a name that is read, that is written nowhere in
 * the program, not even as a string, and that is a slip of the finger away from one that is. A program that
 * stores under names that it computes may have any field.
 */
final class MemberNames {
    private static final int SHORTEST_COMPARED = 3;
    private static final int MOST_COMPARED = 100;

    private final Set<String> fields = new LinkedHashSet<>(List.of("Ok", "Err", "read", "write", "close"));
    private final Set<Expr> memberKeys = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Expr> callees = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<String> strings = new LinkedHashSet<>();
    private final Map<String, Use> uses = new LinkedHashMap<>();

    private final Set<Span> reported = new HashSet<>();

    private final Set<Local> counters = new HashSet<>();
    private final Evident evident;
    private boolean hasComputedNames;

    private record Use(Span at, boolean isCall, boolean hasColon) {}

    private MemberNames(Evident evident) {
        this.evident = evident;
    }

    /** Gives the places that it has reported. */
    static Set<Span> check(List<Function> functions, Evident evident, Diagnostics diagnostics) {
        MemberNames names = new MemberNames(evident);
        Walk walk = new Walk(names::see, names::see);
        functions.forEach(function -> walk.block(function.body()));
        names.uses.entrySet().stream()
                .filter(use -> !names.fields.contains(use.getKey()) && !names.strings.contains(use.getKey()))
                .filter(use -> use.getValue().isCall || !names.hasComputedNames)
                .filter(use -> use.getKey().length() >= SHORTEST_COMPARED)
                .limit(MOST_COMPARED)
                .forEach(use -> names.report(use.getKey(), use.getValue(), diagnostics));
        return names.reported;
    }

    private void see(Stmt statement) {
        if (statement instanceof Stmt.ForRange loop) {
            counters.add(loop.variable());
        } else if (statement instanceof Stmt.Assign assign) {
            for (Expr.Target target : assign.targets()) {
                if (target instanceof Expr.Index index && evident.kind(index.container()) != Kind.ARRAY) {
                    seeKey(index.key());
                }
            }
        }
    }

    private void seeKey(Expr key) {
        if (key instanceof Expr.Str name) {
            fields.add(name.bytes());
        } else {
            boolean counts = key instanceof Expr.LocalVariable variable && counters.contains(variable.local());
            hasComputedNames |= !counts && evident.kind(key) != Kind.NUMBER;
        }
    }

    private void see(Expr expression) {
        if (expression instanceof Expr.Call call) {
            callees.add(call.callee());
        } else if (expression instanceof Expr.Index index
                && index.key() instanceof Expr.Str name
                && name.at().equals(index.at())) {
            memberKeys.add(name);
            uses.putIfAbsent(name.bytes(), new Use(name.at(), callees.contains(index), false));
        } else if (expression instanceof Expr.MethodCall call && call.word() == null && call.stringMethod() == null) {
            uses.putIfAbsent(call.name(), new Use(call.at(), true, true));
        } else if (expression instanceof Expr.NewTable table) {
            table.fields().forEach(field -> seeKey(field.key()));
        } else if (expression instanceof Expr.Str string && !memberKeys.contains(string)) {
            strings.add(string.bytes());
        }
    }

    private void report(String name, Use use, Diagnostics diagnostics) {
        List<String> candidates = new ArrayList<>(fields);
        List<String> stringMethods = RuntimePackages.ofInterpreter().publicFunctions("string").stream()
                .map(Function::name)
                .toList();
        if (use.isCall) {
            candidates.addAll(StackWord.methods());
            candidates.addAll(stringMethods);
        }
        String hint = Wording.didYouMean(name, candidates);
        if (use.isCall && !use.hasColon && stringMethods.contains(name)) {
            hint = "a string's method is called with a colon: `s:" + name + "(...)`";
        } else if (use.isCall && (hint == null || name.equals("gsub"))) {
            hint = "a string has " + String.join(", ", stringMethods)
                    + "; a stack has its words; a table has its fields";
        } else if (!use.isCall && (name.equals("length") || name.equals("len"))) {
            hint = "the length of `x` is `#x`";
        }
        if (hint != null) {
            String message =
                    "nothing in this program has a " + (use.isCall ? "method " : "field ") + Wording.quote(name);
            diagnostics.report(Diagnostic.warning(use.at, message).withHint(hint));
            reported.add(use.at);
        }
    }
}
