package ual.ir.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Machines;
import ual.ir.Program;
import ual.ir.eval.Evaluator;
import ual.ir.eval.Outcome;

/** Random programs do the same after each low-level pass as before it. */
class RandomProgramsTest {
    private static final List<Machine> MACHINES = List.of(Machines.MOS, Machines.AVR, Machines.THUMB);

    private static final List<Stage> STAGES = List.of(
            Pass.SIMPLIFY,
            Pass.INLINE,
            Pass.RECURSION,
            Pass.PROMOTE_GLOBALS,
            Pass.ROTATE_LOOPS,
            Pass.FORWARD,
            Pass.HOIST,
            Pass.SIMPLIFY,
            Pass.RELATE,
            Pass.SIMPLIFY,
            Pass.SKIP_IDLE_LOOPS,
            Pass.UNROLL,
            Schedule.PREPARE);

    @Test
    void passesKeepTheMeaning() {
        for (int seed = 0; seed < 240; seed++) {
            check(seed);
        }
    }

    static void check(int seed) {
        Machine machine = MACHINES.get(seed % 3);
        Goal goal = List.of(Goal.SPEED, Goal.SIZE, Goal.SPEED, Goal.PLAIN).get(seed % 4);
        Program program = RandomPrograms.of(seed);
        byte[] input = new byte[300];
        new Random(seed).nextBytes(input);
        String expected = behaviour(program, machine, input);
        STAGES.forEach(stage -> {
            Jobs.run(stage, program, machine, goal);
            assertThat(behaviour(program, machine, input))
                    .as("seed %d after %s", seed, stage)
                    .isEqualTo(expected);
        });
    }

    private static String behaviour(Program program, Machine machine, byte[] input) {
        Outcome outcome = new Evaluator(program, machine).withInput(input).run();
        return outcome.problem() + " " + outcome.status() + " "
                + outcome.output().chars().boxed().toList();
    }
}
