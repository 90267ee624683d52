package ual.compiler;

import ual.frontend.lower.Lowered;
import ual.ir.Machine;
import ual.ir.pipeline.Job;
import ual.ir.pipeline.PassObserver;
import ual.ir.pipeline.Schedule;
import ual.ir.represent.Representation;

/** Takes a lowered program through a {@link Schedule}. */
record Pipeline(SourceIndex sources, Lowered lowered, Machine machine, Options options, PassObserver observer) {
    /** If {@code isFrugal}, objects that may not all be alive at once share the heap, not RAM of their own. */
    ual.ir.Program run(boolean isFrugal, boolean isLean) {
        return job(isFrugal).lean(isLean).through(Schedule.FOR_CHIPS);
    }

    ual.ir.Program runForGo() {
        return job(false).through(Schedule.FOR_GO);
    }

    private Job job(boolean isFrugal) {
        return new Job(
                        lowered.program(),
                        new Job.Source(lowered.runtime(), lowered::detachedRuntime, sources::isUsers),
                        new Representation.Options(
                                machine, options.goal(), options.unchecked(), options.collectorStress(), isFrugal))
                .without(options.disabledPasses())
                .observedBy(observer, options.verifies());
    }
}
