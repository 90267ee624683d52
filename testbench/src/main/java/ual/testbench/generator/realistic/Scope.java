package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import ual.testbench.generator.Dice;
import ual.testbench.generator.Fragment;
import ual.testbench.generator.Sort;

/** The place in a program that is being written: what is in sight there, what is allowed, and how often it may run. */
final class Scope {
    /** The cost of making an object, in rounds of a loop. Under collector stress each is a whole collection. */
    static final int ALLOCATION = 25;

    /** What one statement may cost in all. */
    private static final int BUDGET = 1200;

    final Dice dice;
    final List<Fragment> declarations = new ArrayList<>();

    /** The chance that a variable needs more than a byte. */
    final int percentWide;

    /** Whether an index may be off by one. */
    final boolean isCareless;

    boolean keepsLittleAlive = true;
    boolean isTopLevel = true;

    /** How many more statements may be written. */
    int room;

    final List<Slot> slots = new ArrayList<>();
    final List<Thing> things = new ArrayList<>();

    /** The statement that makes a value part of the output, as a template; empty where there must be no effects. */
    String sink = "";

    /** The words that may leave the nearest loop here. */
    String jumps = "";

    /** What a {@code return} here gives; null where there must be none. */
    @Nullable
    List<Bounds> results;

    /** Whether things are only read, as one of them is in the middle of a change. */
    boolean isCalm;

    /** Whether the code must neither fault nor allocate, as a handler may run it. */
    boolean isIsolated;

    /** How deep inside the reads of things an expression is. */
    int nesting;

    int rounds = 1;
    int cost;

    private List<Fragment> statements = new ArrayList<>();
    private int names;

    Scope(Dice dice) {
        this.dice = dice;
        percentWide = dice.pick(List.of(0, 0, 10, 30, 30, 70));
        isCareless = dice.percent(6);
    }

    Bounds someBounds() {
        return Bounds.typical(dice, percentWide);
    }

    /** A name of the top level starts with a capital, so that another package can use it. */
    String fresh(String word) {
        return (isTopLevel ? word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1) : word) + ++names;
    }

    String freshLocal(String word) {
        return word + ++names;
    }

    /** At the top level the statement goes to the start of {@code main}. */
    void emit(String template, Object... parts) {
        statements.add(Fragment.text(template, Quantity.fragments(parts)));
    }

    /** Takes an assignment. */
    void declare(String template, Object... parts) {
        if (isTopLevel) {
            declarations.add(Fragment.text(template, Quantity.fragments(parts)));
        } else {
            emit("local " + template, parts);
        }
    }

    void declareFunction(String name, List<?> parameters, Fragment body) {
        Fragment list = Fragment.joined(", ", List.of(Quantity.fragments(parameters.toArray())));
        if (isTopLevel) {
            declare("function $($)$end", name, list, body);
        } else {
            declare("$ = function($)$end", name, list, body);
        }
    }

    /** Gives a value a name that stays the same. */
    Slot bind(String word, Quantity value) {
        Slot slot = Slot.steady(freshLocal(word), value.bounds());
        emit("local $ = $", slot, value);
        return slot;
    }

    boolean affords(int each) {
        return (long) rounds * each <= BUDGET;
    }

    boolean mayAllocate() {
        return !isIsolated && affords(ALLOCATION);
    }

    /** The most rounds that a loop here may have. */
    int mostRounds() {
        return Math.max(1, BUDGET / rounds);
    }

    void spend(int each) {
        cost = Math.max(cost, rounds * each);
    }

    /** The statements that {@code writer} emits. What it declares or changes in this scope ends with them. */
    Fragment block(Runnable writer) {
        List<Fragment> outer = statements;
        statements = new ArrayList<>();
        boolean wasTopLevel = isTopLevel;
        isTopLevel = false;
        within(writer);
        Fragment block = Fragment.list(Sort.BLOCK, statements);
        statements = outer;
        isTopLevel = wasTopLevel;
        return block;
    }

    Fragment block(List<Slot> more, Runnable writer) {
        return block(() -> {
            slots.addAll(more);
            writer.run();
        });
    }

    Fragment loopBody(long trips, String mayJump, List<Slot> more, Runnable writer) {
        return block(more, () -> {
            rounds *= (int) Math.max(1, trips);
            spend(1);
            jumps = mayJump;
            writer.run();
        });
    }

    /** Like {@link #block}, but the statements join those around them. */
    void within(Runnable writer) {
        List<Slot> outerSlots = List.copyOf(slots);
        List<Thing> outerThings = List.copyOf(things);
        String outerSink = sink;
        String outerJumps = jumps;
        List<Bounds> outerResults = results;
        boolean wasCalm = isCalm;
        boolean wasIsolated = isIsolated;
        int outerRounds = rounds;
        writer.run();
        slots.clear();
        slots.addAll(outerSlots);
        things.clear();
        things.addAll(outerThings);
        sink = outerSink;
        jumps = outerJumps;
        results = outerResults;
        isCalm = wasCalm;
        isIsolated = wasIsolated;
        rounds = outerRounds;
    }

    /** Until the block ends, hides all that can change. */
    void isolate() {
        slots.clear();
        things.removeIf(thing -> !thing.isConstant());
        sink = "";
        jumps = "";
        results = null;
        isIsolated = true;
    }

    /** The statements of the block that is being written. */
    List<Fragment> emitted() {
        return statements;
    }
}
