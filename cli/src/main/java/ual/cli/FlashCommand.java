package ual.cli;

import java.nio.file.Path;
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
import ual.simulation.emulator.Host;
import ual.simulation.flash.AttachedBoards;
import ual.simulation.flash.Flasher;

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

    private final Streams streams;
    private final AttachedBoards boards;
    private final Supplier<Host> hosts;

    @Parameters(paramLabel = "FILE", description = "The program's main file.")
    Path file = Path.of("");

    @Option(
            names = {"-t", "--target"},
            required = true,
            paramLabel = "TARGET",
            completionCandidates = TargetNames.class,
            description = "A board of ual targets, or the ./DIRECTORY of your own.")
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

    @Option(names = "--baud", paramLabel = "N", description = "The serial port's speed, in place of the boot loader's.")
    @Nullable
    Integer baud;

    @Option(names = "--dry-run", description = "Compile, and only say what would be done.")
    boolean isDryRun;

    @Mixin
    CodeFlags code = new CodeFlags();

    @Mixin
    SourceFlags source = new SourceFlags();

    FlashCommand(Streams streams, AttachedBoards boards, Supplier<Host> hosts) {
        this.streams = streams;
        this.boards = boards;
        this.hosts = hosts;
    }

    @Override
    public Integer call() {
        Target target = CodeFlags.target(targetName);
        Board.Flashing way = target.board().flashing();
        if (way instanceof Board.ByHand byHand) {
            throw Refusal.wrongCall("ual cannot flash the " + target.memory().board() + ": " + byHand.advice());
        }
        if ((programmer != null || baud != null) && !(way instanceof Board.Avrdude)) {
            throw Refusal.wrongCall("--programmer and --baud are for the boards that avrdude flashes");
        }
        if (baud != null && baud <= 0) {
            throw Refusal.wrongCall("--baud takes a number above 0");
        }
        Image image = Compilation.of(file, target, source, code, streams.err()).image();
        streams.out().println(file + ": " + image.usage());
        new Flasher(boards, hosts, port, programmer, baud, isDryRun, streams.out(), streams.err()).flash(way, image);
        return 0;
    }
}
