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

/** The npm package rp2040js, under a small script that stands in for the boot ROM. */
final class Rp2040js implements Emulator {
    private static final String SCRIPT = "rp2040js-host.js";
    private static final Pattern EXIT = Pattern.compile("exit (\\d+) (\\d+) (\\d+)");

    private final Host host;
    private final AtomicInteger runs = new AtomicInteger();

    Rp2040js(Host host) {
        this.host = host;
        try (InputStream script = Objects.requireNonNull(Rp2040js.class.getResourceAsStream(SCRIPT))) {
            host.put(SCRIPT, script.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (host.ask("node", SCRIPT).status() != 0) {
            throw new MissingToolException("Node.js or rp2040js is not installed (npm install -g rp2040js)");
        }
    }

    @Override
    public Execution run(byte[] file, InputStream in, OutputStream out, long cycleLimit) {
        String name = "pico" + runs.incrementAndGet() + ".uf2";
        host.put(name, file);
        List<String> command = List.of("node", SCRIPT, name, Long.toString(cycleLimit));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status;
        try (SerialLine line = new SerialLine(out)) {
            status = host.run(command, SerialLine.typed(in), line, errors, Emulator.timeFor(cycleLimit));
        }
        String report = errors.toString(StandardCharsets.UTF_8).strip();
        Matcher exit = EXIT.matcher(report);
        if (exit.find()) {
            return new Execution(
                    Execution.End.EXITED,
                    Integer.parseInt(exit.group(1)),
                    "",
                    Long.parseLong(exit.group(2)),
                    Long.parseLong(exit.group(3)));
        }
        return status == Host.TIMED_OUT || report.equals("limit")
                ? Execution.stopped(Execution.End.OUT_OF_CYCLES, "still running in rp2040js")
                : Execution.stopped(Execution.End.CRASHED, report.replaceFirst("^crash ", ""));
    }
}
