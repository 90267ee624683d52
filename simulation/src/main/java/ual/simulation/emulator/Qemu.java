package ual.simulation.emulator;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import ual.simulation.simulator.Execution;

/** One of QEMU's Cortex-M machines. It counts no cycles, so the limit becomes one of time. */
final class Qemu implements Emulator {
    private static final String COMMAND = "qemu-system-arm";

    private final Host host;
    private final String machine;

    Qemu(Host host, String machine) {
        this.machine = machine;
        this.host = host;
        if (host.ask(COMMAND, "--version").status() != 0) {
            throw new MissingToolException("QEMU is not installed (on Debian: apt install qemu-system-arm)");
        }
    }

    @Override
    public Execution run(byte[] file, InputStream in, OutputStream out, long cycleLimit) {
        String name = machine + UUID.randomUUID() + ".hex";
        host.put(name, file);
        String options =
                " -M " + machine + " -display none -monitor none -serial stdio -semihosting -device loader,file=";
        List<String> command = List.of((COMMAND + options + name).split(" ", -1));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status;
        try (SerialLine line = new SerialLine(out)) {
            status = host.run(command, SerialLine.typed(in), line, errors, Emulator.timeFor(cycleLimit / 16));
        }
        if (status == Host.TIMED_OUT) {
            return Execution.stopped(Execution.End.OUT_OF_CYCLES, "still running in QEMU");
        }
        // QEMU's own failures have statuses that a program may have too; only its message tells them apart.
        return errors.toString(StandardCharsets.UTF_8)
                .lines()
                .filter(message -> status != 0 && !message.contains("warning") && !message.contains("period zero"))
                .findFirst()
                .map(message -> Execution.stopped(Execution.End.CRASHED, message))
                .orElseGet(() -> new Execution(Execution.End.EXITED, status, "", 0, 0));
    }
}
