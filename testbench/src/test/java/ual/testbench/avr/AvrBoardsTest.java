package ual.testbench.avr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import ual.backend.avr.AvrTarget;
import ual.codegen.Target;
import ual.codegen.link.DoesNotFitException;
import ual.codegen.link.Image;
import ual.compiler.Targets;
import ual.ir.Goal;
import ual.ir.text.IrParser;
import ual.simulation.emulator.Emulator;
import ual.simulation.emulator.LocalHost;
import ual.simulation.emulator.Simavr;
import ual.simulation.simulator.Execution;
import ual.testbench.Chip;
import ual.testbench.Tools;
import ual.testbench.difftest.Engine;

/** The pins, timers, interrupts and consoles of the three boards, in simavr. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AvrBoardsTest {
    private static final String HEAD = "package main\nimport \"io\"\nimport \"mem\"\nimport \"sys\"\n";

    private final LocalHost host = new LocalHost();
    private final Map<String, Simavr> emulators = new HashMap<>();

    private record Run(Execution execution, String output, List<Simavr.Edge> edges, Target target) {
        /** The microseconds from each change of the pin to the next, from the first time that it is high. */
        List<Double> intervals(int pin) {
            List<Double> intervals = new ArrayList<>();
            Simavr.Edge last = null;
            for (Simavr.Edge edge : edges) {
                if (edge.pin().equals(target.board().pins().get(pin))
                        && edge.isHigh() != (last != null && last.isHigh())) {
                    if (last != null) {
                        intervals.add((edge.cycle() - last.cycle())
                                * 1e6
                                / target.board().clockHertz());
                    }
                    last = edge;
                }
            }
            return intervals;
        }
    }

    static List<String> boards() {
        return List.of("uno", "mega2560", "attiny85");
    }

    private static Target target(String board) {
        return Targets.named(board).orElseThrow();
    }

    private static int light(String board) {
        return board.equals("attiny85") ? 1 : 13;
    }

    private static String example(String name) throws IOException {
        return Files.readString(Path.of("..", "examples", name + ".ual"));
    }

    private Run run(String board, Image image, String input, int milliseconds) {
        Target target = target(board);
        Simavr simavr;
        synchronized (emulators) {
            simavr = emulators.computeIfAbsent(
                    board,
                    unused -> Tools.orSkip("the tests of " + board, () -> (Simavr) Emulator.on(host, target.board())));
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        List<Simavr.Edge> edges = new ArrayList<>();
        long cycles = (long) milliseconds * target.board().clockHertz() / 1000;
        Execution execution = simavr.run(
                Engine.file(image),
                new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
                out,
                cycles,
                edges::add);
        return new Run(execution, out.toString(StandardCharsets.UTF_8), edges, target);
    }

    private Run run(String board, String source, int milliseconds) {
        return run(board, Chip.build(source, target(board), Goal.SPEED), "", milliseconds);
    }

    @AfterAll
    void close() {
        host.close();
    }

    @ParameterizedTest
    @MethodSource("boards")
    void blinkKeepsTimeAndWritesItsPinWithOneInstruction(String board) throws IOException {
        assertThat(run(board, example("blink"), 1100).intervals(light(board)))
                .hasSize(2)
                .allSatisfy(interval -> assertThat(interval).isCloseTo(500_000, within(20.0)));
        for (Goal goal : List.of(Goal.SPEED, Goal.SIZE)) {
            assertThat(Chip.build(example("blink"), target(board), goal).listing(place -> ""))
                    .containsSubsequence("sbi", "sbi", "cbi")
                    .doesNotContain("pins_");
        }
    }

    @ParameterizedTest
    @MethodSource("boards")
    void eachPinNumberDrivesThePinOfTheDescription(String board) {
        Map<Integer, String> pins = target(board).board().pins();
        Run run = run(board, HEAD + """
                function main()
                  for pin = 0, LAST do
                    io.PinMode(pin, io.OUTPUT)
                    io.WritePin(pin, true)
                    if not io.ReadPin(pin) then sys.Exit(1) end
                    io.WritePin(pin, false)
                    if io.ReadPin(pin) then sys.Exit(2) end
                  end
                end
                """.replace("LAST", Integer.toString(pins.size() - 1)), 100);
        assertThat(run.execution().status()).isZero();
        // The ATtiny85's console holds its input pin high.
        assertThat(run.edges().stream()
                        .filter(edge -> edge.isHigh() && edge.cycle() > 5)
                        .map(Simavr.Edge::pin))
                .containsSubsequence(pins.values());
    }

    @ParameterizedTest
    @MethodSource("boards")
    void theTimerKeepsItsPeriod(String board) {
        for (int period : new int[] {100, 1000, 40_000, 640_000}) {
            String source = HEAD + "function flip() io.WritePin(io.LED, not io.ReadPin(io.LED)) end\n"
                    + "function main() io.PinMode(io.LED, io.OUTPUT) sys.OnTimer(" + period
                    + ", flip) while true do end end\n";
            assertThat(run(board, source, 1 + 3 * period / 990).intervals(light(board)))
                    .hasSizeGreaterThan(1)
                    .allSatisfy(interval -> assertThat(interval).isCloseTo(period, within(period / 200.0)));
        }
    }

    @ParameterizedTest
    @MethodSource("boards")
    void edgesMillisAndRebootWork(String board) {
        Run run = run(board, HEAD + """
                rises, changes = 0, 0
                function rose(pin) if pin == io.LED then rises = rises + 1 end end
                function changed() changes = changes + 1 end
                function pulse()
                  for level = 1, 6 do
                    io.WritePin(io.LED, level & 1)
                    sys.Sleep(10)
                  end
                end
                function main()
                  local start = sys.Millis()
                  io.PinMode(io.LED, io.OUTPUT)
                  sys.OnPin(io.LED, io.RISING, rose)
                  pulse()
                  sys.OnPin(io.LED, io.CHANGE, changed)
                  pulse()
                  sys.OnPin(io.LED, io.CHANGE, nil)
                  pulse()
                  print(start, rises, changes, (sys.Millis() - start + 5) / 10)
                  sys.Reboot()
                end
                """, 450);
        assertThat(run.output()).isEqualTo("0 3 6 18\n".repeat(2));
    }

    @ParameterizedTest
    @MethodSource("boards")
    void theCalculatorReadsAndAnswersAtEveryLevel(String board) throws IOException {
        for (Goal goal : Goal.values()) {
            Image image = Chip.build(example("calculator"), target(board), goal);
            assertThat(run(board, image, "2 * (3 + 4) - 5 % 3\nans*-100000/7\n1/0\n", 3000)
                            .output())
                    .isEqualTo("> = 12\n> = -171428\n> division by zero\n> ");
        }
    }

    @Test
    void theTrafficLightChangesOnTime() throws IOException {
        Run run = run("uno", example("traffic_light"), 4100);
        assertThat(run.intervals(3))
                .singleElement()
                .satisfies(amber -> assertThat(amber).isCloseTo(1e6, within(20.0)));
        assertThat(run.output()).containsSubsequence("stop", "get ready", "go");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5, 6, 9, 10, 11})
    void pwmIsHighForItsShareOfTheTime(int pin) {
        List<Double> intervals = run("uno", HEAD + "function main() io.WritePwm(" + pin + ", 63) sys.Sleep(6) end\n", 6)
                .intervals(pin);
        assertThat(intervals.get(2)).isCloseTo(256, within(8.0));
        assertThat(intervals.get(3)).isCloseTo(768, within(8.0));
    }

    @Test
    void theConverterReadsTheChosenPin() {
        String source = HEAD
                + "function main() io.PinMode(16, io.INPUT_PULLUP) print(io.ReadAnalog(15), io.ReadAnalog(16)) end\n";
        assertThat(Chip.UNO.output(Chip.UNO.build(source, Goal.SPEED))).isEqualTo("0 1023\n");
    }

    @Test
    void aHandlerAndTheMainLineShareTheConverter() {
        String source = HEAD + """
                samples, wrong = 0, 0
                function sample()
                  samples = samples + 1
                  if io.ReadAnalog(15) != 0 then wrong = wrong + 1 end
                end
                function main()
                  io.PinMode(16, io.INPUT_PULLUP)
                  sys.OnTimer(700, sample)
                  while samples < 50 do
                    if io.ReadAnalog(16) != 1023 then wrong = wrong + 1 end
                  end
                  print(wrong)
                end
                """;
        assertThat(Chip.UNO.output(Chip.UNO.build(source, Goal.SPEED))).isEqualTo("0\n");
    }

    @Test
    void theMegaReadsConstantsUpToItsLimitAndRefusesMore() {
        String source = HEAD + """
                cell = mem.Buffer(1)
                function main()
                  local last = -1 - mem.Peek(cell)
                  local first, second = "Fa", "Sb"
                  print(first[#first + last], second[#second + last], ("x" .. last)[0])
                end
                """.replace("F", "f".repeat(16_000));
        assertThat(run("mega2560", source.replace("S", "s".repeat(16_000)), 100).output())
                .isEqualTo("97 98 120\n");
        assertThatThrownBy(() -> run("mega2560", source.replace("S", "s".repeat(17_000)), 100))
                .isInstanceOf(DoesNotFitException.class)
                .hasMessageContaining("room for constants has 32,768");
    }

    /** On the Mega the table lies past 128 KB, and on the ATtiny85 the jumps wrap around the flash. */
    @ParameterizedTest
    @ValueSource(strings = {"mega2560 34000 0x3E 0x53 1", "attiny85 1900 0x31 0x55 32"})
    void codeReachesAcrossAllOfTheFlash(String facts) throws IOException {
        String[] words = facts.split(" ", -1);
        String text = """
                level machine
                data @cell scratch 1
                data @choices rom 2 = "\\00\\01"
                function @start() {
                  jump loop(0)
                loop(%i: u8 0..1):
                  %choice: u8 0..1 = load u8 [rom] &choices, %i
                  FILLER
                  switch [0 1] %choice, again, done
                again:
                  jump loop(1)
                done:
                  store u8 [volatile] STATUS, 0, 42
                  store u8 [volatile] CONTROL, 0, SLEEP
                  native "halt"
                  unreachable
                }
                """.replace("FILLER", "store u8 [volatile] &cell, 0, %i\n".repeat(Integer.parseInt(words[1])))
                .replace("STATUS", words[2])
                .replace("CONTROL", words[3])
                .replace("SLEEP", words[4]);
        Target target = target(words[0]);
        Image image = target.generate(IrParser.parse(text), Goal.PLAIN, false);
        assertThat(run(words[0], image, "", 100).execution().status()).isEqualTo(42);

        Tools.require(host, "the listings of " + words[0], "avr-as", "binutils-avr");
        String name = words[0] + "-far";
        host.put(name + ".s", image.listing(place -> "").getBytes(StandardCharsets.UTF_8));
        assertThat(host.ask("avr-as", "-mmcu=" + ((AvrTarget) target).core().part(), "-o", name + ".o", name + ".s")
                        .status())
                .isZero();
        assertThat(host.ask("avr-ld", "-m", ((AvrTarget) target).core().family(), "-o", name + ".elf", name + ".o")
                        .status())
                .isZero();
        assertThat(host.ask("avr-objcopy", "-O", "binary", name + ".elf", name + ".bin")
                        .status())
                .isZero();
        assertThat(Arrays.mismatch(Files.readAllBytes(host.directory().resolve(name + ".bin")), image.bytes()))
                .isEqualTo(-1);
    }

    @Test
    void aClosureAtALowAddressIsNotTakenForBareCode() {
        String source = HEAD + """
cell = mem.Buffer(1)
function constant(n) return function() return n end end
function double(n) return function() return n * 2 end end
function one() return 1 end
function main()
  local first, second, third = one, one, one
  for i = 1, 3 do
    mem.Poke(cell, i + 40)
    third, second = second, first
    if mem.Peek(cell) & 1 then first = constant(mem.Peek(cell)) else first = double(mem.Peek(cell)) end
    print(first(), second(), third())
  end
end
""";
        assertThat(run("attiny85", source, 200).output()).isEqualTo("41 1 1\n84 41 1\n43 84 41\n");
    }
}
