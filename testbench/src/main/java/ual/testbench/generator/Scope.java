package ual.testbench.generator;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** What is known at the place where text is being generated: the program's style, the names, and the time left. */
final class Scope {
    /** Templates that keep a value in a range at or next to the edge of a width. */
    static final List<String> NARROWINGS = List.of(
            "($ & 255)",
            "math.U8($)",
            "math.I8($)",
            "math.U16($)",
            "math.I16($)",
            "($ & 127)",
            "($ & 15)",
            "($ & 1)",
            "($ & 511)",
            "($ & 32767)",
            "($ & 131071)",
            "(($ & 255) - 1)",
            "(($ & 255) + 1)",
            "(math.I8($) + 1)",
            "(math.I8($) - 1)",
            "(math.U16($) + 1)",
            "(math.I16($) - 1)",
            "($ >> 24)",
            "($ | -256)");

    /** About how many statements a program may run. */
    private static final int TIME = 1500;

    /** @param narrowing the template that every assigned value goes through; empty if it may not be assigned */
    record Variable(String name, Sort sort, String narrowing) {}

    /**
     * A top-level function.
     *
     * @param takes and {@code leaves}: its effect on {@code dstack}
     * @param isRecursive whether it has a first parameter, beyond those listed, that bounds its depth
     */
    record Routine(
            String name,
            List<Sort> parameters,
            List<Sort> results,
            int takes,
            int leaves,
            boolean isRecursive,
            boolean isVariadic,
            boolean callsValues,
            int cost) {}

    final Dice dice;
    final Size size;
    final int leastLength;
    final String narrowElement;
    final List<Routine> routines = new ArrayList<>();

    /** Elements that a loop around this place walks over, such as {@code a[i]}. */
    final List<Variable> elements = new ArrayList<>();

    /** How often this place may run for each call of its function. */
    int rounds = 1;

    /** The statements that one call of this function may run, as far as it has been written. */
    int cost;

    int nesting;
    List<Sort> results = List.of();
    boolean mayReturn;
    boolean mayBreak;
    boolean mayContinue;
    boolean isInMain;
    boolean hasVarargs;
    boolean callsValues;

    /** A function value calls no other, not even through a routine, so that values cannot make a cycle of calls. */
    boolean isInLiteral;

    private final Set<Feature> features = EnumSet.noneOf(Feature.class);
    private final List<Variable> variables = new ArrayList<>();
    private int names;

    Scope(Dice dice, Size size) {
        this.dice = dice;
        this.size = size;
        boolean isCore = dice.percent(35);
        for (Feature feature : Feature.values()) {
            boolean isCheap = feature == Feature.WIDE_VALUES || feature == Feature.FAULTS;
            if (dice.percent(feature.percent * (isCheap ? 100 : size.richness) / 100)
                    && !(isCore && feature.compareTo(Feature.STACKS) > 0)) {
                features.add(feature);
            }
        }
        leastLength = 1 << dice.between(1, 3);
        narrowElement = dice.pick(NARROWINGS);
    }

    boolean has(Feature feature) {
        return features.contains(feature);
    }

    /** Whether to leave out a guard here, so that the program may fault. */
    boolean risks() {
        return has(Feature.FAULTS) && dice.percent((isInMain ? 1000 : 500) / size.richness);
    }

    boolean uses(Sort sort) {
        return switch (sort) {
            case TEXT, BLOCK, WORDS -> false;
            case INTEGER -> true;
            case INTEGER_OR_NIL -> has(Feature.NIL);
            case STRING -> has(Feature.STRINGS) || has(Feature.PATTERNS);
            case ARRAY, NARROW_ARRAY -> has(Feature.ARRAYS);
            case RECORDS -> has(Feature.ARRAYS) && has(Feature.RECORDS);
            case MIXED_ARRAY -> has(Feature.ARRAYS) && has(Feature.MIXED_KINDS);
            case RECORD -> has(Feature.RECORDS);
            case TABLE -> has(Feature.TABLES);
            case RESULT -> has(Feature.RESULTS);
            case STACK -> has(Feature.STACKS);
            case FUNCTION -> has(Feature.CLOSURES);
            case ANY -> has(Feature.MIXED_KINDS);
        };
    }

    List<Sort> sorts() {
        return EnumSet.allOf(Sort.class).stream().filter(this::uses).toList();
    }

    Sort someSort() {
        return dice.percent(55) ? Sort.INTEGER : dice.pick(sorts());
    }

    String fresh(String prefix) {
        return prefix + ++names;
    }

    Variable declare(String name, Sort sort, String narrowing) {
        Variable variable = new Variable(name, sort, narrowing);
        variables.add(variable);
        return variable;
    }

    List<Variable> variables() {
        return List.copyOf(variables);
    }

    List<Variable> variables(Predicate<Variable> wanted) {
        return variables.stream().filter(wanted).toList();
    }

    boolean sees(Sort sort) {
        return !variables(variable -> variable.sort == sort).isEmpty();
    }

    /** A variable of the sort, more likely a recent one. */
    String name(Sort sort) {
        List<Variable> all = variables(variable -> variable.sort == sort);
        return all.get(Math.max(dice.between(0, all.size() - 1), dice.between(0, all.size() - 1))).name;
    }

    boolean affords(int statements) {
        return cost + rounds * statements <= (isInMain ? TIME : TIME / 6);
    }

    void spend(int statements) {
        cost += rounds * statements;
    }

    List<Routine> callable(Predicate<Routine> wanted) {
        return routines.stream()
                .filter(routine -> affords(routine.cost) && !(isInLiteral && routine.callsValues))
                .filter(wanted)
                .toList();
    }

    /** Runs {@code inner} in a scope of its own: all that it declares or sets is forgotten, apart from its cost. */
    Fragment nested(Supplier<Fragment> inner) {
        int variableCount = variables.size();
        int elementCount = elements.size();
        int oldRounds = rounds;
        List<Sort> oldResults = results;
        boolean[] old = {mayReturn, mayBreak, mayContinue, hasVarargs, isInLiteral};
        nesting++;
        Fragment fragment = inner.get();
        nesting--;
        variables.subList(variableCount, variables.size()).clear();
        elements.subList(elementCount, elements.size()).clear();
        rounds = oldRounds;
        results = oldResults;
        mayReturn = old[0];
        mayBreak = old[1];
        mayContinue = old[2];
        hasVarargs = old[3];
        isInLiteral = old[4];
        return fragment;
    }

    void forbidJumps() {
        mayReturn = false;
        mayBreak = false;
        mayContinue = false;
    }
}
