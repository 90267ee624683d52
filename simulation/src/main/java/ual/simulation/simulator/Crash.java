package ual.simulation.simulator;

import java.util.Locale;

/** Something that no correct program does. It ends the simulation. */
final class Crash extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Crash(String what) {
        super(what, null, false, false);
    }

    Crash(String what, int address) {
        this(what + " " + hex(address));
    }

    static String hex(int address) {
        return String.format(Locale.ROOT, "0x%04X", address);
    }
}
