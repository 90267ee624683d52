package ual.simulation.emulator;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.HexFile;

/** The library of simavr, under a small C program that is built when first needed. */
public final class Simavr implements Emulator {
    /** A pin, by the data sheet's name, has gone to a level. */
    public record Edge(long cycle, String pin, boolean isHigh) {}

    private static final String SOURCE = "simavr-host.c";
    private static final Pattern PIN = Pattern.compile("pin (\\d+) (\\w+) (\\d)");

    private final Host host;
    private final String chip;
    private final int hertz;
    private final String program;

    public Simavr(Host host, String chip, int hertz) {
        this.host = host;
        this.chip = chip;
        this.hertz = hertz;
        program = "simavr-" + chip;
        host.put(program + ".c", Harness.source(SOURCE));
        if (host.ask("cc", "-O1", program + ".c", "-lsimavr", "-o", program).status() != 0) {
            throw new MissingToolException(
                    "simavr's library or a C compiler is not installed (on Debian: apt install libsimavr-dev gcc)");
        }
    }

    @Override
    public Execution run(byte[] file, InputStream in, OutputStream out, long cycleLimit) {
        return run(file, in, out, cycleLimit, null);
    }

    /** Once the run is over, tells the observer, if there is one, of every edge on a pin. */
    public Execution run(
            byte[] file, InputStream in, OutputStream out, long cycleLimit, @Nullable Consumer<Edge> observer) {
        String name = chip + "-" + UUID.randomUUID() + ".bin";
        host.put(name, HexFile.flash(file));
        List<String> command = new ArrayList<>(
                List.of("./" + program, chip, Integer.toString(hertz), name, Long.toString(cycleLimit)));
        if (observer != null) {
            command.add("pins");
        }
        String report = Harness.run(host, command, in, out, cycleLimit);
        for (Matcher pin = PIN.matcher(report); observer != null && pin.find(); ) {
            observer.accept(new Edge(
                    Long.parseLong(pin.group(1)), pin.group(2), pin.group(3).equals("1")));
        }
        return Harness.ending(report, "simavr", "the chip crashed in simavr");
    }
}
