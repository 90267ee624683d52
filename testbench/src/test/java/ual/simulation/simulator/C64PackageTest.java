package ual.simulation.simulator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.testbench.difftest.Engine;

/** The package {@code c64}, data at chosen addresses, and the examples that use them. */
class C64PackageTest {
    private static final int SECOND = 985_248;
    private static final int SCREEN = 0x0400;
    private static final String HEAD = "package main import \"c64\" import \"mem\" function main() ";

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    private Simulator load(Loaded loaded, String board, String input) {
        assertThat(loaded.report()).isEmpty();
        assertThat(loaded.program()).isNotNull();
        Target target = Targets.named(board).orElseThrow();
        byte[] file = Engine.file(UalCompiler.compile(loaded.program(), target, Options.DEFAULT));
        return Simulator.load(board, file, new Terminal(new ByteArrayInputStream(input.getBytes(ISO_8859_1)), out));
    }

    private C64 example(String name, String input) {
        return (C64) load(Loader.load(Path.of("../examples/c64", name), LoadOptions.DEFAULT), "c64", input);
    }

    private C64 program(String body) {
        return (C64) load(Loader.load(new Source("main.ual", HEAD + body + " end"), LoadOptions.DEFAULT), "c64", "");
    }

    private static int[] bytes(C64 machine, int address, int count) {
        return IntStream.range(address, address + count).map(machine::read).toArray();
    }

    private static String row(C64 machine, int row) {
        StringBuilder text = new StringBuilder();
        for (int code : bytes(machine, SCREEN + (40 * row), 40)) {
            text.append((char) (code >= 1 && code <= 26 ? code + 96 : code));
        }
        return text.toString();
    }

    @Test
    void writesTheRegistersOfSpritesAndVoices() {
        C64 machine = program("""
                c64.SpriteAt(3, 300, 77) c64.SpriteAt(1, 256, 0) c64.SpriteAt(1, 255, 0)
                c64.SpriteShow(3, true) c64.SpriteSize(3, true, false) c64.SpriteImage(3, 0x0340)
                c64.Envelope(1, 1, 2, 3, 4) c64.PulseWidth(1, 0x801) c64.Play(1, c64.PULSE, c64.Note(69))
                c64.Volume(9) c64.Filter(2, c64.LOW_PASS, 0x7F5, 3)
                c64.Text(38, 0, "aZ!", c64.RED)
                while true do end""");
        machine.run(100_000);
        assertThat(bytes(machine, 0xD006, 2)).containsExactly(44, 77);
        assertThat(new int[] {machine.read(0xD010), machine.read(0xD015), machine.read(0xD01D)})
                .containsOnly(8);
        assertThat(machine.read(0x07FB)).isEqualTo(13);
        // 440 Hz is 7,492.
        assertThat(bytes(machine, 0xD407, 7)).containsExactly(0x44, 0x1D, 0x01, 0x08, 0x41, 0x12, 0x34);
        assertThat(bytes(machine, 0xD415, 4)).containsExactly(5, 0xFE, 0x32, 0x19);
        assertThat(row(machine, 0)).endsWith("aZ");
        assertThat(row(machine, 1)).doesNotStartWith("!");
    }

    @Test
    void readsJoysticksAndKeysApart() {
        C64 machine =
                program("print(c64.Joystick(1), c64.Joystick(2), c64.KeyDown(c64.KEY_SPACE), c64.KeyDown(c64.KEY_Q))");
        machine.drivePin(0, "JOY10", false);
        machine.drivePin(0, "JOY23", false);
        machine.drivePin(0, "KEY60", false);
        machine.run(SECOND);
        assertThat(out.toString(ISO_8859_1)).isEqualTo("1 8 1 0\n");
    }

    @Test
    void waitsForOneFrameAtATime() {
        Execution run = program("for i = 1, 50 do c64.WaitFrame() end").run(2 * SECOND);
        assertThat(run.cycles()).isBetween(49L * 312 * 63, 50L * 312 * 63);
    }

    @Test
    void aFileIsAnArrayOrABlockOnEveryTarget(@TempDir Path directory) throws IOException {
        Files.write(directory.resolve("data.bin"), new byte[] {1, (byte) 200, 0, 7});
        Path file = Files.writeString(directory.resolve("main.ual"), """
                package main import "mem"
                data = mem.File("data.bin")
                function main()
                  local block = mem.Aligned(64, mem.File("data.bin"))
                  print(#data, data[mem.Peek(block)], block & 63, mem.Peek(block + 3))
                end""");
        Loaded loaded = Loader.load(file, LoadOptions.DEFAULT);
        assertThat(loaded.files()).contains(directory.resolve("data.bin"));
        assertThat(loaded.program()).isNotNull();
        Interpreter.run(loaded.program(), Environment.writingTo(out));
        for (String board : List.of("c64", "uno", "microbit")) {
            load(loaded, board, "").run(SECOND);
        }
        assertThat(out.toString(ISO_8859_1)).isEqualTo("4 200 0 7\n".repeat(4));
    }

