package ual.codegen.allocate;

import java.util.List;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.RegisterFile;

/** Allocates the registers of a whole program. */
public final class Allocator {
    private Allocator() {}

    /**
     * Gives the functions with callees first. Dead code, parameters that nothing reads and their arguments are dropped.
     *
     * @param isChecked whether to prove each allocation right, as tests do
     */
    public static List<AllocatedFunction> allocate(
            List<MachineFunction> functions, RegisterFile file, boolean isChecked) {
        throw new UnsupportedOperationException("not yet landed");
    }
}
