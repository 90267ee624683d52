package ual.compiler;

import java.util.function.Supplier;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.infer.Facts;
import ual.ir.represent.Storage;

/** Sees the program after lowering and after each pass, and must not change it. */
public interface PassObserver {
    PassObserver NONE = (pass, program, runtime) -> {};

    /**
     * Is told of one pass.
     *
     * @param runtime gives what an evaluator needs beside a program at the dynamic level
     */
    void after(String pass, Program program, Supplier<RuntimeLibrary> runtime);

    /** Is told how values and objects will be stored, while the program is still at the dynamic level. */
    default void beforeRepresentation(Program program, Facts facts, Storage storage) {}
}
