package ual.simulation.emulator;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.UUID;
import ual.simulation.simulator.Execution;

/** The npm package rp2040js, under a small script that stands in for the boot ROM. */
final class Rp2040js implements Emulator {
    private static final String SCRIPT = "rp2040js-host.js";

    private final Host host;

    Rp2040js(Host host) {
        this.host = host;
        host.put(SCRIPT, Harness.source(SCRIPT));
        if (host.ask("node", SCRIPT).status() != 0) {
            throw new MissingToolException("Node.js or rp2040js is not installed (npm install -g rp2040js)");
        }
    }

    @Override
    public Execution run(byte[] file, InputStream in, OutputStream out, long cycleLimit) {
        String name = "pico" + UUID.randomUUID() + ".uf2";
        host.put(name, file);
        List<String> command = List.of("node", SCRIPT, name, Long.toString(cycleLimit));
        String report = Harness.run(host, command, in, out, cycleLimit);
        return Harness.ending(report, "rp2040js", report.replaceFirst("^crash ", ""));
    }
}
