package ual.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import ual.simulation.emulator.Host;
import ual.simulation.flash.AttachedBoards;

/** Flashing, on a pretended machine: its ports and drives are files of the test, and its avrdude only takes notes. */
class FlashTest {
    @TempDir
    Path root;

    private final List<String> done = new ArrayList<>();
    private int avrdudeStatus;
    private String deafAt = "";

    private final class Recorder implements Host {
        @Override
        public void put(String name, byte[] contents) {
            done.add(name + " " + (char) contents[0]);
        }

        @Override
        public int run(List<String> command, InputStream in, OutputStream out, OutputStream err, Duration limit) {
            done.add(String.join(" ", command));
            return command.contains(deafAt) ? 1 : avrdudeStatus;
        }

        @Override
        public void close() {}
    }

    private String flash(String flags) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Streams streams = Streams.of(InputStream.nullInputStream(), out, out);
        int status = new CommandLine(new FlashCommand(streams, new AttachedBoards(root, "ada"), Recorder::new))
                .setExecutionExceptionHandler((thrown, line, parsed) -> Main.report(thrown, streams.err()))
                .execute(("../examples/hello.ual " + flags).split(" "));
        return out.toString(UTF_8) + "[" + status + "]";
    }

    private Path plugIn(String place) throws IOException {
        return Files.createDirectories(root.resolve(place));
    }

    @Test
    void theOnlySerialPortIsUsed() throws IOException {
        assertThat(flash("-t uno")).contains("found no serial port").endsWith("[2]");
        Path port = plugIn("dev/ttyACM0");
        String command = "avrdude -p atmega328p -c arduino -P " + port + " -b 115200 -D -U flash:w:program.hex:i";
        assertThat(flash("-t uno --dry-run")).contains("would run: " + command).endsWith("[0]");
        assertThat(done).isEmpty();
        assertThat(flash("-t uno")).endsWith("[0]");
        assertThat(done).containsExactly("program.hex :", command);
        plugIn("dev/ttyUSB0");
        assertThat(flash("-t uno")).contains("more than one serial port").endsWith("[2]");
    }

    @Test
    void aNanoIsTriedAtBothItsBootLoadersSpeeds() throws IOException {
        String command =
                "avrdude -p atmega328p -c arduino -P " + plugIn("dev/ttyUSB0") + " -b %d -D -U flash:w:program.hex:i";
        assertThat(flash("-t nano")).contains("of 30,720 bytes").endsWith("[0]");
        assertThat(done).containsExactly("program.hex :", command.formatted(115200));
        done.clear();
        deafAt = "115200";
        assertThat(flash("-t nano")).contains("--baud 57600").endsWith("[0]");
        assertThat(done).containsSubsequence(command.formatted(115200), command.formatted(57600));
        done.clear();
        assertThat(flash("-t nano --baud 57600")).endsWith("[0]");
        assertThat(done).containsExactly("program.hex :", command.formatted(57600));
        avrdudeStatus = 1;
        assertThat(flash("-t nano")).contains("avrdude failed").endsWith("[2]");
    }

    @Test
    void aDirectorySaysHowItsBoardIsFlashed() throws IOException {
        Path board = plugIn("board");
        Files.writeString(
                board.resolve("board.properties"),
                "version = 1\ninherits = uno\navrdude.part = m328pb\navrdude.baud = 38400");
        assertThat(flash("-t " + board + " --port COM3")).endsWith("[0]");
        assertThat(done).contains("avrdude -p m328pb -c arduino -P COM3 -b 38400 -D -U flash:w:program.hex:i");
    }

    @Test
    void aProgrammerErasesTheChipAndNeedsNoPort() {
        assertThat(flash("-t uno --programmer usbasp")).endsWith("[0]");
        assertThat(done).contains("avrdude -p atmega328p -c usbasp -U flash:w:program.hex:i");
    }

    @Test
    void aMissingOrFailingAvrdudeIsExplained() throws IOException {
        plugIn("dev/ttyACM0");
        avrdudeStatus = Host.NOT_FOUND;
        assertThat(flash("-t uno")).contains("apt install avrdude").endsWith("[2]");
        avrdudeStatus = 1;
        assertThat(flash("-t uno")).contains("avrdude failed").endsWith("[2]");
    }

    @Test
    void aDriveGetsTheFile() throws IOException {
        assertThat(flash("-t microbit"))
                .contains("found no drive named MICROBIT")
                .endsWith("[2]");
        Path drive = plugIn("media/ada/MICROBIT");
        assertThat(flash("-t microbit --dry-run")).contains("would copy program.hex to " + drive);
        assertThat(drive).isEmptyDirectory();
        assertThat(flash("-t microbit")).endsWith("[0]");
        assertThat(drive.resolve("program.hex")).content().startsWith(":");
    }

    @Test
    void theC64GetsAdvice() {
        assertThat(flash("-t c64")).contains("LOAD").endsWith("[2]");
    }
}
