package ual.testbench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.codegen.link.Report;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.simulation.emulator.Emulator;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.LocalHost;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;
import ual.testbench.difftest.Engine;

/** The Cortex-M boards' devices and files, in other people's emulators, debugger and binary tools. */
class CortexMTest {
    private static final String HEAD =
            "package main import \"asm\" import \"con\" import \"io\" import \"mem\" import \"sys\"\n";

    private static final String COUNTING = """
            cell = mem.Buffer(4)
            function main()
              for i = 1, 3 do
                mem.Poke32(cell, mem.Peek32(cell) + 1000000 / (i + mem.Peek(cell)))
              end
              print("done", mem.Peek32(cell))
            end
            """;

    private static Image compile(String target, String text) {
        Loaded loaded = Loader.load(new Source("p.ual", HEAD + text), LoadOptions.DEFAULT);
        return UalCompiler.compile(
                Objects.requireNonNull(loaded.program(), loaded.report()),
                Targets.named(target).orElseThrow(),
                Options.DEFAULT.withVerification(true));
    }

    private static String run(String target, byte[] file, String input) {
        try (Host host = new LocalHost()) {
            Emulator emulator = Tools.orSkip(
                    "the devices of " + target,
                    () -> Emulator.on(host, Targets.named(target).orElseThrow().board()));
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            byte[] typed = input.getBytes(StandardCharsets.UTF_8);
            Execution execution = emulator.run(file, new ByteArrayInputStream(typed), out, 200_000_000);
            return out.toString(StandardCharsets.UTF_8) + execution.problem();
        }
    }

    private static String run(String target, String text, String input) {
        return run(target, Engine.file(compile(target, text)), input);
    }

    /** QEMU's time is the host's, so only what a busy host cannot change is asked. */
    @ParameterizedTest
    @ValueSource(strings = {"microbit", "lm3s6965", "pico"})
    void pinsTimersAndTheClockWork(String target) {
        String text = """
                ticks = 0
                function main()
                  io.PinMode(io.LED, io.OUTPUT)
                  for level = 0, 1 do
                    io.WritePin(io.LED, level)
                    print(io.ReadPin(io.LED))
                  end
                  sys.OnTimer(1000, function() ticks = ticks + 1 end)
                  local start = sys.Millis()
                  while ticks < 3 or sys.Millis() - start < 3 do sys.Sleep(1) end
                  sys.OnTimer(1000, nil)
                  local stoppedAt = ticks
                  sys.Sleep(4)
                  print(ticks - stoppedAt, con.ReadLine())
                end
                """;
        assertThat(run(target, text, "typed\n")).isEqualTo("0\n1\n0 typed\n");
    }

    @Test
    void thePicoKeepsExactTimeAndSeesEdges() {
        String text = """
                ticks, rises, changes = 0, 0, 0
                function main()
                  io.PinMode(9, io.OUTPUT)
                  io.PinMode(28, io.OUTPUT)
                  sys.OnPin(9, io.RISING, function(pin) rises = rises + pin end)
                  sys.OnPin(28, io.CHANGE, function(pin) changes = changes + 1 end)
                  sys.OnTimer(300, function()
                    ticks = ticks + 1
                    io.WritePin(9, ticks & 1)
                    io.WritePin(28, ticks & 1)
                  end)
                  local start = sys.Millis()
                  sys.Sleep(5)
                  print(ticks, rises, changes)
                  sys.Critical(function() sys.Sleep(4) end)
                  print(sys.Millis() - start)
                end
                """;
        assertThat(run("pico", text, "")).isEqualTo("16 72 16\n9\n");
    }

    @Test
    void blinkKeepsTimeOnTheMicrobit() throws IOException {
        Simulator simulator = Simulator.load(
                "microbit",
                Engine.file(compile("microbit", blink())),
                new Terminal(InputStream.nullInputStream(), OutputStream.nullOutputStream()));
        List<Long> milliseconds = new ArrayList<>();
        simulator.tracePins(event -> {
            if (event.pin().equals("P0.14")) {
                milliseconds.add(event.cycle() / 16_000);
            }
        });
        simulator.run(17_000_000);
        assertThat(milliseconds).containsExactly(0L, 500L, 1000L);
    }

    /** These emulators show no pins, so a timer's handler reads the light back while blink sleeps. */
    @ParameterizedTest
    @ValueSource(strings = {"lm3s6965", "pico"})
    void blinkLightsItsLed(String target) throws IOException {
        String watcher = """
                function look() if io.ReadPin(io.LED) then print("lit") sys.Exit(0) end end
                function watch() sys.OnTimer(1000, look) end
                watching = watch()
                """;
        assertThat(run(target, watcher + blink(), "")).isEqualTo("lit\n");
    }

