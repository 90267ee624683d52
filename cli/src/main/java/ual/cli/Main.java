package ual.cli;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import ual.cli.terminal.ColouredErrors;
import ual.codegen.link.DoesNotFitException;
import ual.frontend.diagnostic.Failure;
import ual.frontend.source.SourceFiles;
import ual.simulation.emulator.LocalHost;
import ual.simulation.emulator.MissingToolException;
import ual.simulation.flash.AttachedBoards;
import ual.simulation.flash.FlashException;
import ual.simulation.simulator.UnsuitedFileException;

/** The {@code ual} command. */
@Command(
        name = "ual",
        version = "ual " + Main.VERSION,
        description = "Compiles ual for the Commodore 64, AVR and Cortex-M boards, and TinyGo.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {
            "%nExamples:",
            "  ual new gadget --target uno",
            "  ual run hello.ual",
            "  ual build hello.ual --target c64",
            "  ual build --help"
        })
public final class Main {
    public static final String VERSION = "0.1.0";

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean wantsHelp;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean wantsVersion;

    private Main() {}

    public static void main(String[] arguments) {
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
        OutputStream out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
        boolean colours = ColouredErrors.isWanted(System.getenv(), ColouredErrors.errorsReachTerminal());
        System.exit(run(List.of(arguments), System.in, out, colours ? new ColouredErrors(System.err) : System.err));
    }

    /** Runs one command, and gives its exit status. */
    static int run(List<String> typed, InputStream in, OutputStream out, OutputStream err) {
        List<String> arguments = withHelpAsFlag(typed);
        Streams streams = Streams.of(in, out, err);
        CommandLine line = commands(streams, arguments.isEmpty() ? "" : arguments.get(0))
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setOut(new PrintWriter(out, true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(err, true, StandardCharsets.UTF_8))
                .setParameterExceptionHandler((wrong, unused) -> report(Misuse.explain(wrong), streams.err()))
                .setExecutionExceptionHandler((thrown, command, parsed) -> report(thrown, streams.err()));
        if (arguments.isEmpty()) {
            line.usage(line.getErr());
            return Refusal.WRONG_CALL;
        }
        try {
            return line.execute(arguments.toArray(new String[0]));
        } catch (VirtualMachineError | LinkageError | AssertionError e) {
            return report(e, streams.err());
        } finally {
            streams.out().flush();
        }
    }

    /** {@code ual help build} means {@code ual build --help}. */
    private static List<String> withHelpAsFlag(List<String> arguments) {
        if (arguments.isEmpty() || !arguments.get(0).equals("help")) {
            return arguments;
        }
        return arguments.size() == 1 ? List.of("--help") : List.of(arguments.get(1), "--help");
    }

    /** All the commands and their flags, to be described rather than run. */
    public static CommandLine grammar() {
        OutputStream nowhere = OutputStream.nullOutputStream();
        return commands(Streams.of(InputStream.nullInputStream(), nowhere, nowhere), "");
    }

    /** Reading a command's annotations takes time, so the others are left out when one is named. */
    private static CommandLine commands(Streams streams, String wanted) {
        List<Callable<Integer>> all = List.of(
                new BuildCommand(streams),
                new RunCommand(streams),
                new CheckCommand(streams),
                new ExplainCommand(streams),
                new FlashCommand(streams, AttachedBoards.here(), LocalHost::new),
                new DifftestCommand(streams),
                new NewCommand(streams),
                new ReplCommand(streams),
                new TargetsCommand(streams));
        List<Callable<Integer>> named = all.stream()
                .filter(command ->
                        command.getClass().getAnnotation(Command.class).name().equals(wanted))
                .toList();
        CommandLine line = new CommandLine(new Main());
        (named.isEmpty() ? all : named).forEach(line::addSubcommand);
        return line;
    }

    /** Says what went wrong, and gives the exit status. */
    static int report(Throwable thrown, PrintStream err) {
        if (thrown instanceof Refusal refusal) {
            err.print(refusal.getMessage());
            return refusal.status;
        }
        if (thrown instanceof Failure) {
            return report(new Refusal(Refusal.REJECTED, String.valueOf(thrown.getMessage())), err);
        }
        if (thrown instanceof DoesNotFitException || thrown instanceof MissingToolException) {
            err.println("error: " + thrown.getMessage());
            return thrown instanceof DoesNotFitException ? Refusal.REJECTED : Refusal.WRONG_CALL;
        }
        if (thrown instanceof SourceFiles.Unreadable
                || thrown instanceof UnsuitedFileException
                || thrown instanceof FlashException) {
            return report(Refusal.wrongCall(String.valueOf(thrown.getMessage())), err);
        }
        if (thrown instanceof UncheckedIOException failure) {
            String reason = SourceFiles.reason(Objects.requireNonNull(failure.getCause()));
            // A reader such as head(1) has seen all that it wants.
            return reason.equals("broken pipe")
                    ? Refusal.NO_READER
                    : report(Refusal.wrongCall("input or output failed: " + reason), err);
        }
        if (isOutOfMemory(thrown)) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            err.println("error: ual itself ran out of memory, of which it may use " + megabytes + " MB");
            err.println("  hint: give it more with the environment variable UAL_MEMORY, as in UAL_MEMORY="
                    + (2 * megabytes / 1024 + 1) + "g");
            return Refusal.INTERNAL;
        }
        err.println("error: a fault in ual itself: " + thrown);
        if (System.getenv("UAL_DEBUG") == null) {
            err.println("  hint: please report it with the program; UAL_DEBUG=1 shows where it happened");
        } else {
            thrown.printStackTrace(err);
        }
        return Refusal.INTERNAL;
    }

    /** From another thread it comes wrapped. */
    private static boolean isOutOfMemory(@Nullable Throwable thrown) {
        return thrown != null && (thrown instanceof OutOfMemoryError || isOutOfMemory(thrown.getCause()));
    }
}
