package ual.frontend.effect;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.tree.Function;

/** Words the warnings about one function and one stack. */
final class Findings {
    private final String name;
    private final Shared stack;
    private final @Nullable Declaration declaration;
    private final List<Diagnostic> warnings = new ArrayList<>();
    private final List<Diagnostic> underflows = new ArrayList<>();

    /**
     * One of several ways through a function. Its name is a template, as few are ever shown.
     *
     * @param wording where {@code #} stands for the word at {@code at}
     */
    record Branch(String wording, Span at) {
        static Branch of(Span word) {
            return new Branch("the # branch", word);
        }

        @Override
        public String toString() {
            return wording.replace("#", Wording.quote(at.text())) + " at line " + at.line();
        }
    }

    Findings(Function function, Shared stack, @Nullable Declaration declaration) {
        this.name = function.isInitializer()
                ? "the top level of `" + function.packageName() + "`"
                : Wording.quote(function.name());
        this.stack = stack;
        this.declaration = declaration;
    }

    /** Those that are sure to happen, apart from the other warnings. */
    List<Diagnostic> underflows() {
        return underflows;
    }

    List<Diagnostic> warnings() {
        return warnings;
    }

    void imbalance(Span at, @Nullable Branch branch, int amount) {
        againstDeclaration(
                at,
                stack + " imbalance of " + signed(amount) + " in " + name + within(branch) + ": it leaves "
                        + Wording.count(Math.abs(amount), "item") + (amount > 0 ? " more" : " fewer")
                        + " than it declares",
                amount > 0
                        ? "drop what is left over, or correct the declaration"
                        : "push what is missing, or correct the declaration");
    }

    void tooDeep(Span at, @Nullable Branch branch, int amount) {
        againstDeclaration(
                at,
                stack + " depth error of " + amount + " in " + name + within(branch) + ": it reaches "
                        + Wording.count(amount, "item") + " deeper than it declares",
                "a function may touch only its own items and those that it declares it takes");
    }

    void clears(Span at, @Nullable Branch branch) {
        againstDeclaration(
                at,
                stack + " depth error in " + name + within(branch) + ": `clear` reaches deeper than any declaration",
                "drop only the function's own items, or remove the declaration");
    }

    void unevenLoop(Span at, int amount) {
        againstDeclaration(
                at,
                stack + " imbalance of " + signed(amount) + " in " + name + ", in each round of the loop at line "
                        + at.line(),
                "no declaration fits a depth that varies: balance the loop, or remove the declaration");
    }

    void unevenBranches(Span at, Branch one, Branch other, int amount) {
        String message = "branches of " + name + " leave " + stack + " at different depths: " + one + " leaves "
                + Wording.count(Math.abs(amount), "item") + (amount > 0 ? " more" : " fewer") + " than " + other;
        warnings.add(Diagnostic.warning(at, message)
                .withHint("make them agree, or keep a count of items that varies on a stack of your own"));
    }

    Diagnostic underflow(Span at, int needed, int present) {
        String message = name + " is sure to underflow " + stack + " by " + (needed - present) + " here: "
                + Wording.quote(at.text()) + " needs " + Wording.count(needed, "item") + ", and the stack holds "
                + present;
        return Diagnostic.warning(at, message)
                .withHint("this is a `stack underflow` fault when it runs; push the values first");
    }

    private void againstDeclaration(Span at, String message, String hint) {
        if (declaration != null) {
            warnings.add(Diagnostic.warning(at, message)
                    .withNote(declaration.at(), "the effect is declared here")
                    .withHint(hint));
        }
    }

    private static String within(@Nullable Branch branch) {
        return branch == null ? "" : ", in " + branch;
    }

    private static String signed(int amount) {
        return (amount > 0 ? "+" : "") + amount;
    }
}
