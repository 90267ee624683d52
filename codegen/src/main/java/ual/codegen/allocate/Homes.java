package ual.codegen.allocate;

import org.jspecify.annotations.Nullable;
import ual.codegen.machine.Location;
import ual.codegen.machine.Virtual;

/** Where a function's virtual registers have been put. */
@FunctionalInterface
public interface Homes {
    /** Null for one that is dead. */
    @Nullable
    Location of(Virtual register);
}
