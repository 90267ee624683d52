package ual.backend.avr.isa;

import ual.codegen.machine.RegisterSet;

/** The register classes, and the three registers that are never allocated. */
public final class Registers {
    /** This and {@link #SCRATCH_HIGH} take products, and serve within one operation or transfer. */
    public static final int SCRATCH = 0;

    public static final int SCRATCH_HIGH = 1;

    /** Always 0. It is not r1, so that a multiplication need not clear it again. */
    public static final int ZERO = 2;

    public static final int X = 26;
    public static final int Y = 28;
    public static final int Z = 30;

    public static final RegisterSet ANY = RegisterSet.range(0, 31);
    public static final RegisterSet UPPER = RegisterSet.range(16, 31);
    public static final RegisterSet MIDDLE = RegisterSet.range(16, 23);
    public static final RegisterSet EVEN = RegisterSet.of(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, X, Y, Z);
    public static final RegisterSet WORDS = RegisterSet.of(24, X, Y, Z);
    public static final RegisterSet POINTERS = RegisterSet.of(X, Y, Z);
    public static final RegisterSet DISPLACEABLE = RegisterSet.of(Y, Z);
    public static final RegisterSet ONLY_Z = RegisterSet.of(Z);

    /** The stack pointer's halves, as addresses for {@code in} and {@code out}. */
    public static final int STACK_LOW = 0x3D;

    public static final int STACK_HIGH = 0x3E;

    /** The flags, and whether interrupts are on. */
    public static final int STATUS = 0x3F;

    private Registers() {}
}
