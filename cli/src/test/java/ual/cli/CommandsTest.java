package ual.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
    private record Reply(int status, String out, String err) {}

    @TempDir
    Path directory;

    @BeforeEach
    void writeProgram() throws IOException {
        write("hi.ual", "function main()\n  print(\"Hi\", 6 * 7)\n  return 3\nend");
    }

    private void write(String name, String declarations) throws IOException {
        Files.writeString(directory.resolve(name), "package main\n" + declarations + "\n");
    }

    /** A word that starts with ~ is a path in the test's directory. */
    private Reply ual(String line, String input) {
        List<String> words = Arrays.stream(line.split(" "))
                .map(word -> word.startsWith("~")
                        ? directory.resolve(word.substring(1)).toString()
                        : word)
                .toList();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(words, new ByteArrayInputStream(input.getBytes(UTF_8)), out, err);
        return new Reply(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    private Reply ual(String line) {
        return ual(line, "");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --target c64", " --target uno -Os", " --target microbit -O0"})
    void runShowsOnlyTheConsoleAndGivesTheStatus(String flags) {
        assertThat(ual("run ~hi.ual" + flags)).isEqualTo(new Reply(3, "Hi 42\n", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --target c64", " --target uno", " --target microbit"})
    void aProgramReadsItsInputAndEmbeddedFiles(String flags) throws IOException {
        Files.writeString(directory.resolve("data.txt"), "stored");
        write("read.ual", """
                import "con"
                import "io"
                function main()
                  print(con.ReadLine(), con.ReadLine(), io.open("data.txt", "r").Ok.read("*all").Ok)
                end""");
        assertThat(ual("run ~read.ual --embed ~data.txt" + flags, "Typed\n"))
                .isEqualTo(new Reply(0, "Typed nil stored\n", ""));
    }

    @Test
    void runReportsCyclesAndKeepsToALimit() throws IOException {
        assertThat(ual("run ~hi.ual -t uno --cycles").err).containsPattern("flash .* \\d+ cycles");
        write("loop.ual", "function main() while true do end end");
        Reply stopped = ual("run ~loop.ual -t uno --max-cycles 5000");
        assertThat(stopped.status).isEqualTo(124);
        assertThat(stopped.err).contains("still running after 5000 cycles");
    }

    @Test
    void theExtensionPicksTheFormat() throws IOException {
        assertThat(ual("build ~hi.ual --target uno -o ~a.hex").out).containsPattern("a.hex: flash \\d+ of .* RAM ");
        assertThat(directory.resolve("a.hex")).content().startsWith(":");
        ual("build ~hi.ual --target c64 -o ~a.prg");
        assertThat(Files.readAllBytes(directory.resolve("a.prg"))).startsWith(0x01, 0x08);
        ual("build ~hi.ual --target microbit -O0 -o ~a.s");
        assertThat(directory.resolve("a.s")).content().contains("hi.ual:3  print(\"Hi\", 6 * 7)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            build ~none.ual -t uno                      | none.ual: no such file
            run ~hi                                     | did you mean
            run ~.                                      | it is a directory
            build ~hi.ual -t z80                        | the targets are c64, uno,
            build ~hi.ual -t mikrobit                   | did you mean microbit?
            build ~hi.ual -t uno --crunch               | are for the c64
            build ~hi.ual -t c64 --disk-file ~hi.ual    | ends in .d64
            run ~hi.ual --window                        | need a --target that runs in VICE
            new ~. -t uno                               | exists already
            build ~hi.ual -t uno -O3                    | the levels are
            build ~hi.ual -t uno -o ~a.prg              | the formats for uno are .hex
            build ~hi.ual -t uno -o ~missing/a.hex      | no such file or directory
            build ~hi.ual -t uno -o ~hi.ual/a.hex       | cannot write
            build ~hi.ual -t uno -o ~hi.ual             | it is an input
            build ~hi.ual -t uno --emit ir -o ~./hi.ual | it is an input
            build ~hi.ual -t uno --emit ir --after none | the passes are
            build ~hi.ual -t uno --embed ~none.txt      | none.txt: there is no such file
            check ~hi.ual -I ~none                      | is not a directory
            run ~hi.ual --emulator                      | need a --target
            difftest                                    | give either files
            """)
    void aWrongCallGetsOneLine(String line, String message) {
        Reply reply = ual(line);
        assertThat(reply.err).startsWith("error: ").contains(message).hasLineCount(1);
        assertThat(reply).extracting(Reply::status, Reply::out).containsExactly(2, "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            biuld ~hi.ual                | ual has no command 'biuld'     | did you mean build?
            hi.ual                       | ual has no command 'hi.ual'    | write ual run hi.ual
            build ~hi.ual --taget uno    | has no flag '--taget'          | did you mean --target?
            check ~hi.ual -x             | has no flag '-x'               | see ual check --help
            build                        | needs --target TARGET and FILE | see ual build --help
            run ~hi.ual more             | 'more' is one argument too     | see ual run --help
            run ~hi.ual --max-cycles 1e6 | a whole number, not '1e6'      | see ual run --help
            """)
    void aMisusedCommandGetsAHint(String line, String message, String hint) {
        Reply reply = ual(line);
        assertThat(reply.status).isEqualTo(2);
        assertThat(reply.err).containsSubsequence(message, "hint: ", hint).hasLineCount(2);
    }

    @ParameterizedTest
    @CsvSource({"Broken pipe, 141, ''", "No space left, 2, 'error: input or output failed: no space left'"})
    void anOutputThatFailsEndsTheRun(String reason, int status, String message) {
        OutputStream failing = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException(reason);
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        assertThat(Main.run(List.of("run", directory + "/hi.ual"), InputStream.nullInputStream(), failing, err))
                .isEqualTo(status);
        assertThat(err.toString(UTF_8).strip()).isEqualTo(message);
    }

    @Test
    void helpIsACommandToo() {
        assertThat(ual("help")).isEqualTo(ual("--help"));
        assertThat(ual("help build").out).startsWith("Usage: ual build");
    }

    @Test
    void checkTakesPackagesAndATarget() throws IOException {
        Files.writeString(directory.resolve("vic.ual"), "package vic\nimport \"c64\"\nfunction Two() push(1, 2) end");
        assertThat(ual("check --effects ~vic.ual ~hi.ual")).satisfies(reply -> {
            assertThat(reply.status).isZero();
            assertThat(reply.out).contains("vic.Two ( -- a b )", "main.main");
        });
        assertThat(ual("check ~vic.ual ~hi.ual -t uno").status).isEqualTo(1);
        assertThat(ual("run ~vic.ual -t c64").err).contains("no function `main`");
    }

    @Test
    void anOutputIsWrittenThroughALinkToNothing() throws IOException {
        Files.createSymbolicLink(directory.resolve("link.hex"), Path.of("real.hex"));
        ual("build ~hi.ual -t uno -o ~link.hex");
        assertThat(directory.resolve("real.hex")).content().startsWith(":");
    }

    @Test
    void anOutputNeverReplacesAnInputThroughALink() throws IOException {
        Files.createSymbolicLink(directory.resolve("link.s"), directory.resolve("hi.ual"));
        assertThat(ual("build ~hi.ual -t uno -o ~link.s").status).isEqualTo(2);
        assertThat(directory.resolve("hi.ual")).content().startsWith("package main");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "function main() print(nowhere) end",
                "\0\1\2",
                "import \"mem\"\nfunction main() mem.Poke(mem.Buffer(9000), 1) end"
            })
    void aRejectedProgramLeavesTheEarlierOutput(String declarations) throws IOException {
        write("bad.ual", declarations);
        Files.writeString(directory.resolve("a.hex"), "earlier");
        Reply reply = ual("build ~bad.ual -t uno -o ~a.hex");
        assertThat(reply.status).as(reply.err).isEqualTo(1);
        assertThat(reply.err).contains("error: ");
        assertThat(directory.resolve("a.hex")).hasContent("earlier");
        try (Stream<Path> files = Files.list(directory)) {
            assertThat(files).hasSize(3);
        }
    }

    @Test
    void checkListsEffectsAndCanRefuseWarnings() throws IOException {
        write("effects.ual", "function twice() -- ( a -- a )\n  > dup\nend\nfunction main() push(1) twice() end");
        Reply reply = ual("check --effects ~effects.ual");
        assertThat(reply.status).isZero();
        assertThat(reply.out).contains("twice");
        assertThat(reply.err).contains("warning: ");
        assertThat(ual("check --werror ~effects.ual").status).isEqualTo(1);
    }

    @Test
    void aNewProjectRuns() {
        assertThat(ual("new ~gadget --target uno").out).contains("ual run main.ual --target uno");
        assertThat(ual("run ~gadget/main.ual --target uno --werror").out).contains("5 squared is 25");
        assertThat(ual("new ~gopher --target tinygo").out).contains("ual build main.ual --target tinygo");
    }

    @Test
    @Timeout(120)
    void watchBuildsAgainWhenAMissingFileAppears() throws Exception {
        write("top.ual", "import \"part\"\nfunction main() return part.Status end");
        BlockingQueue<Integer> printed = new LinkedBlockingQueue<>();
        OutputStream out = new OutputStream() {
            @Override
            public void write(int value) {
                printed.add(value);
            }
        };
        List<String> words =
                List.of("build", directory + "/top.ual", "-t", "uno", "--watch", "-o", directory + "/a.hex");
        Thread watcher = new Thread(() -> Main.run(words, InputStream.nullInputStream(), out, out));
        watcher.start();
        try {
            assertThat(upTo("Waiting", printed)).contains("error: ");
            Files.writeString(directory.resolve("part.ual"), "package part\nStatus = 1\n");
            upTo("a.hex: flash", printed);
            assertThat(directory.resolve("a.hex")).exists();
            Files.writeString(directory.resolve("part.ual"), "package part\nimport 'mem'\nStatus = #mem.File('art')\n");
            upTo("art: there is no such file", printed);
            upTo("Waiting", printed);
            Files.writeString(directory.resolve("art"), "pixels");
            upTo("a.hex: flash", printed);
        } finally {
            watcher.interrupt();
            watcher.join();
        }
    }

    static String upTo(String wanted, BlockingQueue<Integer> printed) throws InterruptedException {
        StringBuilder text = new StringBuilder();
        while (text.indexOf(wanted) < 0) {
            text.append((char) printed.take().intValue());
        }
        return text.toString();
    }

    @Test
    void emitPrintsTheIr() {
        assertThat(ual("build ~hi.ual -t uno --emit ir").out).contains("func");
        assertThat(ual("build ~hi.ual -t uno --emit ir --after all").out).contains("; after ");
    }

    @Test
    void buildsGoAndSaysHowToFlashIt() {
        assertThat(ual("build ~hi.ual -t tinygo --board pico -o ~hi.go").out).contains("tinygo flash -target=pico ");
        assertThat(ual("build ~hi.ual -t tinygo --board a;b -o ~hi.go").err).contains("a TinyGo board's name");
        assertThat(ual("build ~hi.ual -t tinygo -o ~hi.hex").err).contains("must end in .go");
    }

    @Test
    void targetsListsTheBoards() {
        assertThat(ual("targets").out.lines().map(line -> line.split(" ")[0])).contains("c64", "uno", "microbit");
    }

    @Test
    void difftestShowsATableAndFailsOnADifference() throws IOException {
        assertThat(ual("difftest ~hi.ual").out).containsPattern("hi.ual( +ok){9}");
        write("address.ual", "import \"mem\"\nfunction main() print(mem.Buffer(4)) end");
        Reply reply = ual("difftest ~address.ual -O2");
        assertThat(reply.status).isEqualTo(1);
        assertThat(reply.out).contains("DIFFERS", "the output differs at byte");
        assertThat(ual("difftest --random 2 --seed 5 -t microbit").out).containsPattern("programs +2 +0 +0 +0");
    }
}
