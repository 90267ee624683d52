package ual.testbench.emulator;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ual.testbench.simulator.Execution;
import ual.testbench.simulator.HexFile;

/** The library of simavr, under a small C program that is built when first needed. */
final class Simavr implements Emulator {
    private static final String SOURCE = "simavr-host.c";
    private static final Pattern EXIT = Pattern.compile("exit (\\d+) (\\d+) (\\d+)");

    private final Host host;
    private final AtomicInteger runs = new AtomicInteger();

    Simavr(Host host) {
        this.host = host;
        try (InputStream source = Objects.requireNonNull(Simavr.class.getResourceAsStream(SOURCE))) {
            host.put(SOURCE, source.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (host.ask("cc", "-O1", SOURCE, "-lsimavr", "-o", "simavr-host").status() != 0) {
            throw new MissingToolException(
                    "simavr's library or a C compiler is not installed (on Debian: apt install libsimavr-dev gcc)");
        }
    }

    @Override
    public Execution run(byte[] file, InputStream in, OutputStream out, long cycleLimit) {
        String name = "uno" + runs.incrementAndGet() + ".bin";
        host.put(name, HexFile.flash(file));
        List<String> command = List.of("./simavr-host", name, Long.toString(cycleLimit));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status;
        try (SerialLine line = new SerialLine(out)) {
            status = host.run(command, SerialLine.typed(in), line, errors, Emulator.timeFor(cycleLimit));
        }
        String report = errors.toString(StandardCharsets.UTF_8);
        Matcher exit = EXIT.matcher(report);
        if (exit.find()) {
            return new Execution(
                    Execution.End.EXITED,
                    Integer.parseInt(exit.group(1)),
                    "",
                    Long.parseLong(exit.group(2)),
                    Long.parseLong(exit.group(3)));
        }
        return status == Host.TIMED_OUT || report.contains("limit")
                ? Execution.stopped(Execution.End.OUT_OF_CYCLES, "still running in simavr")
                : Execution.stopped(Execution.End.CRASHED, "the chip crashed in simavr");
    }
}