    private static String blink() throws IOException {
        String text = Files.readString(Path.of("../examples/blink.ual"));
        return text.substring(text.indexOf("function main"));
    }

    /** QEMU lacks the device, so this runs in the simulator. */
    @Test
    void theMicrobitWatchesFourPinsAtATime() {
        Image image = compile("microbit", """
                presses, changes = 0, 0
                function count(pin) changes = changes + 1 end
                function main()
                  io.PinMode(5, io.INPUT)
                  io.PinMode(0, io.INPUT)
                  sys.OnPin(5, io.FALLING, function(pin) presses = presses + pin end)
                  for pin = 0, 2 do sys.OnPin(pin, io.CHANGE, count) end
                  sys.Sleep(10)
                  print(presses, changes)
                  sys.OnPin(1, io.CHANGE, nil)
                  sys.OnPin(8, io.RISING, count)
                  sys.OnPin(16, io.RISING, count)
                end
                """);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Simulator simulator =
                Simulator.load("microbit", Engine.file(image), new Terminal(InputStream.nullInputStream(), out));
        for (int step = 1; step <= 4; step++) {
            simulator.drivePin(20_000L * step, "P0.17", step % 2 == 1);
            simulator.drivePin(20_000L * step, "P0.3", step % 2 == 1);
        }
        simulator.run(1_000_000);
        assertThat(out.toString(StandardCharsets.UTF_8)).isEqualTo("10 4\nerror: bad argument at p.ual:13\n");
    }

    /**
     * QEMU's keys "up" and "ctrl" are the board's buttons on PE0 and PF1, which it drives low while pressed. Each line
     * of the program makes its monitor press one.
     */
    @Test
    void theLm3s6965SeesItsButtons() throws IOException {
        Image image = compile("lm3s6965", """
                seen = 0
                function note(pin) seen = pin end
                function await(key)
                  seen = 0
                  print("sendkey " .. key)
                  while seen == 0 do sys.Sleep(1) end
                  return seen
                end
                function main()
                  io.PinMode(32, io.INPUT_PULLUP)
                  io.PinMode(41, io.INPUT_PULLUP)
                  sys.OnPin(32, io.RISING, note)
                  sys.OnPin(41, io.CHANGE, note)
                  local first = await("up")
                  local isReleased = io.ReadPin(32)
                  return first + isReleased + await("ctrl")
                end
                """);
        try (LocalHost host = new LocalHost();
                PipedOutputStream serial = new PipedOutputStream();
                PipedInputStream monitor = new PipedInputStream(serial)) {
            Tools.require(host, "the LM3S6965's buttons", "qemu-system-arm", "qemu-system-arm");
            host.put("p.hex", Engine.file(image));
            String command = "qemu-system-arm -M lm3s6965evb -display none -monitor stdio -serial file:/dev/stderr"
                    + " -semihosting -device loader,file=p.hex";
            int status = host.run(
                    List.of(command.split(" ", -1)),
                    monitor,
                    OutputStream.nullOutputStream(),
                    serial,
                    Duration.ofMinutes(1));
            assertThat(status).isEqualTo(32 + 1 + 41);
        }
    }

    @Test
    void onlyTheCortexM3DividesAndBuildsWideConstantsInOneInstruction() {
        String text = "function main() print(mem.Peek32(0x20000100) / mem.Peek(0x20000104) + 54321) end";
        assertThat(compile("lm3s6965", text).listing(place -> "")).contains("sdiv", "movw");
        assertThat(compile("microbit", text).listing(place -> "")).doesNotContain("sdiv", "movw");
    }

    @ParameterizedTest
    @ValueSource(strings = {"microbit", "lm3s6965", "pico"})
    void aRebootStartsTheProgramAgain(String target) {
        String text =
                "runs = 0 function main() runs = runs + 1 print(runs) if con.ReadLine() then sys.Reboot() end end";
        assertThat(run(target, text, "again\n")).isEqualTo("1\n1\n");
    }

