package ual.backend.m6502.arrange;

import ual.backend.m6502.bytes.Routine;

/** Gets a routine ready for selection. */
public final class Arrangement {
    private Arrangement() {}

    public static void run(Routine routine, StackRoutines stack) {
        routine.renumber();
        Tidying.removeTrivialParameters(routine);
        DeadSteps.remove(routine);
        Tidying.joinBlocks(routine);
        BitTests.simplify(routine);
        DeadSteps.remove(routine);
        Motion motion = new Motion(routine);
        motion.hoistInvariants();
        motion.sinkToUses();
        Folding.foldLoads(routine);
        Scheduling.run(routine);
        Folding.foldUpdates(routine);
        Pointers.pair(routine);
        Saves.insert(routine, stack);
        Coalescing.run(routine);
        Folding.fuseCounting(routine);
        Tidying.skipEmptyBlocks(routine);
    }
}
