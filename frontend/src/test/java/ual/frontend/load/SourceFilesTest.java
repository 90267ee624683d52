package ual.frontend.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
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

    private Loaded load(byte[] bytes) throws IOException {
        return Loader.load(Files.write(directory.resolve("a program.ual"), bytes), LoadOptions.DEFAULT);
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
