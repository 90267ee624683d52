package ual.codegen;

import ual.codegen.link.Image;
import ual.codegen.link.MemoryMap;
import ual.ir.Goal;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Program;

/** A board that programs are compiled for. */
public interface Target {
    /** As given to {@code --target}. */
    String name();

    /** One line for people. */
    String description();

    Machine machine();

    MemoryMap memory();

    /** The resource directory that holds the board's raw packages, {@code board.ual} among them. */
    String runtimeDirectory();

    /**
     * Compiles a program at {@link Level#MACHINE}, to which it may add data.
     *
     * @param isChecked whether to prove each register allocation right, as tests do
     * @throws DoesNotFitException if the board's flash or RAM is too small
     */
    Image generate(Program program, Goal goal, boolean isChecked);
}
