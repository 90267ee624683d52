package ual.codegen.machine;

/** Where a value is after allocation. A slot is as wide as a register. */
public sealed interface Location permits Location.Register, Location.StaticSlot, Location.StackSlot, Immediate {
    /** A register, or a byte of zero page. */
    record Register(int number) implements Location {}

    /** A slot of one static area, which the functions overlay along the call graph. */
    record StaticSlot(int index) implements Location {}

    /** A slot of the function's own frame on the call stack. */
    record StackSlot(int index) implements Location {}
}
