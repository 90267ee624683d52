package ual.ir;

/**
 * What the passes need to know of a chip.
 *
 * @param wordBytes 1 or 4: the width of a register, and the most that an access must be aligned to
 * @param pointerBytes 2 or 4; only that many bytes of an address matter, and no data lies in the top 8 KB that they reach
 * @param hasSeparateRom whether ROM is an address space of its own; its data then lies below 0x8000
 * @param prefersBytePlanes whether a short array is best stored as one array for each byte of its elements
 * @param hasMultiplier whether multiplying is about as cheap as a few shifts
 */
public record Machine(
        int wordBytes,
        int pointerBytes,
        int ramBytes,
        boolean hasSeparateRom,
        boolean prefersBytePlanes,
        boolean hasMultiplier) {
    public Type pointerType() {
        return pointerBytes == 2 ? Type.U16 : Type.I32;
    }
}
