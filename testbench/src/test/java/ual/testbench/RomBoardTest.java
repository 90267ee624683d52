package ual.testbench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import ual.codegen.Target;
import ual.codegen.link.DoesNotFitException;
import ual.codegen.link.Image;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.ir.Goal;
import ual.simulation.emulator.Emulator;
import ual.simulation.simulator.RomComputer;
import ual.simulation.simulator.Terminal;
import ual.testbench.difftest.Build;
import ual.testbench.difftest.Transcript;

/** A 6502 that is not a C64: two boards that are only directories, and run from ROM. */
@Execution(ExecutionMode.CONCURRENT)
class RomBoardTest {
    private static final Target ROM = Targets.in(Path.of("src/test/resources/boards/rom"));
    private static final Target MONITOR = Targets.in(Path.of("src/test/resources/boards/monitor"));
    private static final Emulator COMPUTER =
            (file, in, out, limit) -> new RomComputer(file, new Terminal(in, out)).run(limit);

    /** Each case for speed from reset, and a third of them at each level under the monitor. */
    static List<Arguments> cases() {
        List<Arguments> builds = new ArrayList<>();
        for (Case program : Case.CASES) {
            builds.add(Arguments.of(program, program.build(ROM, Goal.SPEED)));
            builds.add(Arguments.of(program, program.build(MONITOR, Goal.values()[builds.size() % 3])));
        }
        return builds;
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theCasesRun(Case program, Build build) {
        program.assertRuns(build, COMPUTER);
    }

    static List<Build> builds() {
        List<Build> builds = new ArrayList<>();
        for (Target target : List.of(ROM, MONITOR)) {
            for (Goal goal : Goal.values()) {
                builds.add(new Build(target, Options.DEFAULT.withGoal(goal).withVerification(true)));
            }
        }
        return builds;
    }

    private static Loaded load(String text, Target target) {
        return Loader.load(
                new Source("test.ual", "package main\n" + text),
                LoadOptions.DEFAULT.withPlatform(Targets.platform(target)));
    }

    private static Image compile(String text, Build build) {
        Loaded loaded = load(text, build.target());
        assertThat(loaded.report()).isEmpty();
        return UalCompiler.compile(loaded.program(), build.target(), build.options());
    }

    private static String run(String text, Build build) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        var run = COMPUTER.run(compile(text, build).bytes(), InputStream.nullInputStream(), out, 200_000_000);
        return new Transcript(out.toString(ISO_8859_1), run.status(), run.problem()).toString();
    }

    @ParameterizedTest
    @MethodSource("builds")
    void handlersOfTwoSourcesRunBesideRecursion(Build build) {
        assertThat(run("""
                import "sys"
                ticks, wrong = 100, 0
                function sum(n) if n == 0 then return 0 end return (sum(n - 1) ^ 0) * 3 % 1001 + n end
                function onTimer()
                  if sum(70) != expected then wrong = wrong + 1 end
                  ticks = ticks + 1
                  if ticks == 105 then sys.OnTimer(1000, nil) end
                end
                function main()
                  expected = sum(70)
                  local deep = sum(300)
                  sys.OnTimer(250000, onTimer)
                  while ticks < 105 do if sum(300) != deep then wrong = wrong + 1 end end
                  print(ticks, wrong, sys.Millis() > 500)
                  sys.OnTimer(1000000, onTimer)
                  return 7
                end
                """, build)).isEqualTo("105 0 1\n[exit 7]\n");
    }

    @ParameterizedTest
    @MethodSource("builds")
    void aRebootSetsTheDataUpAgain(Build build) {
        assertThat(run("""
                import "mem"
                import "sys"
                counts = [5, 6, 7]
                function main()
                  local turn = mem.Peek(0x7F80) & 1
                  counts[turn] = counts[turn] + 10
                  print(counts[0] + counts[1], sys.Millis() < 100)
                  if mem.Peek(0x7F81) != 42 then
                    mem.Poke(0x7F81, 42)
                    sys.Reboot()
                  end
                end
                """, build)).isEqualTo("21 1\n21 1\n[exit 0]\n");
    }

    @ParameterizedTest
    @MethodSource("builds")
    void recursionWithoutEndIsAFault(Build build) {
        assertThat(run("function down(n) return down(n + 1) / 2 + n end function main() print(down(1)) end", build))
                .contains("error: call stack overflow")
                .endsWith("[exit 70]\n");
    }

    @Test
    void aJumpThroughATableLeavesTheCodeAlone() {
        StringBuilder cases = new StringBuilder();
        for (int i = 0; i < 12; i++) {
            cases.append("case ")
                    .append(i)
                    .append(": total = total * 3 + ")
                    .append(i * i)
                    .append(" & 255\n");
        }
        String text = "function main() local total = 0 for i = 0, 999 do switch_case(total + i & 15)\n" + cases
                + "end_switch end print(total) end";
        int total = 0;
        for (int i = 0; i < 1000; i++) {
            int key = (total + i) & 15;
            total = key < 12 ? (total * 3 + key * key) & 255 : total;
        }
        Build build = new Build(ROM, Options.DEFAULT);
        assertThat(compile(text, build).parts()).anyMatch(part -> part.name().endsWith(".cases"));
        assertThat(run(text, build)).isEqualTo(total + "\n[exit 0]\n");
    }

    @Test
    void theComputerStopsAtAWriteToRom() {
        assertThat(run("import 'mem' function main() mem.Poke(0x9000, 1) end", new Build(ROM, Options.DEFAULT)))
                .contains("a write to ROM at 0x9000");
    }

    @Test
    void theImageFillsTheRomAndOnlyItsContentsCount() {
        Image image = compile("function main() end", new Build(ROM, Options.DEFAULT));
        assertThat(image.bytes()).hasSize(0x8000).endsWith(0x00, 0x80, 0xF9, 0xFF);
        assertThat(image.flashUsed()).isLessThan(32);
        String large = "function main() print('" + "x".repeat(0x7FF0) + "') end";
        assertThatThrownBy(() -> compile(large, new Build(ROM, Options.DEFAULT)))
                .isInstanceOf(DoesNotFitException.class);
    }

    @Test
    void nothingOfTheC64IsAssumed() {
        assertThat(run("function main() print('caf\u00e9') end", new Build(ROM, Options.DEFAULT)))
                .startsWith("caf\u00c3\u00a9\n");
        assertThat(load("import 'c64' function main() end", ROM).report()).contains("`c64` is not available");
        String block = "import 'mem' block = mem.At(0x7100, [1, 2]) function main() print(mem.Peek(0x7101)) end";
        assertThat(load(block, ROM).report()).contains("`mem.At` is not available");
        assertThat(run(block, new Build(MONITOR, Options.DEFAULT))).isEqualTo("2\n[exit 0]\n");
    }
}
