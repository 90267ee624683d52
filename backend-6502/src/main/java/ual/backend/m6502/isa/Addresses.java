package ual.backend.m6502.isa;

/** Landmarks in the C64's memory. */
public final class Addresses {
    /** The processor's port, whose lowest bit shows BASIC's ROM. It is set when BASIC starts the program. */
    public static final int BANKING = 0x01;
    /** The KERNAL's variables and vectors end here. */
    public static final int AFTER_VECTORS = 0x0334;

    public static final int BASIC_ROM = 0xA000;
    public static final int DEVICES = 0xD000;

    private Addresses() {}
}
