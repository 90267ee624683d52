package ual.interpreter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.frontend.load.LoadOptions;

/** How a run meets the world, and how it ends. */
class EnvironmentTest {
    @Test
    void theStatusIsTheLowByteOfAnInteger() {
        assertThat(ending("return 258").status()).isEqualTo(2);
        assertThat(ending("return '3'").status()).isZero();
        assertThat(ending("sys.Exit(-1) return 1").status()).isEqualTo(255);
        assertThat(ending("error('x')"))
                .extracting(Outcome::ending, Outcome::status)
                .containsExactly(Outcome.Ending.FAULTED, 70);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "while true do push(1) end",
                "local list while true do list = {next = list, load = Array.new(100)} end",
                "local s = 'x' while true do s = s .. s end",
                "Array.new(0x7FFFFFFF)",
                "print(('abc'):rep(0x7FFFFFFF))"
            })
    void growingForEverRunsOutOfMemory(String body) {
        assertThat(Runs.output(body)).isEqualTo("error: out of memory");
    }

    @Test
    void garbageDoesNotCount() {
        assertThat(Runs.output("for i = 1, 500 do local a = Array.new(100000) a[0] = a end print('done')"))
                .isEqualTo("done");
    }

    @Test
    void recursionIsDeepButEndsCleanly() {
        String depth = "local function d(n) if n == 0 then return 0 end return 1 + d(n - 1) end ";
        assertThat(Runs.output(depth + "print(d(50000)) print(d(-1))")).isEqualTo("50000 / error: call stack overflow");
    }

    @ParameterizedTest
    @ValueSource(strings = {"while true do end", "('a'):rep(60):match(('a*'):rep(30) .. 'b')"})
    void theStepLimitStopsWhatWouldNotEnd(String body) {
        assertThat(Runs.run(body, world -> world.withStepLimit(1000)).outcome().ending())
                .isEqualTo(Outcome.Ending.STOPPED);
    }

    @Test
    void linesOfInputEndInAnyWay() {
        byte[] typed = "a\r\n\nb\rc".getBytes(ISO_8859_1);
        assertThat(Runs.run(
                                "for line in con.ReadLine do print('<' .. line .. '>') end",
                                world -> world.withInput(new ByteArrayInputStream(typed)))
                        .output())
                .isEqualTo("<a>\n<>\n<b>\n<c>\n");
    }

    @Test
    void hostFilesAreWrittenAndRead(@TempDir Path directory) {
        String body = """
                local out = io.open("log.txt", "w").Ok
                print(out.write("one\\r\\n").Ok, out.read().Err)
                out.close()
                print(out.write("late").Err, io.open("log.txt", "a").Ok:write(2).Ok)
                local file = io.open("log.txt").Ok
                print(file.read("*line").Ok, file.read("*all").Ok, file.read("*line").Err, io.open(".").Err)
                """;
        assertThat(Runs.run(body, world -> world.withHostFiles(directory)).output())
                .isEqualTo("5 not open for reading\nfile is closed 1\none 2 end of file file not found\n");
        assertThat(directory.resolve("log.txt")).hasContent("one\r\n2");
    }

    @Test
    void withoutADirectoryOnlyEmbeddedFilesOpen() {
        String body = "print(io.open('a').Ok.read('*all').Ok, io.open('a', 'w').Err, io.open('pom.xml').Err)";
        assertThat(Runs.run(body, world -> world.withEmbedded(Map.of("a", new byte[] {'x'})))
                        .output())
                .isEqualTo("x cannot write file not found\n");
    }

    @Test
    void casesRunOnWhenAskedTo() {
        String body = "switch_case(1) case 1: print(1) case 2: print(2) break default: print(3) end_switch";
        assertThat(Runs.run(body, LoadOptions.DEFAULT.withImplicitFallthrough(true), UnaryOperator.identity())
                        .output())
                .isEqualTo("1\n2\n");
    }

    @Test
    void importsAreInitialisedFirstAndFaultInTheirOwnFile(@TempDir Path lib) throws IOException {
        Files.writeString(
                lib.resolve("str.ual"), "package str import 'math' First = print('str') Count = math.Count + 1");
        Files.writeString(
                lib.resolve("math.ual"),
                "package math First = print('math') Count = 1\nfunction Fail() return 1 / Count end");
        LoadOptions options = LoadOptions.DEFAULT.withIncludePath(List.of(lib));
        assertThat(Runs.run("print(str.Count) math.Count = 0 math.Fail()", options, UnaryOperator.identity())
                        .output())
                .isEqualTo("math\nstr\n2\nerror: division by zero at math.ual:2\n");
    }

    @Test
    void aPackageMayHaveTheNameOfOneOfTheLibrarysAndImportThat(@TempDir Path lib) throws IOException {
        Files.writeString(
                lib.resolve("math.ual"), "package math import 'math' function Pow(n) return math.Pow(n, 2) end");
        Files.writeString(lib.resolve("str.ual"), "package str import 'text' Count = text.Slice()");
        Files.writeString(lib.resolve("text.ual"), "package text function Slice() return ('abc'):sub(2) end");
        LoadOptions options = LoadOptions.DEFAULT.withIncludePath(List.of(lib));
        assertThat(Runs.run("print(math.Pow(7), str.Count)", options, UnaryOperator.identity())
                        .output())
                .isEqualTo("49 bc\n");
    }

    @Test
    void theLibraryTakesNoTime() {
        assertThat(Runs.output("str.Split(('ab,'):rep(5000), ',') print(('a'):rep(5000):match('^.*b'), sys.Millis())"))
                .isEqualTo("nil 0");
    }

    private static Outcome ending(String body) {
        return Runs.run(body, UnaryOperator.identity()).outcome();
    }
}
