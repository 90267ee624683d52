package ual.simulation.emulator;

import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import ual.codegen.Board;
import ual.simulation.simulator.Execution;

/** Somebody else's model of a board. Several threads may use it at once. */
public interface Emulator {
    long NO_LIMIT = Long.MAX_VALUE;

    /** Runs a finished file, as the simulators do. Counts that the emulator does not give are 0. */
    Execution run(byte[] file, InputStream in, OutputStream out, long cycleLimit);

    /**
     * The emulator that a board names.
     *
     * @throws MissingToolException if the host does not have it
     */
    static Emulator on(Host host, Board board) {
        Board.Emulation way = board.emulation();
        if (way == null) {
            throw new MissingToolException(board.memory().board() + " has no emulator; its description names none");
        }
        return switch (way.driver()) {
            case Vice.NAME -> new Vice(host);
            case "qemu" -> new Qemu(host, way.machine());
            case "simavr" -> new Simavr(host, way.machine(), board.clockHertz());
            case "rp2040js" -> new Rp2040js(host);
            default -> throw new MissingToolException("there is no emulator " + way.driver());
        };
    }

    /** Enough time for a busy machine to emulate that many cycles. */
    static Duration timeFor(long cycles) {
        return Duration.ofSeconds(30 + Math.min(cycles / 4_000_000, Integer.MAX_VALUE));
    }
}
