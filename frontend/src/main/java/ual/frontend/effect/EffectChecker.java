package ual.frontend.effect;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.resolve.FixedValues;
import ual.frontend.resolve.Resolution;
import ual.frontend.source.Span;
import ual.frontend.tree.Function;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Unit;
import ual.ir.graph.Components;

/**
 * Infers every function's effect on {@code dstack} and {@code rstack}, and checks the declared ones.
 *
 * <p>Callees come before callers, so a call is one step. Functions that call one another start from their declarations,
 * or without one from "never returns", which leaves only the base cases; their bodies are walked again until nothing
 * changes. An effect that keeps growing is unknown.
 *
 * <p>The checker changes the program in one case only: see {@link #skipDropOfFlag}.
 */
public final class EffectChecker {
    private static final int MOST_ROUNDS = 16;
    private static final int MOST_DROPS_TRIED_ALONE = 8;

    private final Diagnostics diagnostics;
    private final Map<Function, Resolution.Written> functions = new LinkedHashMap<>();
    private final Map<Function, Declaration> declarations = new HashMap<>();
    private final Map<Shared, Map<Function, Effect>> effects = new EnumMap<>(Shared.class);
    private final Survey survey;

    private EffectChecker(List<Resolution.Written> all, FixedValues fixed, Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
        for (Resolution.Written written : all) {
            functions.put(written.function(), written);
            Declaration declaration = Declaration.find(written.comments(), diagnostics);
            if (declaration != null) {
                declarations.put(written.function(), declaration);
            }
        }
        survey = new Survey(List.copyOf(functions.keySet()), fixed);
    }

    /** Reports the warnings, and gives a line for each function with its effect. */
    public static List<String> check(
            List<Unit> units, @Nullable Function main, Resolution resolution, Diagnostics diagnostics) {
        EffectChecker checker = new EffectChecker(resolution.functions(), resolution.fixedValues(), diagnostics);
        List<Function> first =
                new ArrayList<>(units.stream().map(Unit::initializer).toList());
        if (main != null && !checker.survey.isCalled(main)) {
            first.add(main);
        }
        Set<Function> runOnce = new HashSet<>(first);
        checker.checkCallable(function -> !runOnce.contains(function));
        for (Shared stack : Shared.values()) {
            for (Findings findings : checker.walkInOrder(first, stack)) {
                findings.warnings().forEach(diagnostics::report);
                findings.underflows().forEach(diagnostics::report);
            }
        }
        return checker.listing();
    }

    /**
     * The same for Stacks, which has one stack, declares nothing and may leave any depth, so that only a sure underflow is
     * reported.
     *
     * @param main null if its jumps cannot be followed
     */
    public static List<String> checkStacks(List<Function> words, @Nullable Function main, Diagnostics diagnostics) {
        List<Resolution.Written> all = new ArrayList<>();
        for (Function word : words) {
            all.add(new Resolution.Written(word, new Span(word.at().source(), 0, 0), List.of()));
        }
        EffectChecker checker = new EffectChecker(all, new FixedValues(), new Diagnostics());
        checker.checkCallable(word -> true);
        if (main != null) {
            checker.walkInOrder(List.of(main), Shared.DSTACK)
                    .get(0)
                    .underflows()
                    .forEach(diagnostics::report);
        }
        return checker.listing();
    }

    /** Checks all but the top levels, for a prompt, where the stacks may hold anything to begin with. */
    public static void checkFunctions(Resolution resolution, Diagnostics diagnostics) {
        EffectChecker checker = new EffectChecker(resolution.functions(), resolution.fixedValues(), diagnostics);
        checker.checkCallable(function -> !function.isInitializer());
    }

    private void checkCallable(Predicate<Function> isCallable) {
        for (List<Function> group : new Components<>(functions.keySet(), survey::callees).bottomUp()) {
            if (isCallable.test(group.get(0))) {
                checkGroup(group);
            }
        }
    }

    private void checkGroup(List<Function> group) {
        List<Diagnostic> warnings = solve(group, Set.of());
        if (isRecursive(group) && skipDropOfFlag(group)) {
            warnings = solve(group, Set.of());
        }
        warnings.forEach(diagnostics::report);
    }

    /** What runs first starts from empty stacks, so its underflows can be foreseen. */
    private List<Findings> walkInOrder(List<Function> first, Shared stack) {
        Integer depth = 0;
        List<Findings> all = new ArrayList<>();
        for (Function function : first) {
            Findings findings = new Findings(function, stack, declarations.get(function));
            Effect effect = walk(function, stack, findings, depth, Set.of());
            effectsOn(stack).put(function, effect);
            all.add(findings);
            depth = depth != null && effect.isKnown() && effect.takes() <= depth ? depth + effect.change() : null;
        }
        return all;
    }

    private boolean isRecursive(List<Function> group) {
        return group.size() > 1 || survey.callees(group.get(0)).contains(group.get(0));
    }

    private List<Diagnostic> solve(List<Function> group, Set<Span> skippedDrops) {
        List<Diagnostic> warnings = new ArrayList<>();
        for (Shared stack : Shared.values()) {
            Map<Function, Effect> known = effectsOn(stack);
            Map<Span, List<Diagnostic>> firstFound = new LinkedHashMap<>();
            group.forEach(function -> known.put(function, Effect.NEVER_RETURNS));
            boolean changed = true;
            for (int round = 0; changed && round < MOST_ROUNDS; round++) {
                changed = false;
                for (Function function : group) {
                    changed |= improve(function, stack, skippedDrops, firstFound);
                }
                changed &= isRecursive(group);
            }
            if (changed) {
                group.stream()
                        .filter(function -> !declarations.containsKey(function))
                        .forEach(function -> known.put(function, Effect.UNKNOWN));
            }
            firstFound.values().forEach(warnings::addAll);
        }
        return warnings;
    }

