package ual.testbench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.frontend.tree.Program;
import ual.ir.Goal;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;
import ual.testbench.difftest.Build;
import ual.testbench.difftest.Engine;
import ual.testbench.difftest.Reference;
import ual.testbench.difftest.Transcript;
import ual.testbench.generator.RandomProgram;

/** A timer's handler runs after every few instructions, and neither it nor the main line may notice the other. */
@org.junit.jupiter.api.parallel.Execution(ExecutionMode.CONCURRENT)
class InterruptStormTest {
    private static final int PROGRAMS_PER_BUILD = Integer.getInteger("ual.stormPrograms", 4);

    /** The handler uses the helpers, the stack words and a function that the main line uses too. */
    private static final String HANDLER = """
            hidden = mem.Buffer(4)
            ticks, twin = 0, 0
            function scaled(a, b) return a * b / (b | 1) + a % 7 end
            function onTick() -- ( -> )
              mem.Poke32(hidden, 70001)
              > push(scaled(mem.Peek32(hidden), mem.Peek(hidden))) dup add
              if pop() != 140004 then sys.Exit(99) end
              ticks = ticks + 0x01010101
              twin = -ticks
            end
            """;

    private static final String IMPORTS = "package main\nimport \"mem\"\nimport \"sys\"\n";

    static List<Build> builds() {
        List<Build> builds = new ArrayList<>();
        for (Target target : Engine.simulatedTargets()) {
            for (Goal goal : Goal.values()) {
                builds.add(new Build(target, Options.DEFAULT.withGoal(goal).withVerification(true)));
            }
        }
        return builds;
    }

    private static Program load(String text) {
        Loaded loaded = Loader.load(new Source("storm.ual", text), LoadOptions.DEFAULT);
        assertThat(loaded.program()).as(loaded.report()).isNotNull();
        return loaded.program();
    }

    private static Transcript inStorm(String text, Build build, int mostInstructions) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        byte[] file = Engine.file(UalCompiler.compile(load(text), build.target(), build.options()));
        Simulator simulator =
                Simulator.load(build.target().name(), file, new Terminal(InputStream.nullInputStream(), out));
        simulator.startStorm(1, mostInstructions);
        Execution execution = simulator.run(2_000_000_000);
        return new Transcript(out.toString(StandardCharsets.ISO_8859_1), execution.status(), execution.problem());
    }

    @ParameterizedTest
    @MethodSource("builds")
    void sharedGlobalsAreNeitherCachedNorTorn(Build build) {
        assertThat(inStorm(IMPORTS + HANDLER + """
                function main()
                  sys.OnTimer(20000, onTick)
                  while ticks == 0 do end
                  local wrong, total = 0, 0
                  for i = 1, 6 do
                    local seen = ticks
                    while ticks == seen do end
                    -- This undoes the multiplication by 0x01010101, and gives a small count unless the read was torn.
                    local count = seen * 0xFFFFFF01
                    if count < 0 or count > 60000 then wrong = wrong + 1 end
                    if sys.Critical(function() return ticks + twin end) != 0 then wrong = wrong + 100 end
                    total = total + scaled(100000 + i, i)
                  end
                  sys.OnTimer(20000, nil)
                  print(wrong, total)
                end
                """, build, 6)).hasToString("0 532415\n[exit 0]\n");
    }

    /** The simulators stop at a byte that is sent too soon. */
    @ParameterizedTest
    @MethodSource("builds")
    void aHandlerMayPrintWhileTheMainLineDoes(Build build) {
        String output = inStorm(IMPORTS + """
                import "fmt"
                calls, printed = 0, 0
                function onTick()
                  calls = calls + 1
                  if calls & 15 == 0 and printed < 200 then
                    fmt.Printf("!")
                    printed = printed + 1
                  end
                end
                function main()
                  sys.OnTimer(20000, onTick)
                  while printed < 200 do fmt.Printf("ab") end
                end
                """, build, 40).toString();
        assertThat(output.replace("!", "")).matches("(ab)+\\[exit 0]\n");
        assertThat(output.chars().filter(c -> c == '!')).hasSize(200);
    }

    /** Digits, formats and patterns all keep their work in static memory. */
    @ParameterizedTest
    @MethodSource("builds")
    void aHandlerLeavesTheLibrarysWorkInProgressAlone(Build build) {
        Transcript transcript = inStorm(IMPORTS + """
                import "fmt"
                calls, isBusy = 0, false
                function onTick()
                  calls = calls + 1
                  if isBusy and calls & 63 == 0 then fmt.Printf("%d", calls & 64 | ("..x"):find("x+")) end
                end
                function main()
                  sys.OnTimer(20000, onTick)
                  local wrong = 0
                  for n = 123456, 123499 do
                    isBusy = true
                    local text = tostring(n)
                    if tonumber(text) != n or text:find("34%d") != 3 then wrong = wrong + 1 end
                    isBusy = false
                  end
                  return wrong
                end
                """, build, 30);
        assertThat(transcript.toString()).matches("(3|67){10,}\\[exit 0]\n");
    }

    @ParameterizedTest
    @MethodSource("builds")
    void generatedProgramsKeepTheirAnswers(Build build) {
        int first = builds().stream().map(Build::toString).toList().indexOf(build.toString()) * PROGRAMS_PER_BUILD;
        for (int seed = first; seed < first + PROGRAMS_PER_BUILD; seed++) {
            String calm = new RandomProgram(seed)
                    .text()
                    .replaceAll("import \"(mem|sys)\"\n", "")
                    .replace("package main\n", IMPORTS);
            String stormy = calm.replace("function main()", "function main() sys.OnTimer(20000, onTick)") + HANDLER;
            assertThat(inStorm(stormy, build, 60))
                    .as("seed %d", seed)
                    .isEqualTo(new Reference(load(calm), Map.of(), 200_000).transcript());
        }
    }
}
