package ual.cli;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.compiler.Options;
import ual.compiler.SourceIndex;
import ual.compiler.UalCompiler;
import ual.frontend.tree.Program;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.testbench.difftest.Engine;
import ual.testbench.difftest.Reference;
import ual.testbench.emulator.Emulator;
import ual.testbench.emulator.Host;
import ual.testbench.emulator.LocalHost;
import ual.testbench.profile.Profile;
import ual.testbench.simulator.Execution;
import ual.testbench.simulator.Simulator;
import ual.testbench.simulator.Terminal;

@Command(
        name = "run",
        description =
                "Run a program in the interpreter, or compile it and run it in a simulator. The exit status is the"
                        + " program's.",
        sortOptions = false)
final class RunCommand implements Callable<Integer> {
    /** As timeout(1) has them. */
    private static final int OUT_OF_CYCLES = 124;

    private static final int CRASHED = 125;

    private final Streams streams;

    @Parameters(paramLabel = "FILE", description = "The program's main file.")
    Path file = Path.of("");

    @Option(
            names = {"-t", "--target"},
            paramLabel = "TARGET",
            description = "The board to simulate; see ual targets.")
    @Nullable
    String targetName;

    @Option(names = "--emulator", description = "Use VICE, simavr or QEMU in place of the built-in simulator.")
    boolean usesEmulator;

    @Option(names = "--cycles", description = "Report the cycles and the size on standard error.")
    boolean reportsCycles;

    @Option(names = "--profile", description = "Report the cycles by function and by line on standard error.")
    boolean profiles;

    @Option(names = "--max-cycles", paramLabel = "N", description = "Stop after N cycles, with status 124.")
    long cycleLimit = Emulator.NO_LIMIT;

    @Mixin
    CodeFlags code = new CodeFlags();

    @Mixin
    SourceFlags source = new SourceFlags();

    RunCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        Target target = targetName == null ? null : CodeFlags.target(targetName);
        if (target == null && (usesEmulator || reportsCycles || profiles || cycleLimit != Emulator.NO_LIMIT)) {
            throw Refusal.wrongCall("--emulator, --cycles, --profile and --max-cycles need a --target");
        }
        if (profiles && usesEmulator) {
            throw Refusal.wrongCall("--profile needs the built-in simulator, so leave out --emulator");
        }
        if (cycleLimit <= 0) {
            throw Refusal.wrongCall("--max-cycles takes a number above 0");
        }
        Options options = code.options(source.embeddedFiles(file));
        Program program = SourceFlags.accepted(source.load(file, target, streams.err()));
        if (target == null) {
            return interpret(program, options.embeddedFiles());
        }
        Image image = UalCompiler.compile(program, target, options);
        Execution execution = usesEmulator ? emulate(target, image) : simulate(target, image, program);
        if (reportsCycles) {
            streams.err().println(image.usage() + "; " + cycles(execution));
        }
        if (execution.end() == Execution.End.EXITED) {
            return execution.status();
        }
        boolean hasCrashed = execution.end() == Execution.End.CRASHED;
        throw Refusal.of(hasCrashed ? CRASHED : OUT_OF_CYCLES, target.name() + " stopped: " + execution.problem());
    }

    private int interpret(Program program, Map<String, String> embeddedFiles) {
        Environment environment = Environment.writingTo(streams.console())
                .withInput(streams.in())
                .withEmbedded(Reference.asBytes(embeddedFiles))
                .withHostFiles(Path.of("").toAbsolutePath());
        return Interpreter.run(program, environment).status();
    }

    private Execution simulate(Target target, Image image, Program program) {
        Simulator simulator =
                Simulator.load(target.name(), Engine.file(image), new Terminal(streams.in(), streams.console()));
        if (profiles) {
            simulator.startProfiling();
        }
        Execution execution = simulator.run(cycleLimit);
        if (profiles) {
            streams.err().print(Profile.report(simulator.cyclesByAddress(), image, new SourceIndex(program)));
        }
        return execution;
    }

    private Execution emulate(Target target, Image image) {
        try (Host host = new LocalHost()) {
            return Emulator.on(host, target.name())
                    .run(Engine.file(image), streams.in(), streams.console(), cycleLimit);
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
