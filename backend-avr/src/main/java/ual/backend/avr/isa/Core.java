package ual.backend.avr.isa;

import ual.codegen.assembly.Site;

/**
 * What differs between the AVR chips, as far as code is concerned.
 *
 * @param part the chip's name for the GNU assembler
 * @param family the same for the GNU linker
 * @param flashBytes all of it, with any boot loader
 */
public record Core(String part, String family, int flashBytes, boolean hasMultiplier) {
    /** The bytes that a relative jump spans. On a chip with no more, it wraps around and reaches everything. */
    private static final int RELATIVE_SPAN = 0x2000;

    /** The bytes that a word address of 16 bits spans. */
    static final int INDIRECT_SPAN = 0x20000;

    /** Of the program that the item is in. */
    static Core at(Site site) {
        return ((GnuSyntax) site.syntax()).core();
    }

    public boolean hasLongJumps() {
        return flashBytes > RELATIVE_SPAN;
    }

    public int vectorBytes() {
        return hasLongJumps() ? 4 : 2;
    }

    public int returnAddressBytes() {
        return flashBytes > INDIRECT_SPAN ? 3 : 2;
    }
}
