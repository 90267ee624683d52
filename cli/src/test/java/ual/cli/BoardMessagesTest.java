package ual.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is said of a program that is right in itself, but asks too much of a board or of the compiler. */
class BoardMessagesTest {
    private record Reply(int status, String err) {}

    @TempDir
    Path directory;

    private Reply ual(String command, String declarations) throws IOException {
        String text = "package main import \"io\" import \"mem\" import \"sys\"\n" + declarations + "\n";
        List<String> words = new ArrayList<>(List.of(command.split(" ")));
        words.add(Files.writeString(directory.resolve("a.ual"), text).toString());
        if (command.startsWith("build")) {
            String output = command.contains("tinygo") ? "a.go" : "a.bin";
            words.addAll(List.of("-o", directory.resolve(output).toString()));
        }
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(words, InputStream.nullInputStream(), OutputStream.nullOutputStream(), err);
        return new Reply(status, err.toString(UTF_8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            c64                   | print(io.ReadAnalog(1))                          | is not available
            tinygo --board pico   | sys.OnTimer(1000, function() end)                | is not available
            uno                   | sys.OnTimer(1000, function() t = {t} end) print(t.x) | must not allocate
            attiny85 -Os          | mem.Poke(mem.Buffer(600), 1)                     | does not fit
            """)
    void checkSaysWhatBuildSays(String target, String body, String message) throws IOException {
        String program = "function main() " + body + " end";
        Reply checked = ual("check -t " + target, program);
        assertThat(checked).isEqualTo(ual("build -t " + target, program));
        assertThat(checked.status()).isEqualTo(1);
        assertThat(checked.err()).contains(message);
        assertThat(directory.toFile().list()).containsExactly("a.ual");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            uno      | io.WritePin(PIN + 18, 1)                  | faults  | 20 | 0 to 19
            uno      | io.WritePwm(io.LED, 9)                    | faults  | 13 | 3, 5, 6, 9 to 11
            uno      | local read = io.ReadAnalog print(read(0)) | faults  | 0  | 14 to 19
            c64      | io.PinMode(-1, io.OUTPUT)                 | faults  | -1 | 0 to 7
            microbit | print(io.ReadPin(17))                     | does    | 17 | 0 to 16, 19 to 21
            mega2560 | sys.OnPin(PIN, io.FALLING, function() end) | faults | 2  | 10 to 13, 50 to 53, 62 to 69
            """)
    void aConstantPinThatWillNotDoGetsAWarning(String target, String body, String verb, int pin, String usable)
            throws IOException {
        Reply reply = ual("check -t " + target, "PIN = 2\nfunction main() " + body + " end");
        assertThat(reply.status()).isZero();
        assertThat(reply.err())
                .contains("a.ual:3:", "warning: this " + verb, "cannot use pin " + pin + " on " + target)
                .endsWith("there it takes " + usable + "\n")
                .hasLineCount(4);
    }

    @Test
    void everyCommandThatCompilesWarnsAndAGuardedCallStillRuns() throws IOException {
        String program = "function main() if io.ReadPin(3) == 2 then io.WritePin(40, 1) end end";
        Reply checked = ual("check -t uno", program);
        assertThat(checked.err()).contains("pin 40");
        for (String command : List.of("build", "run", "flash --dry-run --port /dev/null")) {
            assertThat(ual(command + " -t uno", program)).isEqualTo(checked);
        }
        assertThat(ual("build -t uno --werror", program).status()).isEqualTo(1);
        assertThat(ual("check -t uno --werror", program).status()).isEqualTo(1);
        assertThat(ual("check -t mega2560", program)).isEqualTo(new Reply(0, ""));
    }

    @Test
    void dataThatDoesNotFitGoesByItsOwnNames() throws IOException {
        Reply reply = ual("build -t attiny85", """
                INIT = [1, 2, 3]
                frame = Array.new(1024)
                font = mem.Aligned(8, 700)
                function send(bytes) for b in bytes do mem.Poke(font, b) end end
                function main()
                  while true do
                    frame[mem.Peek(0x36) * 4] = mem.Peek(mem.Buffer(600))
                    send(frame)
                    send(INIT)
                  end
                end""");
        assertThat(reply.err()).containsPattern("parts:\n +1,02\\d  frame\n +700  font\n +600  what line 8 makes\n");
    }

    @Test
    void stringsAreSummedAndInlinedCodeKeepsItsFunction() throws IOException {
        String prints = lines(60, "print(\"%d" + "x".repeat(120) + "\")");
        String pokes = lines(300, "mem.Poke(0x38, mem.Peek(0x36) + %d)");
        Reply reply = ual(
                "build -t attiny85", "function draw()\n" + pokes + "end\nfunction main()\ndraw()\n" + prints + "end");
        assertThat(reply.err()).containsPattern("parts:\n +7,\\d{3}  all strings\n +1,\\d{3}  the code of draw\n");
    }

    private static String lines(int count, String format) {
        return IntStream.range(0, count)
                .mapToObj(i -> format.formatted(i) + "\n")
                .collect(Collectors.joining());
    }

    @Test
    void whenTheCompilerRunsOutOfMemoryItSaysHowToGiveItMore() {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Main.report(new IllegalStateException(new OutOfMemoryError()), new PrintStream(err, true, UTF_8));
        assertThat(err.toString(UTF_8)).contains("ual itself ran out of memory").containsPattern("UAL_MEMORY=\\d+g\n");
    }
}
