package ual.backend.avr.emit;

import ual.codegen.machine.Operation;

/** The AVR's operations. Each may use the two scratch registers within itself. */
public record Template(Expansion expansion, boolean hasEffect, boolean readsFlags, boolean writesFlags)
        implements Operation {
    public static Template pure(Expansion expansion) {
        return new Template(expansion, false, false, false);
    }

    public static Template effect(Expansion expansion) {
        return new Template(expansion, true, false, false);
    }
}
