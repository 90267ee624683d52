package ual.ir.pipeline;

import static ual.ir.Level.DYNAMIC;
import static ual.ir.Level.MEMORY;
import static ual.ir.Level.RANGED;
import static ual.ir.pipeline.Pass.Need.OPTIONAL;
import static ual.ir.pipeline.Pass.Need.REQUIRED;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import ual.ir.Function;
import ual.ir.Level;
import ual.ir.interrupt.AllocationBan;
import ual.ir.interrupt.Isolation;
import ual.ir.interrupt.SharedState;
import ual.ir.loop.IdleLoops;
import ual.ir.loop.InvariantMotion;
import ual.ir.loop.Preheaders;
import ual.ir.loop.Relations;
import ual.ir.loop.Rotation;
import ual.ir.loop.TwinCounters;
import ual.ir.loop.Unrolling;
import ual.ir.loop.Unswitching;
import ual.ir.memory.Forwarding;
import ual.ir.memory.GlobalPromotion;
import ual.ir.memory.RomRanges;
import ual.ir.pass.DeadCode;
import ual.ir.pass.EarlyExits;
import ual.ir.pass.FlowSimplifier;
import ual.ir.pass.Inliner;
import ual.ir.pass.NeighbourChecks;
import ual.ir.pass.Recursion;
import ual.ir.pass.ScalarReplacement;
import ual.ir.pass.SmallValues;
import ual.ir.pass.UnusedSymbols;
import ual.ir.prepare.AddressModes;
import ual.ir.prepare.BlockPlacement;
import ual.ir.prepare.Branches;
import ual.ir.prepare.CaseSinking;
import ual.ir.prepare.Checks;
import ual.ir.prepare.EqualityChains;
import ual.ir.prepare.Induction;
import ual.ir.prepare.Narrowing;
import ual.ir.prepare.Operations;
import ual.ir.prepare.RangeTests;
import ual.ir.prepare.Steps;
import ual.ir.prepare.Switches;
import ual.ir.specialise.Characters;
import ual.ir.specialise.Defunctionalisation;
import ual.ir.specialise.FillLoops;
import ual.ir.specialise.KeyPositions;
import ual.ir.specialise.LengthLimits;
import ual.ir.specialise.OwnedStrings;
import ual.ir.specialise.PassingValues;
import ual.ir.specialise.Reloads;
import ual.ir.specialise.StoreTrimming;
import ual.ir.specialise.TableConstruction;
import ual.ir.specialise.TableShapes;
import ual.ir.stack.StackNaming;
import ual.ir.stack.StackPromotion;

/** Every pass, with whether it may be switched off and the levels that it takes. {@link Schedule} has their order. */
public enum Pass implements Stage {
    SIMPLIFY(REQUIRED, DYNAMIC, MEMORY, job -> job.simplifier.simplify(job.program)),
    PROPAGATE(REQUIRED, DYNAMIC, MEMORY, Job::propagate),
    INLINE(OPTIONAL, DYNAMIC, MEMORY, job -> Inliner.run(job.program, job.goal, job.isLean, job.simplifier)),
    ISOLATE_HANDLERS(REQUIRED, DYNAMIC, MEMORY, job -> Isolation.run(job.program)),

    DEFUNCTIONALISE(REQUIRED, DYNAMIC, job -> Defunctionalisation.run(job.program, job.propagated())),
    BAN_ALLOCATION(REQUIRED, DYNAMIC, job -> AllocationBan.check(job.program, job.facts(), job.source.isUsers())),
    PROTECT_SHARED(REQUIRED, DYNAMIC, job -> SharedState.protect(job.program, job.facts())),
    DROP_GUARDS(OPTIONAL, DYNAMIC, job -> SharedState.dropNeedless(job.program, job.propagated())),
    CONSTRUCT_TABLES(OPTIONAL, DYNAMIC, job -> TableConstruction.run(job.program)),
    REPLACE_SCALARS(OPTIONAL, DYNAMIC, job -> ScalarReplacement.run(job.program)),
    SHAPE_TABLES(OPTIONAL, DYNAMIC, job -> TableShapes.run(job.program, job.propagated(), job.machine)),
    CLONE(OPTIONAL, DYNAMIC, job -> job.cloning().run(job.propagated())),
    NAME_STACKS(OPTIONAL, DYNAMIC, job -> StackNaming.run(job.program, job.propagated())),
    PROMOTE_STACKS(OPTIONAL, DYNAMIC, job -> StackPromotion.run(job.program, job.propagated())),
    DROP_FILLS(OPTIONAL, DYNAMIC, job -> FillLoops.run(job.program, job.propagated())),
    LIMIT_LENGTHS(REQUIRED, DYNAMIC, job -> LengthLimits.run(job.program, job.propagated(), job.machine)),
    REUSE_READS(OPTIONAL, DYNAMIC, job -> Reloads.run(job.program, job.propagated())),
    SKIP_PASSING_VALUES(OPTIONAL, DYNAMIC, job -> PassingValues.run(job.program, job.propagated())),
    TRIM_STORES(OPTIONAL, DYNAMIC, job -> StoreTrimming.run(job.program, job.propagated())),
    LOCATE_KEYS(OPTIONAL, DYNAMIC, job -> KeyPositions.run(job.program, job.propagated())),
    BUILD_CHARACTERS(OPTIONAL, DYNAMIC, job -> Characters.run(job.program, job.goal)),
    OWN_STRINGS(OPTIONAL, DYNAMIC, job -> OwnedStrings.run(job.program, job.propagated())),
    REPRESENT(REQUIRED, DYNAMIC, Job::represent),

