package ual.ir.pipeline;

import static ual.ir.pipeline.Pass.ADD_PREHEADERS;
import static ual.ir.pipeline.Pass.ATTACH_CONDITIONS;
import static ual.ir.pipeline.Pass.BAN_ALLOCATION;
import static ual.ir.pipeline.Pass.BOUND_ROM;
import static ual.ir.pipeline.Pass.BUILD_CHARACTERS;
import static ual.ir.pipeline.Pass.CLONE;
import static ual.ir.pipeline.Pass.CONSTRUCT_TABLES;
import static ual.ir.pipeline.Pass.DEAD_CODE;
import static ual.ir.pipeline.Pass.DEFUNCTIONALISE;
import static ual.ir.pipeline.Pass.DROP_FILLS;
import static ual.ir.pipeline.Pass.DROP_GUARDS;
import static ual.ir.pipeline.Pass.DROP_UNUSED;
import static ual.ir.pipeline.Pass.FOLD_ADDRESSES;
import static ual.ir.pipeline.Pass.FORM_SWITCHES;
import static ual.ir.pipeline.Pass.FORWARD;
import static ual.ir.pipeline.Pass.GUESS_SMALL;
import static ual.ir.pipeline.Pass.HOIST;
import static ual.ir.pipeline.Pass.INDUCTION;
import static ual.ir.pipeline.Pass.INLINE;
import static ual.ir.pipeline.Pass.INLINE_EXITS;
import static ual.ir.pipeline.Pass.ISOLATE_HANDLERS;
import static ual.ir.pipeline.Pass.LAY_OUT;
import static ual.ir.pipeline.Pass.LIMIT_LENGTHS;
import static ual.ir.pipeline.Pass.LOCATE_KEYS;
import static ual.ir.pipeline.Pass.LOWER_CHECKS;
import static ual.ir.pipeline.Pass.LOWER_OPERATIONS;
import static ual.ir.pipeline.Pass.LOWER_STEPS;
import static ual.ir.pipeline.Pass.LOWER_SWITCHES;
import static ual.ir.pipeline.Pass.MERGE_CHECKS;
import static ual.ir.pipeline.Pass.MERGE_COUNTERS;
import static ual.ir.pipeline.Pass.MERGE_RANGE_TESTS;
import static ual.ir.pipeline.Pass.NAME_STACKS;
import static ual.ir.pipeline.Pass.NARROW;
import static ual.ir.pipeline.Pass.OWN_STRINGS;
import static ual.ir.pipeline.Pass.PROMOTE_GLOBALS;
import static ual.ir.pipeline.Pass.PROMOTE_STACKS;
import static ual.ir.pipeline.Pass.PROPAGATE;
import static ual.ir.pipeline.Pass.PROTECT_SHARED;
import static ual.ir.pipeline.Pass.RECORD_RANGES;
import static ual.ir.pipeline.Pass.RECURSION;
import static ual.ir.pipeline.Pass.RELATE;
import static ual.ir.pipeline.Pass.REPLACE_SCALARS;
import static ual.ir.pipeline.Pass.REPRESENT;
import static ual.ir.pipeline.Pass.REUSE_READS;
import static ual.ir.pipeline.Pass.ROTATE_LOOPS;
import static ual.ir.pipeline.Pass.SHAPE_TABLES;
import static ual.ir.pipeline.Pass.SIMPLIFY;
import static ual.ir.pipeline.Pass.SINK_INTO_CASES;
import static ual.ir.pipeline.Pass.SKIP_IDLE_LOOPS;
import static ual.ir.pipeline.Pass.SKIP_PASSING_VALUES;
import static ual.ir.pipeline.Pass.SPLIT_EDGES;
import static ual.ir.pipeline.Pass.TIDY_FLOW;
import static ual.ir.pipeline.Pass.TRIM_STORES;
import static ual.ir.pipeline.Pass.UNROLL;
import static ual.ir.pipeline.Pass.UNSWITCH;

import java.util.List;
import java.util.function.Predicate;
import ual.ir.Goal;

/** The order of the passes, and the reasons for it. */
public final class Schedule {
    private static final int MOST_ROUNDS = 5;

    /** Afterwards every call is direct, and interrupt handlers share nothing unguarded with the main line. */
    private static final Stage RESOLVE_CALLS = all(
            SIMPLIFY,
            DEFUNCTIONALISE,
            when(job -> !job.program.handlers().isEmpty(), ISOLATE_HANDLERS, BAN_ALLOCATION, PROTECT_SHARED));

    /** Inlines and clones until each function sees one sort of arguments. */
    private static final Stage SPECIALISE = new Stage.Rounds(
            MOST_ROUNDS,
            all(SIMPLIFY, INLINE, CONSTRUCT_TABLES, ifChanged(REPLACE_SCALARS, SIMPLIFY), PROPAGATE),
            List.of(SHAPE_TABLES, CLONE));

    private static final Stage TO_MEMORY = all(
            RESOLVE_CALLS,
            SPECIALISE,
            NAME_STACKS,
            ifChanged(PROMOTE_STACKS, SPECIALISE),
            when(job -> !job.program.handlers().isEmpty(), DROP_GUARDS),
            DROP_FILLS,
            LIMIT_LENGTHS,
            unlessPlain(ifChanged(SKIP_PASSING_VALUES, SIMPLIFY)),
            REUSE_READS,
            PROPAGATE,
            SIMPLIFY,
            ifChanged(LOCATE_KEYS, PROPAGATE, SIMPLIFY),
            unlessPlain(ifChanged(TRIM_STORES, PROPAGATE, SIMPLIFY)),
            ifChanged(BUILD_CHARACTERS, SIMPLIFY),
            when(job -> job.goal == Goal.SPEED, OWN_STRINGS),
            REPRESENT,
            ISOLATE_HANDLERS);

