package ual.codegen.link;

import java.util.List;

/**
 * The files that a board takes, and the numbers by which ELF and UF2 name its chip.
 *
 * @param extensions without their dots, the usual one first
 * @param elfRamOffset added to RAM addresses, where RAM is an address space of its own
 */
public record FileIdentity(List<String> extensions, int elfMachine, int elfFlags, int elfRamOffset, int uf2Family) {
    public static final FileIdentity NONE = new FileIdentity(List.of("bin"), 0, 0, 0, 0);

    /** Version 5 of the EABI, without floating point. */
    public static final FileIdentity ARM = new FileIdentity(List.of("elf"), 40, 0x0500_0200, 0, 0);

    /** Takes GCC's number for the architecture: 5 for avr5. */
    public static FileIdentity avr(int architecture) {
        return new FileIdentity(List.of("elf"), 83, architecture, 0x80_0000, 0);
    }

    public FileIdentity withFormats(List<String> taken, int family) {
        return new FileIdentity(taken, elfMachine, elfFlags, elfRamOffset, family);
    }

    boolean isThumb() {
        return elfMachine == ARM.elfMachine;
    }
}
