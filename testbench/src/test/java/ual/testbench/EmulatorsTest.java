package ual.testbench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.ExecutionMode;
import ual.codegen.Target;
import ual.codegen.link.DoesNotFitException;
import ual.compiler.Targets;
import ual.ir.Goal;
import ual.simulation.emulator.Emulator;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.LocalHost;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.PrgFile;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;
import ual.testbench.difftest.Build;
import ual.testbench.difftest.Engine;

/** The cases in the installed emulators, and the simulators' cycles against theirs. */
@org.junit.jupiter.api.parallel.Execution(ExecutionMode.CONCURRENT)
class EmulatorsTest {
    private static final Set<String> TOO_MUCH_FOR_512_BYTES = Set.of(
            "table_made_after_the_peak",
            "many_references_alive",
            "heap_numbered_entries",
            "heap_roots",
            "heap_tables",
            "held_strings_do_not_grow",
            "long_string_joined_with_two",
            "program_lisp",
            "recursion_holds_growing_objects",
            "stack_deeper_than_ram",
            "vectors_and_strings_grow",
            "vectors_over_a_dirty_heap",
            "window_turns_to_keys_in_little_memory",
            "windows_at_extreme_keys");

    private static final long LIMIT = 200_000_000;
    private static final int CHROUT = 0xFFD2;

    /** Stops the timer's interrupt and the screen, and waits two frames for that to take effect. */
    private static final String QUIET_MACHINE = "a97f 8d0ddc ad0ddc a90b 8d11d0 a020 a200 ca d0fd 88 d0f8";

    /** Points CHROUT's vector at an RTS, and prints once to mark the start. */
    private static final String EMPTY_CHROUT = "a960 8d1303 a913 8d2603 a903 8d2703 a921 20d2ff";

    private interface Check {
        void run(Case program, Target target, Emulator emulator);
    }

    private static Stream<DynamicTest> each(List<Case> programs, String name, Check check) {
        Host host = new LocalHost();
        Target target = Targets.named(name).orElseThrow();
        Emulator emulator = Tools.orSkip(
                "the tests in the emulator for " + name,
                () -> Emulator.on(host, Targets.named(name).orElseThrow().board()));
        return programs.stream()
                .map(program -> dynamicTest(program.toString(), () -> check.run(program, target, emulator)));
    }

    private static void assertAnswer(Case program, Target target, Emulator emulator) {
        program.assertRuns(program.build(target, Goal.SPEED), emulator);
    }

    @TestFactory
    Stream<DynamicTest> casesInVice() {
        return each(Case.CASES, "c64", EmulatorsTest::assertAnswer);
    }

    @TestFactory
    Stream<DynamicTest> casesInSimavr() {
        return each(Case.CASES, "uno", EmulatorsTest::assertAnswer);
    }

    @TestFactory
    Stream<DynamicTest> casesOnTheMega2560() {
        return each(Case.CASES, "mega2560", EmulatorsTest::assertAnswer);
    }

    /** All that fit, but those whose live objects outgrow the heap as they run. */
    @TestFactory
    Stream<DynamicTest> casesOnTheAttiny85() {
        List<Case> small = Case.CASES.stream()
                .filter(program -> !TOO_MUCH_FOR_512_BYTES.contains(program.toString()))
                .filter(program -> fits(program, Targets.named("attiny85").orElseThrow()))
                .toList();
        assertThat(small).hasSizeGreaterThanOrEqualTo(27);
        return each(small, "attiny85", EmulatorsTest::assertAnswer);
    }

    private static boolean fits(Case program, Target target) {
        try {
            program.image(program.build(target, Goal.SPEED));
            return true;
        } catch (DoesNotFitException e) {
            return false;
        }
    }

    @TestFactory
    Stream<DynamicTest> casesInQemu() {
        return each(Case.CASES, "microbit", EmulatorsTest::assertAnswer);
    }

    @TestFactory
    Stream<DynamicTest> casesOnTheLm3s6965() {
        return each(Case.CASES, "lm3s6965", EmulatorsTest::assertAnswer);
    }

    @TestFactory
    Stream<DynamicTest> casesOnThePico() {
        return each(Case.CASES, "pico", EmulatorsTest::assertAnswer);
    }

    /** Up to the first byte: after that simavr's USART is slower than the data sheet's, as it counts a parity bit. */
    @TestFactory
    Stream<DynamicTest> cyclesEqualSimavrs() {
        return each(Case.BENCHMARKS, "uno", (program, target, simavr) -> {
            for (Goal goal : List.of(Goal.SPEED, Goal.SIZE)) {
                Build build = program.build(target, goal);
                assertThat(program.assertRuns(build, Case.simulator(target)).cyclesToOutput())
                        .isPositive()
                        .isEqualTo(program.assertRuns(build, simavr).cyclesToOutput());
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> cyclesEqualVices() {
        return each(Case.BENCHMARKS, "c64", (program, target, vice) -> {
            byte[] prg = onQuietMachine(Engine.file(program.image(program.build(target, Goal.SPEED))));
            Simulator simulator = Simulator.load(
                    "c64", prg, new Terminal(InputStream.nullInputStream(), OutputStream.nullOutputStream()));
            simulator.startProfiling();
            Execution ours = simulator.run(LIMIT);
            Execution theirs = vice.run(prg, InputStream.nullInputStream(), OutputStream.nullOutputStream(), LIMIT);
            // The simulator's CHROUT is an RTS of 6 cycles, and the ROM's has a jump of 5 before it. VICE stops on the
            // last cycle of the store of the status, and the simulator's clock before the first.
            long jumps = 5 * simulator.cyclesByAddress().get(CHROUT) / 6;
            assertThat(ours.end()).as(ours.problem()).isEqualTo(Execution.End.EXITED);
            assertThat(theirs.cycles() - theirs.cyclesToOutput())
                    .isEqualTo(ours.cycles() - ours.cyclesToOutput() + jumps + 3);
        });
    }

    /** Appends code that quietens the machine and jumps to the program, and points the SYS line at it. */
    private static byte[] onQuietMachine(byte[] prg) {
        int entry = PrgFile.entry(prg);
        ByteArrayOutputStream longer = new ByteArrayOutputStream();
        longer.writeBytes(prg);
        longer.writeBytes(HexFormat.of().parseHex((QUIET_MACHINE + EMPTY_CHROUT + "4c").replace(" ", "")));
        longer.write(entry);
        longer.write(entry >> 8);
        String text = longer.toString(StandardCharsets.ISO_8859_1);
        String start = Integer.toString(0x0801 + prg.length - 2);
        assertThat(start).hasSameSizeAs(Integer.toString(entry));
        return text.replaceFirst(Integer.toString(entry), start).getBytes(StandardCharsets.ISO_8859_1);
    }
}
