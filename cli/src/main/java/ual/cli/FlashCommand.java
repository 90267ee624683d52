package ual.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.codegen.Board;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.testbench.emulator.Host;

@Command(
        name = "flash",
        description = "Compile a program and put it on a board, with avrdude or through the board's USB drive.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  ual flash blink.ual --target uno",
            "  ual flash blink.ual --target microbit --dry-run"
        })
final class FlashCommand implements Callable<Integer> {
    private static final String HEX_FILE = "program.hex";

    private final Streams streams;
    private final Boards boards;
    private final Supplier<Host> hosts;

    @Parameters(paramLabel = "FILE", description = "The program's main file.")
    Path file = Path.of("");

    @Option(
            names = {"-t", "--target"},
            required = true,
            paramLabel = "TARGET",
            description = "The board; see ual targets.")
    String targetName = "";

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The board's serial port or drive, if it is not the only one found.")
    @Nullable
    String port;

    @Option(
            names = "--programmer",
            paramLabel = "NAME",
            description = "One of avrdude's programmers, in place of the board's usual way in.")
    @Nullable
    String programmer;

    @Option(names = "--dry-run", description = "Compile, and only say what would be done.")
    boolean isDryRun;

    @Mixin
    CodeFlags code = new CodeFlags();

    @Mixin
    SourceFlags source = new SourceFlags();

    FlashCommand(Streams streams, Boards boards, Supplier<Host> hosts) {
        this.streams = streams;
        this.boards = boards;
        this.hosts = hosts;
    }

    @Override
    public Integer call() {
        Target target = CodeFlags.target(targetName);
        Board.Flashing way = target.board().flashing();
        if (way instanceof Board.ByHand byHand) {
            throw Refusal.wrongCall("ual cannot flash the " + target.name() + ": " + byHand.advice());
        }
        if (programmer != null && !(way instanceof Board.Avrdude)) {
            throw Refusal.wrongCall("--programmer is for the boards that avrdude flashes");
        }
        Image image = Compilation.of(file, target, source, code, streams.err()).image();
        streams.out().println(file + ": " + image.usage());
        if (way instanceof Board.Avrdude avrdude) {
            program(avrdude, image);
        } else if (way instanceof Board.Drive drive) {
            copy(drive, image);
        }
        return 0;
    }

    private void program(Board.Avrdude way, Image image) {
        List<String> command = new ArrayList<>(
                List.of("avrdude", "-p", way.part(), "-c", programmer == null ? way.programmer() : programmer));
        if (programmer == null && way.baud() != 0) {
            // A boot loader erases each page as it writes it, and cannot erase the chip.
            command.addAll(
                    List.of("-P", place(boards::serialPorts, "serial port"), "-b", Integer.toString(way.baud()), "-D"));
        } else if (port != null) {
            command.addAll(List.of("-P", port));
        }
        command.addAll(List.of("-U", "flash:w:" + HEX_FILE + ":i"));
        streams.out().println((isDryRun ? "would run: " : "running: ") + String.join(" ", command));
        if (isDryRun) {
            return;
        }
        try (Host host = hosts.get()) {
            host.put(HEX_FILE, OutputFormat.HEX.write(image, place -> ""));
            int status = host.run(
                    command, InputStream.nullInputStream(), streams.out(), streams.err(), Duration.ofMinutes(5));
            if (status != 0) {
                throw Refusal.wrongCall(
                        status == Host.NOT_FOUND
                                ? "avrdude is not installed (on Debian: apt install avrdude)"
                                : "avrdude failed; is the board plugged in, and may you use its port (on Debian: the group dialout)?");
            }
        }
    }

    private void copy(Board.Drive way, Image image) {
        String name = "program." + way.extension();
        Path drive = Path.of(place(() -> boards.drives(way.label()), "drive named " + way.label()));
        streams.out().println((isDryRun ? "would copy " : "copying ") + name + " to " + drive);
        if (isDryRun) {
            return;
        }
        try {
            // The drive takes the bytes as they come and then vanishes, so there is no file to rename.
            Files.write(
                    drive.resolve(name),
                    OutputFormat.ofFile(name).orElseThrow().write(image, place -> ""),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.TRUNCATE_EXISTING,
                    StandardOpenOption.SYNC);
        } catch (IOException e) {
            throw Refusal.cannot("write", drive.resolve(name), e);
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
            throw Refusal.wrongCall(problem);
        }
        streams.err().println("warning: " + problem);
        return "PORT";
    }
}
