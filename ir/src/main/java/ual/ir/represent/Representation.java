package ual.ir.represent;

import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.infer.Facts;

/** Takes a program from the dynamic level to the memory level. */
public final class Representation {
    /**
     * What the pass is asked for.
     *
     * @param isUnchecked whether index, type and stack checks become assumptions
     * @param isStressed whether every allocation on the heap collects
     * @param isFrugal whether to keep static only what lives for ever, for a program that did not fit otherwise
     */
    public record Options(Machine machine, Goal goal, boolean isUnchecked, boolean isStressed, boolean isFrugal) {}

    private Representation() {}

    public static void run(Program program, Facts facts, RuntimeLibrary library, Options options) {
        throw new UnsupportedOperationException("representation");
    }
}
