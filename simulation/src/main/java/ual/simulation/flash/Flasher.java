package ual.simulation.flash;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.codegen.Board;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.frontend.source.SourceFiles;
import ual.simulation.emulator.Host;

/**
 * Puts a program on a board, and says what it does.
 *
 * @param port the board's serial port or drive, or null to look for it
 * @param programmer avrdude's name for one, or null for the board's usual way in
 * @param baud of the serial port, or null to try those of the board's boot loaders in turn
 */
public record Flasher(
        AttachedBoards boards,
        Supplier<Host> hosts,
        @Nullable String port,
        @Nullable String programmer,
        @Nullable Integer baud,
        boolean isDryRun,
        PrintStream out,
        PrintStream err) {
    private static final String HEX_FILE = "program.hex";

    public void flash(Board.Flashing way, Image image) {
        if (way instanceof Board.Avrdude avrdude) {
            program(avrdude, image);
        } else if (way instanceof Board.Drive drive) {
            copy(drive, image);
        }
    }

    private void program(Board.Avrdude way, Image image) {
        boolean hasBootLoader = programmer == null && !way.bauds().isEmpty();
        String place = hasBootLoader ? place(boards::serialPorts, "serial port") : port;
        List<Integer> speeds = baud != null ? List.of(baud) : hasBootLoader ? way.bauds() : List.of(0);
        for (int speed : speeds) {
            List<String> command = new ArrayList<>(
                    List.of("avrdude", "-p", way.part(), "-c", programmer == null ? way.programmer() : programmer));
            command.addAll(place == null ? List.of() : List.of("-P", place));
            command.addAll(speed == 0 ? List.of() : List.of("-b", Integer.toString(speed)));
            // A boot loader erases each page as it writes it, and cannot erase the chip.
            command.addAll(hasBootLoader ? List.of("-D") : List.of());
            command.addAll(List.of("-U", "flash:w:" + HEX_FILE + ":i"));
            String why = speed == speeds.get(0) ? "" : "for another boot loader (--baud " + speed + " starts here), ";
            out.println(why + (isDryRun ? "would run: " : "running: ") + String.join(" ", command));
            if (!isDryRun && succeeds(command, image)) {
                return;
            }
        }
        if (!isDryRun) {
            throw new FlashException(
                    "avrdude failed; is the board plugged in, and may you use its port (on Debian: the group dialout)?");
        }
    }

    private boolean succeeds(List<String> command, Image image) {
        try (Host host = hosts.get()) {
            host.put(HEX_FILE, OutputFormat.HEX.write(image, place -> ""));
            int status = host.run(command, InputStream.nullInputStream(), out, err, Duration.ofMinutes(5));
            if (status == Host.NOT_FOUND) {
                throw new FlashException("avrdude is not installed (on Debian: apt install avrdude)");
            }
            return status == 0;
        }
    }

    private void copy(Board.Drive way, Image image) {
        OutputFormat format = OutputFormat.usualFor(image.map());
        String name = "program" + format.extension();
        Path drive = Path.of(place(() -> boards.drives(way.label()), "drive named " + way.label()));
        out.println((isDryRun ? "would copy " : "copying ") + name + " to " + drive);
        if (isDryRun) {
            return;
        }
        try {
            // The drive takes the bytes as they come and then vanishes, so there is no file to rename.
            Files.write(
                    drive.resolve(name),
                    format.write(image, place -> ""),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.TRUNCATE_EXISTING,
                    StandardOpenOption.SYNC);
        } catch (IOException e) {
            throw new FlashException("cannot write " + drive.resolve(name) + ": " + SourceFiles.reason(e));
        }
    }

    /** Never guesses between two boards. */
    private String place(Supplier<List<Path>> search, String what) {
        if (port != null) {
            return port;
        }
        List<Path> found = search.get();
        if (found.size() == 1) {
            return found.get(0).toString();
        }
        String problem = found.isEmpty()
                ? "found no " + what + "; plug the board in, or name its place with --port"
                : "found more than one " + what + ": " + found + "; choose with --port";
        if (!isDryRun) {
            throw new FlashException(problem);
        }
        err.println("warning: " + problem);
        return "PORT";
    }
}