    BOUND_ROM(OPTIONAL, MEMORY, job -> RomRanges.run(job.program)),
    INLINE_EXITS(OPTIONAL, MEMORY, job -> EarlyExits.run(job.program, job.machine)),
    RECURSION(OPTIONAL, MEMORY, job -> Recursion.run(job.program, job.machine, job.goal)),
    PROMOTE_GLOBALS(OPTIONAL, MEMORY, job -> GlobalPromotion.run(job.program, job.machine, job.goal)),
    ROTATE_LOOPS(OPTIONAL, MEMORY, job -> Rotation.run(job.program, job.goal)),
    HOIST(OPTIONAL, MEMORY, job -> InvariantMotion.run(job.program)),
    UNSWITCH(OPTIONAL, MEMORY, job -> Unswitching.run(job.program, job.machine)),
    FORWARD(OPTIONAL, MEMORY, job -> Forwarding.run(job.program)),
    MERGE_CHECKS(OPTIONAL, MEMORY, each((job, f) -> NeighbourChecks.run(f))),
    MERGE_COUNTERS(OPTIONAL, MEMORY, each((job, f) -> TwinCounters.run(f))),
    RELATE(OPTIONAL, MEMORY, job -> Relations.run(job.program, job.facts())),
    GUESS_SMALL(OPTIONAL, MEMORY, job -> SmallValues.run(job.program, job.facts(), job.machine, job.isLean)),
    SKIP_IDLE_LOOPS(OPTIONAL, MEMORY, job -> IdleLoops.run(job.program)),
    UNROLL(OPTIONAL, MEMORY, job -> Unrolling.run(job.program, job.machine, job.goal, job.isLean)),
    DROP_UNUSED(REQUIRED, MEMORY, RANGED, job -> UnusedSymbols.removeWithOverflowHandler(job.program)),
    RECORD_RANGES(REQUIRED, MEMORY, Job::recordRanges),

    TIDY_FLOW(REQUIRED, RANGED, each((job, f) -> FlowSimplifier.run(f, Set.of()))),
    MERGE_RANGE_TESTS(OPTIONAL, RANGED, each((job, f) -> RangeTests.merge(f, job.ranges(), job.machine))),
    FORM_SWITCHES(OPTIONAL, RANGED, each((job, f) -> EqualityChains.merge(f, job.ranges(), job.machine))),
    DEAD_CODE(REQUIRED, RANGED, each((job, f) -> DeadCode.run(f))),
    SINK_INTO_CASES(OPTIONAL, RANGED, each((job, f) -> CaseSinking.run(f, job.ranges()))),
    ADD_PREHEADERS(REQUIRED, RANGED, each((job, f) -> Preheaders.add(f))),
    INDUCTION(OPTIONAL, RANGED, each((job, f) -> Induction.run(f, job.ranges(), job.machine, job.goal))),
    LOWER_STEPS(REQUIRED, RANGED, each((job, f) -> Steps.lower(f, job.ranges()))),
    LOWER_OPERATIONS(REQUIRED, RANGED, each((job, f) -> Operations.lower(f, job.ranges(), job.machine, job.goal))),
    FOLD_ADDRESSES(OPTIONAL, RANGED, each((job, f) -> AddressModes.fold(f, job.ranges(), job.machine))),
    LOWER_CHECKS(REQUIRED, RANGED, each((job, f) -> Checks.lower(f))),
    LOWER_SWITCHES(REQUIRED, RANGED, each((job, f) -> Switches.lower(f, job.ranges(), job.machine, job.goal))),
    ATTACH_CONDITIONS(REQUIRED, RANGED, each((job, f) -> Branches.attachConditions(f, job.ranges()))),
    SPLIT_EDGES(REQUIRED, RANGED, each((job, f) -> Branches.splitEdges(f))),
    NARROW(REQUIRED, RANGED, job -> Narrowing.run(job.program, job.ranges(), job.machine)),

    LAY_OUT(REQUIRED, Level.MACHINE, each((job, f) -> BlockPlacement.arrange(f)));

    enum Need {
        REQUIRED,
        OPTIONAL
    }

    private final Need need;
    private final Level first;
    private final Level last;

    @SuppressWarnings("ImmutableEnumChecker") // It captures nothing.
    private final Consumer<Job> action;

    Pass(Need need, Level only, Consumer<Job> action) {
        this(need, only, only, action);
    }

    Pass(Need need, Level first, Level last, Consumer<Job> action) {
        this.need = need;
        this.first = first;
        this.last = last;
        this.action = action;
    }

    private static Consumer<Job> each(BiConsumer<Job, Function> action) {
        return job -> job.program.functions().forEach(function -> action.accept(job, function));
    }

    public static Optional<Pass> named(String label) {
        return Arrays.stream(values())
                .filter(pass -> pass.label().equals(label))
                .findFirst();
    }

    /** Those without which a program only gets slower or larger. */
    public static List<Pass> optional() {
        return Arrays.stream(values()).filter(pass -> pass.need == OPTIONAL).toList();
    }

    /** Its name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public void run(Job job) {
        job.run(this);
    }

    @Override
    public Stream<Pass> passes() {
        return Stream.of(this);
    }

    void apply(Job job) {
        Level level = job.program.level();
        if (level.compareTo(first) < 0 || level.compareTo(last) > 0) {
            throw new IllegalStateException(label() + " does not take the level " + level);
        }
        action.accept(job);
    }
}
