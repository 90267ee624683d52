package ual.frontend.load;

import org.jspecify.annotations.Nullable;
import ual.ir.Cpu;

/**
 * Where a program is to run, which decides the board package and the inline assembly that it may use.
 *
 * @param name a target's, or another that reads well in a message
 * @param cpu null where there is no machine code
 */
public record Platform(String name, @Nullable Cpu cpu) {
    public static final Platform INTERPRETER = new Platform("the interpreter", null);

    /** Whether its console cannot show UTF-8, as the C64's cannot. */
    boolean showsOnlyAscii() {
        return cpu == Cpu.M6502;
    }
}
