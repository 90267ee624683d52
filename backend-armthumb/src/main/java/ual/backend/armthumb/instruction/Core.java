package ual.backend.armthumb.instruction;

/** The instruction sets. The Cortex-M0+ has the M0's. */
public enum Core {
    M0,
    /** Of Thumb-2 we use division and 16-bit constants. */
    M3;

    public boolean has(Form form) {
        return switch (form) {
            case SDIV, UDIV, MOVW, MOVT -> this == M3;
            default -> true;
        };
    }
}