    @Test
    void blocksLieWhereTheVideoChipSeesThem() {
        C64 machine = program("mem.At(0x3FC0, [1, -1]) print(mem.Aligned(64, \"ab\"), mem.Aligned(2048, 2048))");
        machine.run(SECOND);
        assertThat(bytes(machine, 0x3FC0, 2)).containsExactly(1, 255);
        assertThat(out.toString(ISO_8859_1)).isEqualTo(0x3F80 + " " + 0x3000 + "\n");
    }

    @Test
    void saysWhatIsWrongWithABlock() {
        Target uno = Targets.named("uno").orElseThrow();
        String text = "package main import \"mem\" function main(n) print(mem.File(\"absent.bin\"), mem.File(n), "
                + "mem.Aligned(3, 1), mem.Aligned(4, [n]), mem.Aligned(4, [256]), mem.At(n, 1), mem.At(0x400, 1)) end";
        LoadOptions options = LoadOptions.DEFAULT.withPlatform(Targets.platform(uno));
        assertThat(Loader.load(new Source("main.ual", text), options).report())
                .contains(
                        "cannot read absent.bin: there is no such file",
                        "takes one constant string",
                        "an alignment is a power of two",
                        "these are not constant bytes",
                        "takes a constant address",
                        "`mem.At` is not available on uno");
    }

    @Test
    void theBarsMoveAndAKeyEndsThem() {
        C64 machine = example("bars.ual", "");
        int changes = 0;
        for (int cycle = SECOND, before = 0; cycle < SECOND + (312 * 63); cycle += 63) {
            assertThat(machine.run(cycle).end()).isEqualTo(Execution.End.OUT_OF_CYCLES);
            changes += machine.read(0xD020) == before ? 0 : 1;
            before = machine.read(0xD020);
        }
        assertThat(changes).isGreaterThan(15);
        assertThat(example("bars.ual", "x").run(SECOND).end()).isEqualTo(Execution.End.EXITED);
    }

    @Test
    void lifeCountsItsGenerations() {
        C64 machine = example("life.ual", "");
        machine.run(2 * SECOND);
        assertThat(row(machine, 24)).matches("generation 000[1-9]\\d .*");
        assertThat(bytes(machine, SCREEN, 960)).containsOnly(32, 81);
        assertThat(example("life.ual", " q").run(SECOND).end()).isEqualTo(Execution.End.EXITED);
    }

    @Test
    void theSnakeFeedsItselfUntilItIsSteeredIntoAWall() {
        C64 machine = example("snake.ual", "");
        machine.drivePin(10L * SECOND, "JOY20", false);
        machine.drivePin(10L * SECOND, "JOY22", false);
        machine.drivePin(11L * SECOND, "JOY22", true);
        machine.run(10L * SECOND);
        assertThat(row(machine, 0)).startsWith("score 00").doesNotContain("00000");
        int seconds = 10;
        while (!row(machine, 8).contains("the best snakes") && seconds < 20) {
            machine.run((long) ++seconds * SECOND);
        }
        assertThat(row(machine, 10)).contains("1. you");
        machine.drivePin(0, "KEY62", false);
        assertThat(machine.run(25L * SECOND).end()).isEqualTo(Execution.End.EXITED);
    }

    @Test
    void theGameIsPlayedAndLostAndLeft() {
        C64 machine = example("rocks.ual", "");
        machine.drivePin(8L * SECOND, "JOY24", false);
        machine.drivePin(9L * SECOND, "JOY24", true);
        machine.drivePin(9L * SECOND, "KEY10", false);
        machine.run(8L * SECOND);
        assertThat(row(machine, 6)).contains("Press fire to play");
        assertThat(row(machine, 0)).contains("Score 00").doesNotContain("Score 00000");
        machine.run(11L * SECOND);
        assertThat(row(machine, 6)).doesNotContain("Press");
        assertThat(machine.read(0xD000)).as("the ship, at the left edge").isEqualTo(24);
        int seconds = 11;
        while (!row(machine, 11).contains("GAME OVER") && seconds < 40) {
            machine.run((long) ++seconds * SECOND);
        }
        assertThat(seconds).isLessThan(40);
        machine.drivePin(0, "KEY62", false);
        assertThat(machine.run(45L * SECOND).end()).isEqualTo(Execution.End.EXITED);
    }
}
