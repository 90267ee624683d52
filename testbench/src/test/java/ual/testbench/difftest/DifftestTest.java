package ual.testbench.difftest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.ir.Goal;
import ual.ir.pipeline.Pass;
import ual.testbench.generator.DynamicProgram;
import ual.testbench.generator.realistic.RealisticProgram;

class DifftestTest {
    private static final Build UNO = new Build(Targets.named("uno").orElseThrow(), Options.DEFAULT);

    /** The campaign shrinks the program itself; a smaller seed would be no simpler. */
    @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void generatedProgramsAgreeEverywhere(@ForAll @LongRange(max = 1_000_000) long seed) {
        assertThat(new Campaign(everyBuild(), Engine.simulators(), 1).check(seed))
                .isEmpty();
    }

    @Property(tries = 10, seed = "2", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void realisticAndDynamicProgramsAgreeEverywhere(@ForAll @LongRange(max = 1_000_000) long seed) {
        assertThat(new Campaign(RealisticProgram::new, everyBuild(), Engine.simulators(), 1).check(seed))
                .isEmpty();
        assertThat(new Campaign(DynamicProgram::new, everyBuild(), Engine.simulators(), 1).check(seed))
                .isEmpty();
    }

    private static List<Build> everyBuild() {
        List<Build> builds = new ArrayList<>();
        for (Target target : Engine.simulatedTargets()) {
            for (Goal goal : Goal.values()) {
                builds.add(new Build(target, Options.DEFAULT.withGoal(goal).withVerification(true)));
            }
        }
        return builds;
    }

    private static Verdict judge(String output, int status, String problem) {
        Source source = new Source("test.ual", "package main\nfunction main() print(12) print(345) return 6 end\n");
        Reference reference =
                new Reference(Loader.load(source, LoadOptions.DEFAULT).program(), Map.of(), 100);
        return reference.judge(UNO, (program, build, limit) -> new Transcript(output, status, problem));
    }

    @Test
    void aDifferenceIsPlaced() {
        assertThat(judge("12\n345\n", 6, "").kind()).isEqualTo(Verdict.Kind.AGREES);
        assertThat(judge("12\n3x5\n", 6, "").detail()).contains("byte 4 (line 2)", "\"345\\n\"", "\"3x5\\n\"");
        assertThat(judge("12\n345\n", 7, "").detail()).isEqualTo("the status is 7, and should be 6");
        assertThat(judge("12\n345\n", -1, "wild write").detail()).isEqualTo("wild write");
    }

    @Test
    void runningOutOfMemoryIsNoAgreementAndNoExcuse() {
        assertThat(judge("12\nerror: out of memory\n", 70, "").kind()).isEqualTo(Verdict.Kind.RAN_OUT);
        assertThat(judge("13\nerror: out of memory\n", 70, "").kind()).isEqualTo(Verdict.Kind.DIFFERS);
    }

    @Test
    void aGeneratedProgramMayRunOutOfMemoryOnlyOnASmallChip() {
        Engine runsOut = (program, build, limit) -> new Transcript("error: out of memory\n", 70, "");
        Build microbit = new Build(Targets.named("microbit").orElseThrow(), Options.DEFAULT);
        assertThat(new Campaign(List.of(UNO), runsOut, 1).check(1)).isEmpty();
        assertThat(new Campaign(List.of(microbit), runsOut, 1).check(1)).isPresent();
    }

    @Test
    void aFailureIsShrunkToAFewLines() {
        Engine isOffByOne = (program, build, limit) -> {
            Transcript right = new Reference(program, Map.of(), Long.MAX_VALUE).transcript();
            return new Transcript(right.output(), right.status() == 0 ? 0 : right.status() + 1, "");
        };
        Campaign.Failure failure =
                new Campaign(List.of(UNO), isOffByOne, 1).check(1).orElseThrow();
        assertThat(failure.program().lines()).hasSizeLessThan(12);
        assertThat(failure.blame()).contains("agrees after every pass");
    }

    @Test
    void thePassWithoutWhichItAgreesIsNamed() {
        Reference reference = interpret("package main function main() print(1) end");
        Engine faultyHoisting = (program, build, limit) ->
                new Transcript(build.options().disabledPasses().contains(Pass.HOIST) ? "1\n" : "2\n", 0, "");
        assertThat(reference.blame(UNO, faultyHoisting)).endsWith("it agrees with --disable-pass hoist");
    }

    @Test
    void theEvaluatorGivesABlockItsContentsAndItsPlace() {
        Reference reference = interpret("""
                package main import "mem"
                function main()
                  local fixed, page = mem.At(0x800, [7, 8]), mem.Aligned(2048, "ab")
                  mem.At(0x3000, [9])
                  print(fixed, page % 2048, mem.Peek(0x801), mem.Peek(0x3000), mem.Peek16(page))
                end
                """);
        assertThat(reference.transcript().output()).isEqualTo("2048 0 8 9 25185\n");
        for (Target target : Engine.simulatedTargets()) {
            assertThat(reference.judge(new Build(target, Options.DEFAULT), Engine.evaluator()))
                    .isEqualTo(Verdict.AGREEMENT);
        }
    }

    private static Reference interpret(String text) {
        return new Reference(
                Loader.load(new Source("test.ual", text), LoadOptions.DEFAULT).program(), Map.of(), 1000);
    }

    @Test
    void aBoardThatLacksAFunctionIsCountedApart() {
        Reference reference = interpret("""
                package main import "io" import "sys"
                function main() sys.OnPin(2, io.FALLING, function() end) end
                """);
        Build c64 = new Build(Targets.named("c64").orElseThrow(), Options.DEFAULT);
        assertThat(reference.judge(c64, Engine.simulators()).kind()).isEqualTo(Verdict.Kind.UNAVAILABLE);
        assertThat(reference.judge(UNO, Engine.simulators()).kind()).isEqualTo(Verdict.Kind.AGREES);
    }

    @Test
    void aRefusalForAnotherReasonDiffersAndIsNoCrash() {
        Reference reference = interpret("""
                package main import "sys"
                function main() sys.OnTimer(1000, function() kept = {kept} end) print(kept == 1) end
                """);
        Verdict verdict = reference.judge(UNO, Engine.simulators());
        assertThat(verdict.kind()).isEqualTo(Verdict.Kind.DIFFERS);
        assertThat(verdict.detail())
                .startsWith("the compiler refuses it: an interrupt handler must not allocate")
                .hasLineCount(1);
    }
}
