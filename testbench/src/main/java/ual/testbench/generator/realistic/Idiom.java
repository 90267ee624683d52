package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The kinds of thing, and how often a program has each. Those that need the heap are rare, as they cost most to compile. */
enum Idiom {
    LOOKUP(5, Place.ANYWHERE),
    ROW(9, Place.ANYWHERE),
    PAGE(5, Place.ONCE),
    HUGE_ROW(1, Place.ONCE),
    RECORDS(6, Place.ANYWHERE),
    POOL(5, Place.ONCE),
    COUNTED_LIST(3, Place.ANYWHERE),
    RING(3, Place.ANYWHERE),
    SMALL_KEYS(2, Place.ANYWHERE),
    PILE(2, Place.ANYWHERE),
    SHARED_STACK(3, Place.ONCE),
    DEEP_STACK(3, Place.ONCE),
    BLOCK(9, Place.ONCE),
    LITERALS(3, Place.ANYWHERE),
    SENSOR(7, Place.ONCE),
    FORMULA(7, Place.ONCE),
    PROCEDURE(16, Place.ONCE),
    RECURSION(4, Place.TOP_LEVEL),
    CLOSURES(4, Place.ONCE),
    MAYBE(4, Place.ONCE),
    LIST(4, Place.ANYWHERE),
    CHAIN(2, Place.ANYWHERE),
    QUEUE(1, Place.ANYWHERE),
    DICTIONARY(1, Place.ANYWHERE),
    STRINGS(1, Place.ANYWHERE),
    FRESH_CLOSURES(1, Place.ONCE);

    /** Where one may be declared. */
    enum Place {
        TOP_LEVEL,
        /** At the top level or at the start of {@code main}. */
        ONCE,
        ANYWHERE
    }

    final Place place;
    private final int weight;

    Idiom(int weight, Place place) {
        this.weight = weight;
        this.place = place;
    }

    /** Each as often as its weight. */
    static List<Idiom> weighted() {
        List<Idiom> all = new ArrayList<>();
        for (Idiom idiom : values()) {
            all.addAll(Collections.nCopies(idiom.weight, idiom));
        }
        return all;
    }

    Thing make(Steps steps) {
        return switch (this) {
            case LOOKUP -> new Row(steps, Row.Form.CONSTANT);
            case ROW -> new Row(steps, Row.Form.SMALL);
            case PAGE -> new Row(steps, Row.Form.PAGE);
            case HUGE_ROW -> new Row(steps, Row.Form.HUGE);
            case RECORDS -> new Records(steps);
            case POOL -> new Pool(steps);
            case COUNTED_LIST, LIST -> new Roster(steps, this == LIST);
            case RING, QUEUE -> new Queue(steps, this == RING);
            case SMALL_KEYS, DICTIONARY -> new Dictionary(steps, this == DICTIONARY);
            case PILE -> new Pile(steps, "", false);
            case SHARED_STACK -> new Pile(steps, "dstack", false);
            case DEEP_STACK -> new Pile(steps, steps.scope.dice.word("rstack rstack "), true);
            case BLOCK -> new Block(steps);
            case LITERALS, STRINGS -> new Text(steps, this == STRINGS);
            case SENSOR -> new Sensor(steps);
            case FORMULA -> new Routine(steps, Routine.Form.PURE);
            case PROCEDURE -> new Routine(steps, Routine.Form.PROCEDURE);
            case RECURSION -> new Routine(steps, Routine.Form.RECURSIVE);
            case CLOSURES, FRESH_CLOSURES -> new Closures(steps, this == FRESH_CLOSURES);
            case MAYBE -> new Maybe(steps);
            case CHAIN -> new Chain(steps);
        };
    }
}
