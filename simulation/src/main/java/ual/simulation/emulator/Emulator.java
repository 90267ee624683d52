package ual.simulation.emulator;

import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import ual.backend.avr.AvrBoards;
import ual.simulation.simulator.Execution;

/** Somebody else's model of a board. Several threads may use it at once. */
public interface Emulator {
    long NO_LIMIT = Long.MAX_VALUE;

    /** Runs a finished file, as the simulators do. Counts that the emulator does not give are 0. */
    Execution run(byte[] file, InputStream in, OutputStream out, long cycleLimit);

    /**
     * The emulator for a target.
     *
     * @throws MissingToolException if the host does not have it
     */
    static Emulator on(Host host, String target) {
        return switch (target) {
            case "c64" -> new Vice(host);
            case "microbit" -> new Qemu(host, "microbit");
            case "lm3s6965" -> new Qemu(host, "lm3s6965evb");
            case "uno" -> new Simavr(host, AvrBoards.UNO);
            case "mega2560" -> new Simavr(host, AvrBoards.MEGA_2560);
            case "attiny85" -> new Simavr(host, AvrBoards.ATTINY_85);
            case "pico" -> new Rp2040js(host);
            default -> throw new MissingToolException("there is no emulator for " + target);
        };
    }

    /** Enough time for a busy machine to emulate that many cycles. */
    static Duration timeFor(long cycles) {
        return Duration.ofSeconds(30 + Math.min(cycles / 4_000_000, Integer.MAX_VALUE));
    }
}
