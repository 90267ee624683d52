package ual.ir.pipeline;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A pass, or several. */
public sealed interface Stage permits Pass, Stage.Sequence, Stage.IfChanged, Stage.Rounds {
    void run(Job job);

    /** All that may run, in order. */
    Stream<Pass> passes();

    record Sequence(Predicate<Job> condition, List<Stage> stages) implements Stage {
        @Override
        public void run(Job job) {
            if (condition.test(job)) {
                stages.forEach(stage -> stage.run(job));
            }
        }

        @Override
        public Stream<Pass> passes() {
            return stages.stream().flatMap(Stage::passes);
        }
    }

    record IfChanged(Pass pass, Stage then) implements Stage {
        @Override
        public void run(Job job) {
            if (job.isChangedBy(pass)) {
                then.run(job);
            }
        }

        @Override
        public Stream<Pass> passes() {
            return Stream.concat(pass.passes(), then.passes());
        }
    }

    /** The body runs twice or more: again after the first of the {@code movers} that changes anything. */
    record Rounds(int most, Stage body, List<Pass> movers) implements Stage {
        @Override
        public void run(Job job) {
            body.run(job);
            for (int round = 1; round < most && (movers.stream().anyMatch(job::isChangedBy) || round == 1); round++) {
                body.run(job);
            }
        }

        @Override
        public Stream<Pass> passes() {
            return Stream.concat(body.passes(), movers.stream());
        }
    }
}
