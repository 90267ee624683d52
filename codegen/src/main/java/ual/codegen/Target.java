package ual.codegen;

import ual.codegen.link.Image;
import ual.codegen.link.MemoryMap;
import ual.ir.Cpu;
import ual.ir.Goal;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Program;

/** A board, and the back end that compiles for it. */
public interface Target {
    Board board();

    Cpu cpu();

    Machine machine();

    /** As given to {@code --target}. */
    default String name() {
        return board().directories().get(0).path();
    }

    default String description() {
        return board().description();
    }

    default MemoryMap memory() {
        return board().memory();
    }

    /** Whether a program may choose a block's address. */
    default boolean placesBlocks() {
        return false;
    }

    /**
     * Compiles a program at {@link Level#MACHINE}, to which it may add data.
     *
     * @param isChecked whether to prove each register allocation right, as tests do
     * @throws DoesNotFitException if the board's flash or RAM is too small
     */
    Image generate(Program program, Goal goal, boolean isChecked);
}
