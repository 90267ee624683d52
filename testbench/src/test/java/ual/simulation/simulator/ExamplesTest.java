package ual.simulation.simulator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.frontend.tree.Program;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.simulation.emulator.LocalHost;
import ual.simulation.emulator.Vice;
import ual.testbench.Tools;
import ual.testbench.difftest.Engine;

/** The programs in {@code examples/} and in the guides. The tests of the boards play the games and time the lights. */
class ExamplesTest {
    private static final Path EXAMPLES = Path.of("..", "examples");
    private static final long CYCLE_LIMIT = 100_000_000;
    private static final Pattern LISTING =
            Pattern.compile("```ual\n(-- (\\S+)\n.*?)```\n(?:```output\n(.*?)```)?", Pattern.DOTALL);

    private static final Map<String, String> TYPED = Map.of(
            "calculator.ual",
            "2 * (3 + 4)\nans * 3\n",
            "adventure.ual",
            "n\nn\ns\ne\ntake the key\nw\nn\nw\nget candle\nget matches\ni\ne\nn\nd\nlight candle\ntake oil\nu\nu\n"
                    + "xyzzy\nfill lamp\nlight lamp\n");

    private static Program checked(Loaded loaded) {
        assertThat(loaded.report()).isEmpty();
        return Objects.requireNonNull(loaded.program());
    }

    private static Program example(String name) {
        return checked(Loader.load(EXAMPLES.resolve(name), LoadOptions.DEFAULT));
    }

    private static String page(String name) throws IOException {
        return Files.readString(Path.of("..", "docs", name));
    }

    private static Program listing(Matcher found) {
        return checked(Loader.load(new Source(found.group(2), found.group(1)), LoadOptions.DEFAULT));
    }

    private static Program fromTheTutorial(String name) throws IOException {
        Matcher found = LISTING.matcher(page("tutorial.md"));
        do {
            assertThat(found.find()).as(name).isTrue();
        } while (!found.group(2).equals(name));
        return listing(found);
    }

    private static byte[] build(Program program, String board) {
        return Engine.file(UalCompiler.compile(program, Targets.named(board).orElseThrow(), Options.DEFAULT));
    }

    private static InputStream typing(String text) {
        return new ByteArrayInputStream(text.getBytes(ISO_8859_1));
    }

    private static String output(Program program, String board, String typed) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Execution run = Simulator.load(board, build(program, board), new Terminal(typing(typed), out))
                .run(CYCLE_LIMIT);
        assertThat(run.end()).as(board).isEqualTo(Execution.End.EXITED);
        return out.toString(ISO_8859_1);
    }

    @Test
    void theTutorialListsEveryExample() throws IOException {
        try (Stream<Path> files = Files.walk(EXAMPLES)) {
            List<String> names = files.filter(file -> file.toString().endsWith(".ual"))
                    .map(file -> "`" + EXAMPLES.relativize(file).toString().replace('\\', '/') + "`")
                    .toList();
            assertThat(page("tutorial.md")).contains(names);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "hello.ual, world!",
        "primes.ual, 168 primes",
        "calculator.ual, 42",
        "adventure.ual, 50 of 50 points in 21 moves"
    })
    void aConsoleProgramRunsOnEachChip(String name, String expected) {
        Program program = example(name);
        String typed = TYPED.getOrDefault(name, "");
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Interpreter.run(program, Environment.writingTo(out).withInput(typing(typed)));
        assertThat(out.toString(ISO_8859_1)).contains(expected);
        for (String board : List.of("c64", "uno", "microbit")) {
            assertThat(output(program, board, typed)).as(board).isEqualTo(out.toString(ISO_8859_1));
        }
    }

    @Test
    void theThermostatHeatsAColdHouseAndTakesCommands() {
        assertThat(output(
                        example("thermostat.ual"),
                        "uno",
                        "status\nset target 21.5\nset band 99\nmode off\nlog\nquit\n"))
                .contains("0.0 C, mode auto, heater on, fan 0%", "band is from 0.2 to 5.0")
                .containsSubsequence("started", "heater on", "target set to 21.5", "mode off", "heater off");
    }

    /** A picture has no more than the two colours of BASIC's screen unless the program has drawn it. */
    @ParameterizedTest
    @CsvSource({"bars.ual, 10", "life.ual, 6", "rocks.ual, 9", "snake.ual, 7"})
    void viceShowsThePicture(String name, int colours) throws IOException {
        try (LocalHost host = new LocalHost()) {
            Vice vice = Tools.orSkip("the pictures of the C64's examples", () -> new Vice(host));
            Vice.Session session = new Vice.Session().withScreenshot("screen.png");
            vice.run(
                    build(example("c64/" + name), "c64"),
                    session,
                    typing(""),
                    OutputStream.nullOutputStream(),
                    5_000_000);
            BufferedImage screen =
                    ImageIO.read(host.directory().resolve("screen.png").toFile());
            int[] dots = screen.getRGB(0, 0, screen.getWidth(), screen.getHeight(), null, 0, screen.getWidth());
            assertThat(Arrays.stream(dots).distinct().count()).isGreaterThanOrEqualTo(colours);
        }
    }

    @ParameterizedTest
    @CsvSource({"tutorial.md, c64 uno microbit, 4", "c64.md, c64, 2"})
    void aGuidesProgramsPrintWhatItSays(String name, String boards, int count) throws IOException {
        int seen = 0;
        for (Matcher found = LISTING.matcher(page(name)); found.find(); ) {
            if (found.group(3) != null) {
                seen++;
                for (String board : boards.split(" ", -1)) {
                    assertThat(output(listing(found), board, "")).isEqualTo(found.group(3));
                }
            }
        }
        assertThat(seen).isEqualTo(count);
    }

    @Test
    void theTutorialsLightFlashesThreeTimes() throws IOException {
        Simulator uno = load(fromTheTutorial("blink.ual"), "uno");
        List<Long> tenthsOfASecond = new ArrayList<>();
        uno.tracePins(event -> tenthsOfASecond.add(event.cycle() / 1_600_000));
        uno.run(CYCLE_LIMIT);
        assertThat(tenthsOfASecond).endsWith(0L, 1L, 5L, 6L, 10L, 11L);
    }

    @Test
    void theTutorialsSpriteMovesUntilFireIsPressed() throws IOException {
        C64 c64 = (C64) load(fromTheTutorial("ball.ual"), "c64");
        c64.drivePin(3_000_000, "JOY24", false);
        c64.run(1_000_000);
        int x = c64.read(0xD000);
        c64.run(1_000_000 + (10 * 312 * 63));
        assertThat(c64.read(0xD015)).isEqualTo(1);
        assertThat(c64.read(0xD000)).isEqualTo(x + 20);
        assertThat(c64.run(CYCLE_LIMIT).end()).isEqualTo(Execution.End.EXITED);
    }

    private static Simulator load(Program program, String board) {
        return Simulator.load(board, build(program, board), new Terminal(typing(""), OutputStream.nullOutputStream()));
    }
}
