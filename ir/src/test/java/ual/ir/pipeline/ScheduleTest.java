package ual.ir.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import ual.ir.Goal;
import ual.ir.Machines;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.infer.Facts;
import ual.ir.represent.Representation;
import ual.ir.text.IrParser;

class ScheduleTest {
    private static final List<Pass> ORDER = Schedule.FOR_CHIPS.passes().toList();

    private final Program program = IrParser.parse("""
            level memory
            function @start() {
              %a = native "get"
              %b = and %a, 7
              %c = add %b, 0
              native "exit" %c
              unreachable
            }
            """);
    private final Job job = new Job(
            program,
            new Job.Source(null, () -> null, Place::isUsers),
            new Representation.Options(Machines.AVR, Goal.SPEED, false, false, false));

    @Test
    void everyPassIsScheduled() {
        assertThat(ORDER).contains(Pass.values());
    }

    @Test
    void theOrderingsHold() {
        for (Schedule.Ordering ordering : Schedule.ORDERINGS) {
            assertThat(ORDER.indexOf(ordering.earlier()))
                    .as(ordering.toString())
                    .isBetween(0, ORDER.lastIndexOf(ordering.later()) - 1);
        }
    }

    @Test
    void factsAreInferredAnewOnlyAfterAChange() {
        Facts first = job.facts();
        job.run(Pass.HOIST);
        assertThat(job.facts()).isSameAs(first);
        job.run(Pass.SIMPLIFY);
        assertThat(job.facts()).isNotSameAs(first);
    }

    @Test
    void aPassRefusesAnotherLevel() {
        assertThatThrownBy(() -> job.run(Pass.CLONE)).hasMessage("clone does not take the level MEMORY");
    }

    @Test
    void onlyOptionalPassesCanBeLeftOut() {
        assertThatThrownBy(() -> job.without(Set.of(Pass.REPRESENT))).isInstanceOf(IllegalArgumentException.class);
    }
}
