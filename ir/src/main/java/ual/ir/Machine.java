package ual.ir;

/**
 * What the passes need to know of a chip. A program's meaning may rest on these, but never on the costs.
 *
 * @param wordBytes 1 or 4: the width of a register, and the most that an access must be aligned to
 * @param pointerBytes 2 or 4; only that many bytes of an address matter
 * @param roomBelowData how many of the lowest addresses hold no data in RAM, so that they can stand for other things
 * @param roomAboveData how many of the highest addresses hold no data, so that a pointer can overshoot without wrapping
 * @param hasSeparateRom whether ROM is an address space of its own; its data then lies below 0x8000
 * @param hasMultiplier whether multiplying is about as cheap as a few shifts
 */
public record Machine(
        int wordBytes,
        int pointerBytes,
        int ramBytes,
        int roomBelowData,
        int roomAboveData,
        boolean hasSeparateRom,
        boolean hasMultiplier,
        Costs costs) {

    public Type pointerType() {
        return pointerBytes == 2 ? Type.U16 : Type.I32;
    }
}
