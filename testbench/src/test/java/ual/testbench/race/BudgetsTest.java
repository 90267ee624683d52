package ual.testbench.race;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.frontend.tree.Program;
import ual.testbench.difftest.Engine;

/** Speed and size may not fall behind the recorded results; {@code bench/race --write} records new ones. */
@Execution(ExecutionMode.CONCURRENT)
class BudgetsTest {
    private static final Path SUITE = Path.of("../bench");
    private static final double SLACK = 1.03;

    static List<Arguments> benchmarks() throws IOException {
        List<Arguments> all = new ArrayList<>();
        for (Suite suite : Suite.values()) {
            new Race(SUITE, suite, true).benchmarks().forEach(name -> all.add(Arguments.of(suite, name)));
        }
        return all;
    }

    @ParameterizedTest
    @MethodSource("benchmarks")
    void aBenchmarkKeepsItsCyclesAndBytes(Suite suite, String benchmark) throws Exception {
        Race race = new Race(SUITE, suite, true);
        List<Event> events = suite == Suite.KERNELS ? List.of(Event.values()) : List.of(Event.CYCLES, Event.BYTES);
        for (Target target : Engine.simulatedTargets()) {
            List<Result> measured = race.measure(benchmark, target, events);
            for (Event event : events) {
                assertThat(figure(measured, benchmark, target, event))
                        .as("%s on %s: %s", benchmark, target.name(), event.title())
                        .isLessThanOrEqualTo((long) (SLACK * figure(race.recorded(), benchmark, target, event)));
            }
        }
    }

    private static long figure(List<Result> results, String benchmark, Target target, Event event) {
        return event.figure(results.stream()
                .filter(result -> result.benchmark().equals(benchmark)
                        && result.target().equals(target.name())
                        && result.compiler().equals(event.compiler()))
                .findFirst()
                .orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({"c64, 100", "uno, 200", "microbit, 200"})
    void helloWorldIsSmall(String target, int bytes) {
        Program hello = Loader.load(Path.of("../examples/hello.ual"), LoadOptions.DEFAULT)
                .program();
        assertThat(Race.sizeOf(file(hello, target))).isLessThanOrEqualTo(bytes);
    }

    /** A chain of tests would take 60 more of them to reach the last case than the first. */
    @ParameterizedTest
    @CsvSource({"c64, 1, 10", "uno, 1, 10", "microbit, 1, 10", "c64, 4, 40", "uno, 4, 20", "microbit, 4, 20"})
    void everyCaseOfASwitchIsAboutAsNear(String target, int spacing, int mostCycles) {
        assertThat(cyclesToCase(target, spacing, 61) - cyclesToCase(target, spacing, 1))
                .isBetween((long) -mostCycles, (long) mostCycles);
    }

    private static long cyclesToCase(String target, int spacing, int wanted) {
        StringBuilder cases = new StringBuilder();
        for (int i = 0; i < 63; i++) {
            cases.append("case %d: mem.Poke(cell + %d, %d)\n".formatted(i * spacing, i, 255 - i));
        }
        String text = """
                package main
                import "mem"
                cell = mem.Buffer(64)
                function main()
                  mem.Poke(cell, %d)
                  switch_case(mem.Peek(cell)) %s end_switch
                  print("!")
                end""".formatted(wanted * spacing, cases);
        Program program =
                Loader.load(new Source("switch.ual", text), LoadOptions.DEFAULT).program();
        return Race.execute(target, file(program, target), OutputStream.nullOutputStream())
                .cyclesToOutput();
    }

    private static byte[] file(Program program, String target) {
        return Engine.file(UalCompiler.compile(program, Targets.named(target).orElseThrow(), Options.DEFAULT));
    }
}
