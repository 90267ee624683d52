package ual.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.cli.terminal.Keyboard;
import ual.codegen.Board;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.compiler.SourceIndex;
import ual.compiler.Targets;
import ual.frontend.tree.Program;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.interpreter.library.PinChange;
import ual.simulation.emulator.Emulator;
import ual.simulation.emulator.LocalHost;
import ual.simulation.emulator.Vice;
import ual.simulation.profile.Profile;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;
import ual.testbench.difftest.Engine;
import ual.testbench.difftest.Reference;

@Command(
        name = "run",
        description =
                "Run a program in the interpreter, or compile it and run it in a simulator. The exit status is the"
                        + " program's.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  ual run primes.ual",
            "  ual run primes.ual --target uno --cycles --profile",
            "  ual run game.ual --target c64 --emulator --window"
        })
final class RunCommand implements Callable<Integer> {
    /** As timeout(1) has them. */
    private static final int OUT_OF_CYCLES = 124;

    private static final int CRASHED = 125;
    private static final long CYCLES_TO_SCREENSHOT = 5_000_000;

    private final Streams streams;

    @Parameters(paramLabel = "FILE", description = "The program's main file.")
    Path file = Path.of("");

    @Option(
            names = {"-t", "--target"},
            paramLabel = "TARGET",
            completionCandidates = TargetNames.class,
            description = "The board to simulate: one of ual targets, or the ./DIRECTORY of your own.")
    @Nullable
    String targetName;

    @Option(names = "--emulator", description = "Use VICE, simavr or QEMU in place of the built-in simulator.")
    boolean usesEmulator;

    @Option(names = "--window", description = "C64: open VICE's window, with the program's labels in its monitor.")
    boolean opensWindow;

    @Option(
            names = "--screenshot",
            paramLabel = "PNG",
            description = "C64: save VICE's screen after --max-cycles, or else after five seconds of the C64's time.")
    @Nullable
    Path screenshot;

    @Option(names = "--cycles", description = "Report the cycles and the size on standard error.")
    boolean reportsCycles;

    @Option(names = "--trace-pins", description = "Report each change of a pin, with its time, on standard error.")
    boolean tracesPins;

    @Option(names = "--profile", description = "Report the cycles by function and by line on standard error.")
    boolean profiles;

    @Option(names = "--max-cycles", paramLabel = "N", description = "Stop after N cycles, with status 124.")
    long cycleLimit = Emulator.NO_LIMIT;

    @Mixin
    CodeFlags code = new CodeFlags();

    @Mixin
    SourceFlags source = new SourceFlags();

    @Mixin
    CommodoreFlags commodore = new CommodoreFlags();

    RunCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        Target target = targetName == null ? null : CodeFlags.target(targetName);
        requireSenseInFlags(target);
        if (target == null) {
            Map<String, String> embeddedFiles =
                    code.options(source.embeddedFiles(file)).embeddedFiles();
            Program program = SourceFlags.accepted(source.load(file, null, streams.err()));
            return withInput(program, true, in -> interpret(program, embeddedFiles, in));
        }
        Compilation compilation = Compilation.of(file, target, source, code, streams.err());
        Image image = compilation.image();
        Execution execution = withInput(
                compilation.program(),
                false,
                in -> usesEmulator
                        ? emulate(compilation, image, in)
                        : simulate(target, image, compilation.program(), in));
        if (reportsCycles) {
            streams.err().println(image.usage() + "; " + cycles(execution));
        }
        if (execution.end() == Execution.End.EXITED) {
            return execution.status();
        }
        if (execution.end() == Execution.End.OUT_OF_CYCLES && (opensWindow || screenshot != null)) {
            return 0;
        }
        boolean hasCrashed = execution.end() == Execution.End.CRASHED;
        throw Refusal.of(hasCrashed ? CRASHED : OUT_OF_CYCLES, target.name() + " stopped: " + execution.problem());
    }

    private void requireSenseInFlags(@Nullable Target target) {
        boolean showsScreen = opensWindow || screenshot != null;
        if ((showsScreen || commodore.crunches || !commodore.diskFiles.isEmpty())
                && (target == null || !runsInVice(target))) {
            throw Refusal.wrongCall(
                    "--window, --screenshot, --crunch and --disk-file need a --target that runs in VICE, such as c64");
        }
        if (target != null) {
            commodore.requireSuited(target);
            if (target.board().simulator() == null && target.board().emulation() == null) {
                throw Refusal.wrongCall(
                        target.name() + " cannot be run here: its description names no simulator or emulator");
            }
        }
        usesEmulator |= showsScreen || !commodore.diskFiles.isEmpty();
        usesEmulator |= target != null && target.board().simulator() == null;
        if (target == null && (usesEmulator || reportsCycles || profiles || cycleLimit != Emulator.NO_LIMIT)) {
            throw Refusal.wrongCall("--emulator, --cycles, --profile and --max-cycles need a --target");
        }
        if ((profiles || tracesPins) && usesEmulator) {
            List<String> simulated = Targets.all().stream()
                    .filter(each -> each.board().simulator() != null)
                    .map(Target::name)
                    .toList();
            throw Refusal.wrongCall("--profile and --trace-pins need a built-in simulator: "
                    + String.join(", ", simulated) + ", without --emulator");
        }
        if (cycleLimit <= 0) {
            throw Refusal.wrongCall("--max-cycles takes a number above 0");
        }
    }

    private static boolean runsInVice(Target target) {
        Board.Emulation way = target.board().emulation();
        return way != null && way.driver().equals(Vice.NAME);
    }

    /** A program that asks for keys gets them as they are typed. A chip asks for a line's keys just so, and keeps its lines. */
    private <T> T withInput(Program program, boolean isInterpreted, Function<InputStream, T> run) {
        if (!streams.isTyped()
                || !program.mentions("con.Key")
                || (!isInterpreted && program.mentions("con.ReadLine"))) {
            return run.apply(streams.in());
        }
        try (Keyboard keyboard = Keyboard.open(isInterpreted)) {
            return run.apply(keyboard);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private int interpret(Program program, Map<String, String> embeddedFiles, InputStream in) {
        Environment environment = Environment.writingTo(streams.console())
                .withInput(in)
                .withEmbedded(Reference.asBytes(embeddedFiles))
                .withHostFiles(Path.of("").toAbsolutePath());
        environment = tracesPins ? environment.withPinTrace(this::report) : environment.withRealSleep();
        return Interpreter.run(program, environment).status();
    }

    /** Standard output goes first, so that a terminal shows the two in order. */
    private void report(PinChange change) {
        streams.out().flush();
        streams.err().println(change);
    }

    private Execution simulate(Target target, Image image, Program program, InputStream in) {
        Simulator simulator = Simulator.load(
                Objects.requireNonNull(target.board().simulator()),
                Engine.file(commodore.packed(image, target, streams.err())),
                new Terminal(in, streams.console()));
        if (tracesPins) {
            Board board = target.board();
            simulator.tracePins(event -> board.pins().forEach((number, name) -> {
                if (name.equals(event.pin())) {
                    long microseconds = (long) (event.cycle() * 1e6 / board.clockHertz());
                    report(new PinChange(microseconds, number, event.value(), event.isDuty()));
                }
            }));
        }
        if (profiles) {
            simulator.startProfiling();
        }
        Execution execution = simulator.run(cycleLimit);
        if (profiles) {
            streams.err().print(Profile.report(simulator.cyclesByAddress(), image, new SourceIndex(program)));
        }
        return execution;
    }

    private Execution emulate(Compilation compilation, Image image, InputStream in) {
        byte[] binary = Engine.file(commodore.packed(image, compilation.target(), streams.err()));
        try (LocalHost host = new LocalHost()) {
            if (!runsInVice(compilation.target())) {
                return Emulator.on(host, compilation.target().board()).run(binary, in, streams.console(), cycleLimit);
            }
            Vice.Session session = new Vice.Session().withDisk(commodore.disk(BuildCommand.stem(file), binary));
            long limit = cycleLimit;
            if (opensWindow) {
                session.withWindow(image.parts());
            }
            if (screenshot != null) {
                OutputFile.refuseInputs(screenshot, compilation.inputs());
                session.withScreenshot("screen.png");
                limit = limit == Emulator.NO_LIMIT && !opensWindow ? CYCLES_TO_SCREENSHOT : limit;
            }
            Execution execution = new Vice(host).run(binary, session, in, streams.console(), limit);
            if (screenshot != null && execution.end() != Execution.End.CRASHED) {
                OutputFile.write(screenshot, SourceFlags.read(host.directory().resolve("screen.png")));
            }
            return execution;
        }
    }

    private static String cycles(Execution execution) {
        return execution.cycles() == 0
                ? "this emulator gave no count of cycles"
                : String.format(
                        Locale.ROOT,
                        "%d cycles, %d before the first output",
                        execution.cycles(),
                        execution.cyclesToOutput());
    }
}
