package ual.simulation.emulator;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ual.simulation.simulator.Execution;

/**
 * A small program of ours round an emulator that is a library. The board's serial line is its standard input and
 * output, and it reports on its standard error.
 */
final class Harness {
    private static final Pattern EXIT = Pattern.compile("exit (\\d+) (\\d+) (\\d+)");

    private Harness() {}

    static byte[] source(String resource) {
        try (InputStream source = Objects.requireNonNull(Harness.class.getResourceAsStream(resource))) {
            return source.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Gives the report. */
    static String run(Host host, List<String> command, InputStream in, OutputStream out, long cycleLimit) {
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        try (SerialLine line = new SerialLine(out)) {
            int status = host.run(command, SerialLine.typed(in), line, errors, Emulator.timeFor(cycleLimit));
            return errors.toString(StandardCharsets.UTF_8).strip() + (status == Host.TIMED_OUT ? "\nlimit" : "");
        }
    }

    /** The run has crashed, with that problem, unless the report says that it has exited or reached its limit. */
    static Execution ending(String report, String emulator, String problem) {
        Matcher exit = EXIT.matcher(report);
        if (exit.find()) {
            return new Execution(
                    Execution.End.EXITED,
                    Integer.parseInt(exit.group(1)),
                    "",
                    Long.parseLong(exit.group(2)),
                    Long.parseLong(exit.group(3)));
        }
        return report.lines().anyMatch("limit"::equals)
                ? Execution.stopped(Execution.End.OUT_OF_CYCLES, "still running in " + emulator)
                : Execution.stopped(Execution.End.CRASHED, problem);
    }
}