    /** Walks a body once more. A later round repeats a fault, or hides it, so each place keeps its first warnings. */
    private boolean improve(
            Function function, Shared stack, Set<Span> skippedDrops, Map<Span, List<Diagnostic>> firstFound) {
        Findings findings = new Findings(function, stack, declarations.get(function));
        Effect effect = walk(function, stack, findings, null, skippedDrops);
        Map<Span, List<Diagnostic>> found = new LinkedHashMap<>();
        for (Diagnostic warning : findings.warnings()) {
            found.computeIfAbsent(Objects.requireNonNull(warning.at()), at -> new ArrayList<>())
                    .add(warning);
        }
        found.forEach(firstFound::putIfAbsent);
        Declaration declaration = declarations.get(function);
        if (declaration != null && !effect.returns() && survey.callees(function).contains(function)) {
            effect = new Effect(true, true, effect.takes(), effect.change(), effect.surelyTakes(), 0);
        }
        return !effect.equals(effectsOn(stack).put(function, effect));
    }

    private Effect walk(
            Function function, Shared stack, Findings findings, @Nullable Integer depth, Set<Span> skippedDrops) {
        Tracker tracker = new Tracker(stack, findings, declarations.get(function), depth);
        return new BodyWalker(stack, survey, effectsOn(stack), skippedDrops, tracker).walk(function);
    }

    /**
     * The specification's factorial opens a stacked {@code if_true} with a {@code drop} for the flag, which is already
     * gone. Where an undeclared recursive function would have the effect {@code ( -- )} but for such a {@code drop}, this
     * removes it. Gives whether the group must be solved again.
     */
    private boolean skipDropOfFlag(List<Function> group) {
        Map<Span, Drop> drops = new LinkedHashMap<>();
        for (Function function : group) {
            if (!declarations.containsKey(function) && !isNeutral(function)) {
                for (Resolution.OpeningDrop opening :
                        Objects.requireNonNull(functions.get(function)).openingDrops()) {
                    drops.put(opening.block().get(0).at(), new Drop(function, opening.block()));
                }
            }
        }
        if (drops.isEmpty()) {
            return false;
        }
        List<Set<Span>> choices = new ArrayList<>();
        drops.keySet().stream().limit(MOST_DROPS_TRIED_ALONE).forEach(at -> choices.add(Set.of(at)));
        choices.add(drops.keySet());
        for (Set<Span> choice : choices) {
            solve(group, choice);
            List<Drop> chosen = choice.stream()
                    .map(at -> Objects.requireNonNull(drops.get(at)))
                    .toList();
            if (chosen.stream().allMatch(drop -> isNeutral(drop.function))) {
                chosen.forEach(this::skip);
                break;
            }
        }
        return true;
    }

    private record Drop(Function function, List<Stmt> block) {}

    private void skip(Drop drop) {
        Objects.requireNonNull(functions.get(drop.function)).openingDrops().clear();
        String name = Wording.quote(drop.function.name());
        diagnostics.report(Diagnostic.warning(
                        drop.block.remove(0).at(),
                        "this `drop` is skipped: `if_true` has already popped its flag, and without the `drop` " + name
                                + " has the effect ( -- )")
                .withHint(
                        "remove it; or, to keep the `drop`, declare the effect of " + name + " after its parameters"));
    }

    private boolean isNeutral(Function function) {
        return effect(function, Shared.DSTACK).isNeutral()
                && effect(function, Shared.RSTACK).isNeutral();
    }

    private Map<Function, Effect> effectsOn(Shared stack) {
        return effects.computeIfAbsent(stack, unused -> new HashMap<>());
    }

    private Effect effect(Function function, Shared stack) {
        return effectsOn(stack).getOrDefault(function, Effect.UNKNOWN);
    }

    private List<String> listing() {
        List<String> lines = new ArrayList<>();
        for (Function function : functions.keySet()) {
            Declaration declaration = declarations.get(function);
            if (declaration != null) {
                lines.add(function + " " + declaration.at().text() + " declared");
            } else if (!function.isInitializer() || !isNeutral(function)) {
                String name = function.isInitializer() ? function.packageName() + " (top level)" : function.toString();
                lines.add(name + " " + inferred(effect(function, Shared.DSTACK), effect(function, Shared.RSTACK)));
            }
        }
        return lines;
    }

    private static String inferred(Effect data, Effect returns) {
        int[] next = {0};
        String before = items(data, data.takes(), "", next) + items(returns, returns.takes(), " .", next);
        if (!data.returns()) {
            return "(" + before + " -- ) never returns";
        }
        String after = items(data, data.leaves(), "", next) + items(returns, returns.leaves(), " .", next);
        return "(" + before + " --" + after + " ) " + (data.isKnown() && returns.isKnown() ? "inferred" : "varies");
    }

    private static String items(Effect effect, int count, String mark, int[] next) {
        if (!effect.isKnown()) {
            return mark + " ...";
        }
        if (next[0] + count > 26) {
            return count == 0 ? "" : mark + " [" + Wording.count(count, "item") + "]";
        }
        StringBuilder names = new StringBuilder(count == 0 ? "" : mark);
        for (int i = 0; i < count; i++) {
            names.append(' ').append((char) ('a' + next[0]++));
        }
        return names.toString();
    }
}
