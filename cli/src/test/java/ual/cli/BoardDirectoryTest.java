package ual.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import ual.compiler.board.BoardFiles;

/** Boards as a user makes them: copied out, changed, and given to each command. */
class BoardDirectoryTest {
    private record Reply(int status, String out, String err) {}

    private static final String DEVICES = """
            package main
            import "io"
            import "sys"
            ticks = 0
            function tick() ticks = ticks + 1 end
            function main()
              io.PinMode(2, io.OUTPUT)
              sys.OnTimer(2000, tick)
              while ticks < 3 do io.WritePin(2, ticks & 1) end
              sys.OnTimer(2000, nil)
              print(sys.Millis() >= 5, sys.Millis() < 9)
            end
            """;

    @TempDir
    Path directory;

    @BeforeEach
    void writePrograms() throws IOException {
        write("hi.ual", "package main\nfunction main() print(\"Hi\", 6 * 7) end\n");
        write("devices.ual", DEVICES);
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(directory.resolve(name).getParent());
        Files.writeString(directory.resolve(name), text);
    }

    private void edit(String name, String old, String replacement) throws IOException {
        String text = Files.readString(directory.resolve(name));
        assertThat(text).contains(old);
        write(name, text.replace(old, replacement));
    }

    /** A word that starts with ~ is a path in the test's directory. */
    private List<String> words(String line) {
        return Arrays.stream(line.split(" "))
                .map(word -> word.replace("~", directory + "/"))
                .toList();
    }

