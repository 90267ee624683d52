package ual.backend.m6502.isa;

import java.util.List;
import ual.codegen.link.MemoryMap.Region;

/**
 * What the choice of instructions must know of a board's memory.
 *
 * @param devices where a stray read or write may be noticed
 * @param products eight bytes of zero page, for the pointers into the tables of squares
 */
public record Addresses(List<Region> devices, int products) {
    public static final int END = 0x10000;

    public boolean mayBeDevice(long lowest, long highest) {
        return lowest < 0
                || highest >= END
                || devices.stream().anyMatch(new Region((int) lowest, (int) highest + 1)::overlaps);
    }
}
