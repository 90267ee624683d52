package ual.ir.pipeline;

import java.util.function.Supplier;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.infer.Facts;
import ual.ir.represent.Storage;

/**
 * Sees the program as it is compiled, and must not change it. Each {@code runtime} gives what an evaluator needs beside a
 * program at the dynamic level.
 */
public interface PassObserver {
    PassObserver NONE = (pass, program, runtime) -> {};

    /** Is told of the program as it arrives, under the name {@code lower}, and after each pass. */
    void after(String pass, Program program, Supplier<RuntimeLibrary> runtime);

    /** Is told of each inference, before any pass has acted on it. */
    default void inferred(Program program, Facts facts, Supplier<RuntimeLibrary> runtime) {}

    /** Is told how values and objects will be stored, while the program is still at the dynamic level. */
    default void beforeRepresentation(Program program, Facts facts, Storage storage) {}
}
