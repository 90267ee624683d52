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
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;
import ual.codegen.link.DoesNotFitException;
import ual.frontend.diagnostic.Wording;
import ual.testbench.emulator.LocalHost;
import ual.testbench.emulator.MissingToolException;

/** The {@code ual} command. */
@Command(
        name = "ual",
        version = "ual " + Main.VERSION,
        description = "Compiles ual for the Commodore 64, the Arduino Uno and the BBC micro:bit.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {
            "%nExamples:",
            "  ual new gadget --target uno",
            "  ual run hello.ual",
            "  ual build hello.ual --target c64",
            "  ual build --help"
        })
public final class Main {
    static final String VERSION = "0.1.0";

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
    static int run(List<String> arguments, InputStream in, OutputStream out, OutputStream err) {
        Streams streams = Streams.of(in, out, err);
        CommandLine line = commands(streams, arguments.isEmpty() ? "" : arguments.get(0))
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setOut(new PrintWriter(out, true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(err, true, StandardCharsets.UTF_8))
                .setParameterExceptionHandler((wrong, unused) -> explain(wrong, streams.err()))
                .setExecutionExceptionHandler((thrown, command, parsed) -> report(thrown, streams.err()));
        if (arguments.isEmpty()) {
            line.usage(line.getErr());
            return Refusal.WRONG_CALL;
        }
        try {
            return line.execute(arguments.toArray(new String[0]));
        } catch (StackOverflowError | OutOfMemoryError | AssertionError e) {
            return report(e, streams.err());
        } finally {
            streams.out().flush();
        }
    }

    /** Reading a command's annotations takes time, so the others are left out when one is named. */
    static CommandLine commands(Streams streams, String wanted) {
        List<Callable<Integer>> all = List.of(
                new BuildCommand(streams),
                new RunCommand(streams),
                new CheckCommand(streams),
                new ExplainCommand(streams),
                new FlashCommand(streams, Boards.here(), LocalHost::new),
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

    private static int explain(ParameterException wrong, PrintStream err) {
        err.print(Refusal.wrongCall(String.valueOf(wrong.getMessage())).getMessage());
        String nearest = wrong instanceof UnmatchedArgumentException unmatched ? nearest(unmatched) : null;
        if (nearest != null) {
            err.println("  hint: did you mean " + nearest + "?");
        } else {
            err.println("  hint: see " + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help");
        }
        return Refusal.WRONG_CALL;
    }

    private static @Nullable String nearest(UnmatchedArgumentException wrong) {
        CommandSpec command = wrong.getCommandLine().getCommandSpec();
        List<String> known = new ArrayList<>(command.subcommands().keySet());
        known.addAll(command.optionsMap().keySet());
        return wrong.getUnmatched().isEmpty()
                ? null
                : Wording.nearest(wrong.getUnmatched().get(0), known);
    }

    /** Says what went wrong, and gives the exit status. */
    static int report(Throwable thrown, PrintStream err) {
        if (thrown instanceof Refusal refusal) {
            err.print(refusal.getMessage());
            return refusal.status;
        }
        if (thrown instanceof DoesNotFitException || thrown instanceof MissingToolException) {
            err.println("error: " + thrown.getMessage());
            return thrown instanceof DoesNotFitException ? Refusal.REJECTED : Refusal.WRONG_CALL;
        }
        if (thrown instanceof UncheckedIOException failure) {
            return report(Refusal.wrongCall("input or output failed: " + failure.getMessage()), err);
        }
        err.println("error: a fault in ual itself: " + thrown);
        if (System.getenv("UAL_DEBUG") == null) {
            err.println("  hint: please report it with the program; UAL_DEBUG=1 shows where it happened");
        } else {
            thrown.printStackTrace(err);
        }
        return Refusal.INTERNAL;
    }
}
