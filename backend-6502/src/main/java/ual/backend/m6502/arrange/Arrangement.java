package ual.backend.m6502.arrange;

import java.util.Set;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.check.ArrangementCheck;

/** Gets a routine ready for selection. */
public final class Arrangement {
    private Arrangement() {}

    public static void run(Routine routine, StackRoutines stack, boolean isChecked) {
        routine.renumber();
        ArrangementCheck check =
                isChecked ? new ArrangementCheck(routine, Set.of(stack.stash(), stack.unstash())) : null;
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
        if (check != null) {
            check.compare();
        }
        Tidying.skipEmptyBlocks(routine);
    }
}
