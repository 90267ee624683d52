package ual.ir.prepare;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.eval.Evaluator;
import ual.ir.eval.Outcome;
import ual.ir.infer.Facts;
import ual.ir.loop.IdleLoops;
import ual.ir.loop.InvariantMotion;
import ual.ir.loop.Relations;
import ual.ir.loop.Rotation;
import ual.ir.loop.Unrolling;
import ual.ir.memory.Forwarding;
import ual.ir.memory.GlobalPromotion;
import ual.ir.pass.Inliner;
import ual.ir.pass.PassTests;
import ual.ir.pass.RandomPrograms;
import ual.ir.pass.Recursion;
import ual.ir.pass.Simplifier;
import ual.ir.pipeline.Schedule;
import ual.ir.verify.Verifier;

/** Random programs do the same after each low-level pass as before it. */
class RandomProgramsTest {
    private static final List<Machine> MACHINES = List.of(PassTests.MOS, PassTests.AVR, PassTests.THUMB);

    @Test
    void passesKeepTheMeaning() {
        for (int seed = 0; seed < 240; seed++) {
            check(seed);
        }
    }

    static void check(int seed) {
        Machine machine = MACHINES.get(seed % 3);
        Goal goal = List.of(Goal.SPEED, Goal.SIZE, Goal.SPEED, Goal.PLAIN).get(seed % 4);
        Map<String, Consumer<Program>> passes = new LinkedHashMap<>();
        passes.put("simplify", Simplifier::run);
        passes.put("inline", program -> Inliner.run(program, goal, new Simplifier()));
        passes.put("recursion", program -> Recursion.run(program, goal));
        passes.put("globals", program -> GlobalPromotion.run(program, machine, goal));
        passes.put("rotate", program -> Rotation.run(program, goal));
        passes.put("forward", Forwarding::run);
        passes.put("hoist", InvariantMotion::run);
        passes.put("simplify again", Simplifier::run);
        passes.put("relate", program -> Relations.run(program, Facts.infer(program, machine)));
        passes.put("simplify once more", Simplifier::run);
        passes.put("idle", IdleLoops::run);
        passes.put("unroll", program -> Unrolling.run(program, machine, goal));
        passes.put("prepare", program -> PassTests.run(Schedule.PREPARE, program, machine, goal));
        Program program = RandomPrograms.of(seed);
        byte[] input = new byte[300];
        new Random(seed).nextBytes(input);
        String expected = behaviour(program, machine, input);
        passes.forEach((name, pass) -> {
            pass.accept(program);
            Verifier.verify(program);
            assertThat(behaviour(program, machine, input))
                    .as("seed %d after %s", seed, name)
                    .isEqualTo(expected);
        });
    }

    private static String behaviour(Program program, Machine machine, byte[] input) {
        Outcome outcome = new Evaluator(program, machine).withInput(input).run();
        return outcome.problem() + " " + outcome.status() + " "
                + outcome.output().chars().boxed().toList();
    }
}
