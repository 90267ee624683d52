package ual.codegen.link;

/**
 * The numbers by which ELF and UF2 files name a chip.
 *
 * @param elfMachine 0 if there is no ELF for it
 * @param elfRamOffset added to RAM addresses, where RAM is an address space of its own
 * @param uf2Family 0 if the board takes no UF2
 */
public record FileIdentity(int elfMachine, int elfFlags, int elfRamOffset, int uf2Family) {
    public static final FileIdentity NONE = new FileIdentity(0, 0, 0, 0);

    /** Version 5 of the EABI, without floating point. */
    public static final FileIdentity ARM = new FileIdentity(40, 0x0500_0200, 0, 0);

    /** Takes GCC's number for the architecture: 5 for avr5. */
    public static FileIdentity avr(int architecture) {
        return new FileIdentity(83, architecture, 0x80_0000, 0);
    }

    public FileIdentity withUf2(int family) {
        return new FileIdentity(elfMachine, elfFlags, elfRamOffset, family);
    }

    boolean isThumb() {
        return elfMachine == ARM.elfMachine;
    }
}
