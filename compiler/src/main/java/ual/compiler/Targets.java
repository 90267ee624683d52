package ual.compiler;

import java.util.List;
import java.util.Optional;
import ual.backend.armthumb.ThumbBoards;
import ual.backend.avr.AvrBoards;
import ual.backend.m6502.C64;
import ual.codegen.Target;

/** The boards that ual compiles for. */
public final class Targets {
    private Targets() {}

    public static List<Target> all() {
        return List.of(
                new C64(),
                AvrBoards.UNO,
                AvrBoards.MEGA_2560,
                AvrBoards.ATTINY_85,
                ThumbBoards.MICROBIT,
                ThumbBoards.LM3S6965,
                ThumbBoards.PICO);
    }

    public static Optional<Target> named(String name) {
        return all().stream().filter(target -> target.name().equals(name)).findFirst();
    }
}
