package ual.frontend.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Walk;

/** Files as people save them, and things that are not source files at all. */
class SourceFilesTest {
    private static final String CLEAN =
            "package main\n-- d\u00E9j\u00E0\nfunction main()\n  print(\"caf\u00E9 \u20AC\")\nend\n";

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "windows-1252, false"})
    void everyEncodingAndLineEndGivesTheSameBytesOnTheSameLine(String charset, boolean marked) throws IOException {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            for (String space : List.of(" ", "\u00A0")) {
                String text =
                        (marked ? "\uFEFF" : "") + CLEAN.replace("\n", lineEnd).replace(" ", space);
                Loaded loaded = load(text.getBytes(Charset.forName(charset)));
                assertThat(loaded.report()).isEmpty();
                assertThat(strings(loaded)).containsExactly("4:caf\u00C3\u00A9 \u00E2\u0082\u00AC");
            }
        }
    }

    @Test
    void whatIsNoSourceGetsOneLine() throws IOException {
        assertThat(Loader.load(directory.resolve("absent.ual"), LoadOptions.DEFAULT)
                        .report())
                .endsWith("absent.ual: there is no such file\n")
                .hasLineCount(1);
        assertThat(Loader.load(directory, LoadOptions.DEFAULT).report())
                .endsWith("it is a directory\n")
                .hasLineCount(1);
        assertThat(load(new byte[] {0x7F, 'E', 'L', 'F', 2, 1, 1, 0}).report())
                .contains("binary file")
                .hasLineCount(1);
        assertThat(load(CLEAN.getBytes(StandardCharsets.UTF_16LE)).report())
                .contains("UTF-16")
                .hasLineCount(1);
        assertThat(load(new byte[] {-1, -2, 'p'}).report()).contains("damaged").hasLineCount(1);
        assertThat(load(" ".repeat((4 << 20) + 1).getBytes(StandardCharsets.UTF_8))
                        .report())
                .contains("4 MB")
                .hasLineCount(1);
    }

    @Test
    void aFileBesideTheImporterComesBeforeTheIncludePathAndTheLibrary() throws IOException {
        Path include = Files.createDirectory(directory.resolve("more packages"));
        Files.writeString(directory.resolve("math.ual"), "package math\nBeside = 1\n");
        Files.writeString(include.resolve("math.ual"), "package math\n");
        Files.writeString(include.resolve("str.ual"), "package str\nIncluded = 2\n");
        Path main = Files.writeString(
                directory.resolve("fmt.ual"),
                "package main import \"math\" import \"str\" import \"fmt\"\n"
                        + "function main() fmt.Printf(\"%d%d\", math.Beside, str.Included) end\n");
        Loaded loaded = Loader.load(main, LoadOptions.DEFAULT.withIncludePath(List.of(include)));
        assertThat(loaded.report()).isEmpty();
        assertThat(loaded.files()).containsExactly(main, directory.resolve("math.ual"), include.resolve("str.ual"));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, ''", "UTF-8, \uFEFF", "UTF-16LE, \uFEFF"})
    void aFirstLineForTheShellIsSkipped(String charset, String mark) throws IOException {
        String start = mark + "#!/usr/bin/env -S ual run\r\n";
        Loaded loaded = load((start + CLEAN).getBytes(charset));
        assertThat(loaded.report()).isEmpty();
        assertThat(strings(loaded).get(0)).startsWith("5:");
        assertThat(load("a.stacks", (start + "1 PRINT").getBytes(charset)).report())
                .isEmpty();
        assertThat(load((mark + "\n#!ual\n" + CLEAN).getBytes(charset)).hasErrors())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"''", "\u00EF\u00BB\u00BF"})
    void aStrayByteAmongUtf8GetsAWarningAndSpoilsNothing(String mark) throws IOException {
        Loaded loaded = load(bytes(mark + "package main\r\n\r\nfunction main() print(\"\u00C3\u00A9\u0080\") end"));
        assertThat(loaded.report())
                .contains(":3:25: warning: the byte 0x80 is not UTF-8")
                .hasLineCount(4);
        assertThat(strings(loaded)).containsExactly("3:\u00C3\u00A9\u00E2\u0082\u00AC");
        assertThat(load("a.stacks", bytes(mark + "# \u00C3\u00A9\n# \u00E9")).report())
                .contains(":2:3: warning: the byte 0xE9");
    }

    @Test
    void windows1252ThatLooksLikeUtf8ByChanceStaysWhatItIs() throws IOException {
        Loaded loaded = load(bytes("package main function main() print(\"\u0084gr\u00FC\u00DF\u0093\") end"));
        assertThat(loaded.report()).isEmpty();
        assertThat(strings(loaded))
                .containsExactly("1:"
                        + new String(
                                "\u201Egr\u00FC\u00DF\u201C".getBytes(StandardCharsets.UTF_8),
                                StandardCharsets.ISO_8859_1));
    }

    @ParameterizedTest
    @CsvSource({"200B", "FEFF", "00AD", "202E", "3164", "FE0F", "E0041", "0007"})
    void whatCannotBeSeenIsNamedByItsCodePoint(String code) throws IOException {
        String invisible = Character.toString(Integer.parseInt(code, 16));
        Map<String, String> texts = Map.of(
                "name.ual", "package main function main() print?(1) end",
                "import.ual", "package main import \"fmt?\" function main() end",
                "word.stacks", "3 PRINT?",
                "alone.stacks", "DEF sq { DUP * }?",
                "label.stacks", ":again GOTO again?");
        for (Map.Entry<String, String> file : new TreeMap<>(texts).entrySet()) {
            byte[] bytes = file.getValue().replace("?", invisible).getBytes(StandardCharsets.UTF_8);
            String report = load(file.getKey(), bytes).report();
            assertThat(report).contains("<U+" + code + ">").doesNotContain(invisible);
            assertThat(report.lines().findFirst().orElseThrow()).contains("U+" + code);
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aLinkedFileFindsWhatLiesBesideItsTarget() throws IOException {
        Path project = Files.createDirectory(directory.resolve("project"));
        Files.writeString(project.resolve("shapes.ual"), "package shapes Sides = 4");
        Files.writeString(project.resolve("font.bin"), "abc");
        Files.writeString(
                project.resolve("tool.ual"),
                "package main import \"mem\" import \"shapes\"\n"
                        + "function main() print(shapes.Sides, #mem.File(\"font.bin\")) end");
        Path link = Files.createSymbolicLink(directory.resolve("tool"), Path.of("project/tool.ual"));
        assertThat(Loader.load(link, LoadOptions.DEFAULT).report()).isEmpty();
        Files.createSymbolicLink(directory.resolve("gone.ual"), Path.of("absent.ual"));
        assertThat(load(bytes("package main import \"gone\" function main() end"))
                        .report())
                .contains("a link that leads nowhere");
    }

    private static byte[] bytes(String oneCharEach) {
        return oneCharEach.getBytes(StandardCharsets.ISO_8859_1);
    }

    private Loaded load(String name, byte[] bytes) throws IOException {
        return Loader.load(Files.write(directory.resolve(name), bytes), LoadOptions.DEFAULT);
    }

    private Loaded load(byte[] bytes) throws IOException {
        return load("a program.ual", bytes);
    }

    private static List<String> strings(Loaded loaded) {
        List<String> found = new ArrayList<>();
        new Walk(statement -> {}, expression -> {
                    if (expression instanceof Expr.Str string) {
                        found.add(string.at().line() + ":" + string.bytes());
                    }
                })
                .block(loaded.program().main().body());
        return found;
    }
}