    private static final Stage OPTIMISE = all(
            SIMPLIFY,
            BOUND_ROM,
            INLINE,
            PROPAGATE,
            SIMPLIFY,
            when(job -> job.goal == Goal.SPEED && !job.isLean, ifChanged(INLINE_EXITS, SIMPLIFY)),
            unlessPlain(
                    RECURSION,
                    PROMOTE_GLOBALS,
                    ROTATE_LOOPS,
                    HOIST,
                    FORWARD,
                    SIMPLIFY,
                    when(
                            job -> job.goal == Goal.SPEED && !job.isLean,
                            ifChanged(UNSWITCH, SIMPLIFY, HOIST, FORWARD, SIMPLIFY)),
                    MERGE_COUNTERS,
                    RELATE,
                    PROPAGATE,
                    MERGE_CHECKS,
                    SIMPLIFY,
                    SKIP_IDLE_LOOPS,
                    ifChanged(UNROLL, FORWARD, PROPAGATE),
                    HOIST,
                    SIMPLIFY,
                    when(job -> job.goal == Goal.SPEED, ifChanged(GUESS_SMALL, SIMPLIFY))));

    /** From the memory level to what a back end receives. */
    public static final Stage PREPARE = all(
            DROP_UNUSED,
            RECORD_RANGES,
            TIDY_FLOW,
            MERGE_RANGE_TESTS,
            FORM_SWITCHES,
            DEAD_CODE,
            when(job -> job.goal == Goal.SPEED, SINK_INTO_CASES),
            ADD_PREHEADERS,
            unlessPlain(INDUCTION),
            LOWER_STEPS,
            LOWER_OPERATIONS,
            DEAD_CODE,
            FOLD_ADDRESSES,
            LOWER_CHECKS,
            LOWER_SWITCHES,
            ATTACH_CONDITIONS,
            DEAD_CODE,
            SPLIT_EDGES,
            DROP_UNUSED,
            NARROW,
            LAY_OUT);

    public static final Stage FOR_CHIPS = all(TO_MEMORY, OPTIMISE, PREPARE);

    /** Stays at the dynamic level, and keeps the functions that the user wrote. */
    public static final Stage FOR_GO =
            all(RESOLVE_CALLS, SIMPLIFY, NAME_STACKS, PROMOTE_STACKS, SIMPLIFY, PROPAGATE, SIMPLIFY);

    /** The last run of {@code later} follows the first of {@code earlier}. A test holds {@link #FOR_CHIPS} to each. */
    record Ordering(Pass earlier, Pass later, String reason) {}

    static final List<Ordering> ORDERINGS = List.of(
            new Ordering(DEFUNCTIONALISE, BAN_ALLOCATION, "a handler's callees must be known"),
            new Ordering(BAN_ALLOCATION, REPLACE_SCALARS, "what is refused must not depend on the optimiser"),
            new Ordering(ISOLATE_HANDLERS, PROTECT_SHARED, "no function may belong to both sides"),
            new Ordering(PROTECT_SHARED, REUSE_READS, "the barriers keep shared values from being cached"),
            new Ordering(DEFUNCTIONALISE, PROMOTE_STACKS, "promotion changes signatures"),
            new Ordering(NAME_STACKS, PROMOTE_STACKS, "only named stacks are promoted"),
            new Ordering(DROP_FILLS, LIMIT_LENGTHS, "a guard would part an array from the store that follows it"),
            new Ordering(REUSE_READS, LOCATE_KEYS, "a store that has a position must not pass another"),
            new Ordering(REUSE_READS, OWN_STRINGS, "a second use of a read would outlive its string"),
            new Ordering(LIMIT_LENGTHS, REPRESENT, "sizes must not overflow"),
            new Ordering(REPRESENT, ISOLATE_HANDLERS, "the raw runtime has static frames too"),
            new Ordering(ROTATE_LOOPS, HOIST, "a load leaves only a loop that is sure to run"),
            new Ordering(UNROLL, FORWARD, "the copies of a round store and load the same places"),
            new Ordering(RECORD_RANGES, LOWER_STEPS, "counted loops show their bounds only as steps"),
            new Ordering(ADD_PREHEADERS, INDUCTION, "a pointer's first value is computed there"),
            new Ordering(INDUCTION, LOWER_OPERATIONS, "it looks for products, which become shifts"),
            new Ordering(LOWER_CHECKS, ATTACH_CONDITIONS, "a check becomes a branch"),
            new Ordering(LOWER_SWITCHES, ATTACH_CONDITIONS, "a sparse switch becomes branches"),
            new Ordering(SPLIT_EDGES, NARROW, "an argument is converted on its own edge"));

    private Schedule() {}

    public static Stage all(Stage... stages) {
        return when(job -> true, stages);
    }

    private static Stage unlessPlain(Stage... stages) {
        return when(job -> job.goal != Goal.PLAIN, stages);
    }

    private static Stage when(Predicate<Job> condition, Stage... stages) {
        return new Stage.Sequence(condition, List.of(stages));
    }

    private static Stage ifChanged(Pass pass, Stage... then) {
        return new Stage.IfChanged(pass, all(then));
    }
}
