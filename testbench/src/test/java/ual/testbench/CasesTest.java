package ual.testbench;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import ual.codegen.Target;
import ual.ir.Goal;
import ual.ir.pipeline.Pass;
import ual.testbench.difftest.Build;
import ual.testbench.difftest.Engine;

/** Every case everywhere, with the IR verified after each pass and each register allocation proved. */
@Execution(ExecutionMode.CONCURRENT)
class CasesTest {
    static List<Case> cases() {
        return Case.CASES;
    }

    static List<Arguments> builds() {
        List<Arguments> builds = new ArrayList<>();
        for (Case program : Case.CASES) {
            for (Target target : Engine.simulatedTargets()) {
                for (Goal goal : Goal.values()) {
                    builds.add(Arguments.of(program, program.build(target, goal)));
                }
            }
        }
        return builds;
    }

    @ParameterizedTest
    @MethodSource("cases")
    void interpreted(Case program) {
        program.assertInterpreted();
    }

    @ParameterizedTest
    @MethodSource("builds")
    void simulated(Case program, Build build) {
        program.assertRuns(build, Case.simulator(build.target()));
        boolean hasHeap = program.image(build).parts().stream()
                .anyMatch(part -> part.name().contains("heap"));
        if (hasHeap) {
            program.assertRuns(build.with(build.options().withCollectorStress(true)), Case.simulator(build.target()));
        }
    }

    /** Each case takes its turn with two of the optional passes left out, on one of the chips. */
    @ParameterizedTest
    @MethodSource("cases")
    void withoutOptionalPasses(Case program) {
        int turn = Case.CASES.indexOf(program);
        List<Pass> optional = Pass.optional();
        List<Target> targets = Engine.simulatedTargets();
        Build build = program.build(targets.get(turn % targets.size()), Goal.SPEED);
        Set<Pass> disabled = EnumSet.of(optional.get(turn % optional.size()), optional.get(turn / 2 % optional.size()));
        program.assertRuns(build.with(build.options().withDisabledPasses(disabled)), Case.simulator(build.target()));
    }
}