    private Reply ual(String line) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(words(line), InputStream.nullInputStream(), out, err);
        return new Reply(status, out.toString(UTF_8), err.toString(UTF_8).replace(directory + "/", "~"));
    }

    private String succeeds(String line) {
        Reply reply = ual(line);
        assertThat(reply.status).as("%s: %s%s", line, reply.out, reply.err).isZero();
        return reply.out;
    }

    private void assertSameBytes(String program, String target, String other, String extension) {
        succeeds("build " + program + " -t " + target + " -o ~one" + extension);
        succeeds("build " + program + " -t " + other + " -o ~other" + extension);
        assertThat(directory.resolve("other" + extension)).hasSameBinaryContentAs(directory.resolve("one" + extension));
    }

    static List<String> boards() {
        return BoardFiles.builtInNames();
    }

    @ParameterizedTest
    @MethodSource("boards")
    void anExportedBoardStandsAloneAndBuildsTheSameBytes(String board) {
        succeeds("targets --export " + board + " ~copy");
        assertThat(directory.resolve("copy/board.properties"))
                .content()
                .startsWith("version = 1\nname = " + board + "\n")
                .doesNotContain("inherits");
        assertSameBytes("~devices.ual", board, "~copy", ".hex");
        assertSameBytes("~hi.ual", board, "~copy", ".s");
    }

    @Test
    void aCopyOfTheC64HasItsOwnPackageAndFormats() throws IOException {
        succeeds("targets --export c64 ~copy");
        assertSameBytes("../examples/c64/snake.ual --crunch", "c64", "~copy", ".prg");
        edit("copy/public/c64.ual", "COLUMNS, ROWS = 40, 25", "COLUMNS, ROWS = 22, 23");
        write(
                "copy/public/extra.ual",
                "package extra\nimport 'c64'\nfunction Cells() return c64.COLUMNS * c64.ROWS end\n");
        write("cells.ual", "package main\nimport 'extra'\nfunction main() print(extra.Cells()) end\n");
        assertThat(succeeds("run ~cells.ual -t ~copy")).isEqualTo("506\n");
        succeeds("build ~hi.ual -t ~copy -o ~hi.d64");
        assertThat(ual("build ~cells.ual -t ~copy --emit ir -o ~copy/board.ual").err)
                .contains("it is an input");
    }

    @Test
    void theLauncherFollowsTheLoadAddress() throws IOException {
        write("high/board.properties", "version = 1\ninherits = c64\nram = $4001-$CFFF\nblocks =\nblocks.aligned =\n");
        succeeds("build ~hi.ual -t ~high -o ~hi.prg");
        assertThat(Files.readString(directory.resolve("hi.prg"), StandardCharsets.ISO_8859_1))
                .startsWith("\u0001\u0040\u000C\u0040\n\0\u009E16398\0\0\0");
        assertThat(ual("run ~hi.ual -t ~high").err).contains("simulator or emulator cannot load");
    }

    @Test
    void everyCommandTakesADirectory() throws IOException {
        succeeds("targets --export uno ~my's/board");
        edit("my's/board/board.ual", "  send(byte)\n", "  send(byte)\n  if byte == 72 then send(45) end\n");
        String target = " -t ~my's/board";
        assertThat(succeeds("run ~hi.ual" + target)).isEqualTo("H-i 42\n");
        assertThat(ual("run ~devices.ual --trace-pins" + target).err).contains("pin 2 high");
        succeeds("check ~hi.ual" + target);
        assertThat(succeeds("explain ~devices.ual" + target)).contains("ticks");
        assertThat(succeeds("flash ~hi.ual --dry-run --port COM3" + target)).contains("avrdude -p atmega328p");
        assertThat(succeeds("new ~project" + target)).contains("ual run main.ual --target '../my'\\''s/board'\n");
        Reply compared = ual("difftest ~hi.ual -O2 -t uno,~my's/board");
        assertThat(compared.out).contains("my's/board -O2").doesNotContain("--target uno");
        assertThat(compared.status).isEqualTo(1);
    }

    @Test
    void theClockReachesThePackages() throws IOException {
        write("slow/board.properties", "version = 1\ninherits = uno\nclock = 8_000_000\n");
        assertThat(ual("run ~devices.ual -t ~slow --trace-pins").err).containsPattern("2\\.\\d+ ms: pin 2 high");
    }

    @Test
    void theNanosLastTwoPinsAreOnlyAnalog() throws IOException {
        write("a7.ual", """
                package main
                import "io"
                function main()
                  for pin = 19, 21 do
                    io.PinMode(pin, io.OUTPUT)
                    io.WritePin(pin, 1)
                    print(io.ReadPin(pin), io.ReadAnalog(pin) >= 0)
                  end
                end
                """);
        assertThat(succeeds("run ~a7.ual -t nano")).isEqualTo("1 1\n0 1\n0 1\n");
        assertThat(ual("run ~a7.ual -t uno").out).contains("bad argument");
    }

    @Test
    void exportTouchesNothingThatIsThere() throws IOException {
        write("taken/notes.txt", "mine");
        Files.createSymbolicLink(directory.resolve("link"), directory.resolve("nowhere"));
        for (String place : List.of("~taken", "~hi.ual", "~hi.ual/below", "~link")) {
            Reply reply = ual("targets --export uno " + place);
            assertThat(reply.err).startsWith("error: cannot make " + place + ": ");
            assertThat(reply.status).isEqualTo(2);
        }
        assertThat(ual("targets --export nonesuch ~new").status).isEqualTo(2);
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("hi.ual", "devices.ual", "taken", "link");
        assertThat(directory.resolve("taken").toFile().list()).containsExactly("notes.txt");
        Files.createDirectory(directory.resolve("empty"));
        succeeds("targets --export uno ~empty");
        assertThat(directory.resolve("empty/board.ual")).exists();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void aDescriptionIsReadAsPeopleSaveIt(String encoding) throws IOException {
        succeeds("targets --export mega2560 ~copy");
        Path file = directory.resolve("copy/board.properties");
        String text = Files.readString(file)
                .replace("ram = 0x200-", "  ram:\t$0200 - ")
                .replace("avr6", "avr6  ");
        Files.write(file, ("\uFEFF" + text + "! the end").replace("\n", "\r\n").getBytes(encoding));
        assertSameBytes("~hi.ual", "mega2560", "~copy", ".hex");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            uno      | clok = 8000000                 | the key `clok` is unknown
            uno      | launcher = basic               | has no use on this board
            uno      | inherits = nano                | the key `inherits` is given twice
            uno      | clock = 16 MHz                 | `16 MHz` is not a number
            uno      | clock = 99999999999999999999   | from 1000 to 1000000000
            uno      | ram =                          | lacks a value for `ram`
            uno      | ram = 0x8FF-0x100              | ends before it starts
            uno      | ram = 2048                     | not a first and a last address
            uno      | ram = 0x100-0xFFFF             | from 0x60 to 0x7FFF
            uno      | flash = 0-0xFFFF               | from 0x0 to 0x7FFF
            uno      | flash = 0x100-0x7DFF           | starts at 0
            uno      | chip.flash = 8192              | from 16384 to 65536
            uno      | cpu = z80                      | takes 6502, avr, cortex-m0, cortex-m3; not `z80`
            uno      | formats = hex prg              | not `prg`
            uno      | formats = bin hex              | needs hex as the first
            uno      | simulator = c64                | takes uno; not `c64`
            uno      | vectors.timer = 16             | have the same vector
            uno      | vectors.timer = 0              | from 1 to 255
            uno      | name = x\\n.byte 1             | has a control character
            uno      | chip = atmega328p; ls          | takes one word
            uno      | avrdude.programmer = -Uall:w:x | takes one word
            uno      | description = C:\\users        | needs four hexadecimal digits
            microbit | qemu.machine = microbit,x=1    | takes one word
            microbit | drive.label = {A,B}*           | takes one word
            microbit | ram = 0x1000-0x1FFF            | `flash` and `ram` overlap
            microbit | ram = 0x20000000-0x20004000    | whole words
            microbit | flash = 0x60000000-0x6000FFFF  | from 0x0 to 0x3FFFFFFF
            pico     | second-stage = 1 2 3           | pairs of an address and a value
            c64      | ram = $0100-$CFFF              | from 0x200 to 0xFFFF
            c64      | ram = $1001-$CFFF              | `blocks` must lie outside the first
            c64      | launcher = reset               | must reach the vectors
            c64      | zero-page = $57-$67 $60-$70    | overlaps an earlier range
            c64      | zero-page.stack = $45          | overlaps `zero-page.products`
            c64      | zero-page.products = $90       | must lie in one range
            c64      | irq.vector =                   | no interrupt can reach a handler
            c64      | irq.test.0 = lda $D019; shift  | in line 2 of the assembly: shift
            c64      | covered.close = sec            | must leave the carry alone
            c64      | formats = d64 prg              | d64 needs prg before it
            """)
    void aWrongLineIsNamed(String parent, String line, String message) throws IOException {
        write(
                "b/board.properties",
                "version = 1\ninherits = " + parent + "\npins = A \\\n  B\n# Here:\n" + line + "\n");
        Reply reply = ual("build ~hi.ual -t ~b -o ~hi.hex");
        assertThat(reply.err).startsWith("~b/board.properties:6:1: error: ").contains(message);
        assertThat(reply.status).isEqualTo(1);
        assertThat(directory.resolve("hi.hex")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                    | 1 | lacks the line `version = 1`
            version = 2/cpu = risc-v/cpu = twice  | 1 | version 2 needs a later ual
            version = 1/cpu = avr                 | 1 | lacks the key `chip.family`
            version = 1/cpu = avr/chip.famly = 5  | 3 | is `chip.famly` meant to be that?
            version = 1/inherits = atmega328p     | 1 | lacks the key `flash`
            version = 1/inherits = nonesuch       | 2 | no board or family `nonesuch` is built in
            version = 1/inherits = .              | 2 | goes round in a circle
            version = 1/inherits = ..             | 2 | there is no ~b/../board.properties
            """)
    void aWrongFileIsNamed(String lines, int line, String message) throws IOException {
        write("b/board.properties", lines.replace('/', '\n'));
        assertThat(ual("check ~hi.ual -t ~b").err)
                .matches("(?s)~b[/.]*/board.properties:" + line + ":1: error: .*")
                .contains(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            uno  | local = 3                            | error:
            uno  | nope(v)                              | unknown name `nope`
            uno  | v = v[1]                             | the raw dialect has only integers
            uno  | v = v .. v                           | the raw dialect has only integers
            uno  | v()                                  | calls only functions
            uno  | intrinsic.Poke8(v)                   | needs 2 arguments
            uno  | v = intrinsic.Buffer(-1)             | needs a size of 0 or more
            uno  | intrinsic.Handler('timer', Put)      | needs a function without parameters
            uno  | intrinsic.Native('leave')            | has no `leave` on this CPU
            uno  | intrinsic.Native('set', v)           | takes 2 arguments
            pico | v = intrinsic.Native('exit', 1)      | gives 0 results
            c64  | intrinsic.Native('call', v)          | needs integer constants
            c64  | intrinsic.Native('call', -1)         | needs an address of 16 bits
            c64  | asm.Avr('nop')                       | is not for this board's CPU
            c64  | asm.M6502('mov a, b')                | does not start with an instruction of the 6502
            uno  | intrinsic.Poke8(1, A) end A = A function Y() | is defined by itself
            """)
    void aMistakeInAPackageIsNamed(String parent, String line, String message) throws IOException {
        write("b/board.properties", "version = 1\ninherits = " + parent);
        write("b/board.ual", """
                package board
                import "asm"
                function Start()
                  local v = intrinsic.Peek8(80)
                  %s
                end
                function Put(byte) end
                function Exit(status) while true do end end
                """.formatted(line));
        Reply reply = ual("check ~hi.ual -t ~b");
        assertThat(reply.err).startsWith("~b/board.ual:5:").contains(message);
        assertThat(reply.status).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"build", "run", "check", "explain", "flash --dry-run", "difftest"})
    void everyCommandReportsAMistakeInAPackage(String command) throws IOException {
        succeeds("targets --export uno ~b");
        edit("b/board.ual", "function Exit(status)", "function Exit(status, more)");
        Reply reply = ual(command + " ~hi.ual -t ~b");
        assertThat(reply.err).matches("~b/board.ual:\\d+:\\d+: error: `board.Exit` must have 1 parameter\n.*\n.*\n");
        assertThat(reply.status).isEqualTo(1);
    }

    @Test
    void whatIsNoBoardIsAWrongCall() {
        Reply reply = ual("build ~hi.ual -t ~nowhere");
        assertThat(reply.err).contains("there is no ~nowhere/board.properties");
        assertThat(reply.status).isEqualTo(2);
    }

    @Test
    void watchSeesTheDescriptionAndThePackagesThatItInherits() throws Exception {
        succeeds("targets --export uno ~chip");
        write("b/board.properties", "version = 1\ninherits = ../chip\nclock = fast\n");
        BlockingQueue<Integer> printed = new LinkedBlockingQueue<>();
        OutputStream out = new OutputStream() {
            @Override
            public void write(int value) {
                printed.add(value);
            }
        };
        List<String> words = words("build ~hi.ual -t ~b --watch -o ~hi.hex");
        Thread watcher = new Thread(() -> Main.run(words, InputStream.nullInputStream(), out, out));
        watcher.start();
        try {
            assertThat(CommandsTest.upTo("Waiting", printed)).contains("is not a number");
            edit("b/board.properties", "clock = fast", "flash = 0-999");
            CommandsTest.upTo("of 1,000 bytes", printed);
            CommandsTest.upTo("Waiting", printed);
            edit("chip/board.ual", "send(13)", "sned(13)");
            CommandsTest.upTo("sned", printed);
        } finally {
            watcher.interrupt();
            watcher.join();
        }
    }

    /** These directories are as the first release with boards wrote them. They must never be edited. */
    @ParameterizedTest
    @ValueSource(strings = {"uno", "c64", "microbit"})
    void aDirectoryOfVersion1StillWorks(String board) {
        assertThat(succeeds("run ~devices.ual -t src/test/resources/boards-version-1/" + board))
                .isEqualTo("1 1\n");
    }
}