    @Test
    void theUf2FileFillsWholeSectorsAndItsLoaderIsChecksummed() {
        byte[] file = Engine.file(compile("pico", COUNTING));
        ByteBuffer words = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(file.length / 512 % 16).isZero();
        for (int block = 0; block < file.length / 512; block++) {
            assertThat(words.getInt((512 * block) + 12)).isEqualTo(0x1000_0000 + (256 * block));
        }
        assertThat(run("pico", file, "")).startsWith("done ");
        file[32 + 200] ^= 1;
        assertThat(run("pico", file, "")).isEqualTo("the second stage has a wrong checksum");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lm3s6965", "pico"})
    void theAssemblyOfAProgramWithHandlersGivesTheSameBytes(String target) throws IOException {
        Image image = compile(target, """
                n = 100000
                function main()
                  sys.OnTimer(100, function() n = 123456789 % (n | 1) + sys.Millis() end)
                  asm.Thumb("nop\\n wfi\\n ldr r0, =0x12345")
                end
                """);
        try (LocalHost host = new LocalHost()) {
            Tools.require(host, "the assembly for " + target, "arm-none-eabi-as", "binutils-arm-none-eabi");
            host.put("p.s", OutputFormat.ASSEMBLY.write(image, place -> ""));
            String origin = "-Ttext=" + Integer.toHexString(image.origin());
            assertThat(host.ask("arm-none-eabi-as", "-o", "p.o", "p.s").text()).isEmpty();
            assertThat(host.ask("arm-none-eabi-ld", origin, "-e", "0", "-o", "p.elf", "p.o")
                            .text())
                    .isEmpty();
            assertHoldsImage(host, "arm-none-eabi", image);
        }
    }

    private static void assertHoldsImage(LocalHost host, String tools, Image image) throws IOException {
        assertThat(host.ask(tools + "-objcopy", "-O", "binary", "p.elf", "p.bin")
                        .text())
                .isEmpty();
        assertThat(Files.readAllBytes(host.directory().resolve("p.bin"))).isEqualTo(image.bytes());
    }

    @ParameterizedTest
    @ValueSource(strings = {"microbit", "pico", "uno"})
    void binutilsReadTheElfFile(String target) throws IOException {
        String tools = target.equals("uno") ? "avr" : "arm-none-eabi";
        Image image = compile(target, COUNTING);
        int line5 = image.origins().entrySet().stream()
                .filter(entry -> entry.getValue().place().file().equals("p.ual"))
                .filter(entry -> entry.getValue().place().line() == 5)
                .findFirst()
                .orElseThrow()
                .getKey();
        try (LocalHost host = new LocalHost()) {
            Tools.require(host, "the ELF file for " + target, tools + "-objcopy", "binutils-" + tools);
            host.put("p.elf", OutputFormat.ELF.write(image, place -> ""));
            assertHoldsImage(host, tools, image);
            assertThat(host.ask(tools + "-readelf", "-a", "-w", "p.elf").text().toLowerCase(Locale.ROOT))
                    .contains("ual_start", "stack_top")
                    .doesNotContain("warning", "error:");
            assertThat(host.ask(tools + "-addr2line", "-e", "p.elf", Integer.toHexString(line5))
                            .text())
                    .endsWith("p.ual:5");
        }
    }

    @Test
    void gdbStopsAtALineOfTheSource() {
        try (LocalHost host = new LocalHost()) {
            Tools.require(host, "debugging", "qemu-system-arm", "qemu-system-arm");
            Tools.require(host, "debugging", "gdb-multiarch", "gdb-multiarch");
            host.put("p.ual", (HEAD + COUNTING).getBytes(StandardCharsets.UTF_8));
            host.put("p.elf", OutputFormat.ELF.write(compile("microbit", COUNTING), place -> ""));
            List<String> script = List.of(
                    "target remote | exec qemu-system-arm -M microbit -display none -monitor none -serial null"
                            + " -gdb stdio -S -kernel p.elf",
                    "break p.ual:7",
                    "continue",
                    "kill");
            host.put("script", String.join("\n", script).getBytes(StandardCharsets.UTF_8));
            assertThat(host.ask("gdb-multiarch", "-nx", "-batch", "-x", "script", "p.elf")
                            .text())
                    .containsPattern("Breakpoint 1[.\\d]*, .* at p.ual:7\n7\\s+print\\(\"done\"");
        }
    }

    @Test
    void theReportsShowAddressesSourceAndStack() {
        Image image = compile("microbit", COUNTING);
        assertThat(Report.LABELS.write(image, place -> "")).startsWith("al C:0000 .ual_vectors\n");
        assertThat(Report.MAP.write(image, place -> ""))
                .containsPattern("\n +0 +16  vectors\n")
                .containsPattern("worst-case stack depth: \\d+ bytes\n");
        assertThat(Report.LISTING.write(image, place -> "the text"))
                .containsPattern("\n +0  00400020 +\\.word stack_top\n")
                .contains("@ p.ual:5  the text");
    }
}
