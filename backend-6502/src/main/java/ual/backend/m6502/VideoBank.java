package ual.backend.m6502;

import java.util.Comparator;
import java.util.List;
import ual.ir.Data;

/**
 * Puts aligned data where the video chip can see it. That is the first 16 KB, less what the character ROM hides from it.
 * The data goes at the top, away from the code. What finds no room there is left to the linker.
 */
final class VideoBank {
    private static final int START = 0x2000;
    private static final int END = 0x4000;

    /** That of a sprite, the smallest thing that the chip needs aligned. */
    private static final int LEAST_ALIGNMENT = 64;

    private VideoBank() {}

    static void gather(List<Data> data) {
        List<Data> aligned = data.stream()
                .filter(datum -> datum.alignment() >= LEAST_ALIGNMENT && datum.fixedAddress() < 0)
                .filter(datum -> datum.section() == Data.Section.INITIALISED || datum.section() == Data.Section.ZEROED)
                .sorted(Comparator.comparingInt(datum -> -datum.alignment()))
                .toList();
        for (Data datum : aligned) {
            int address = (END - datum.size()) & -datum.alignment();
            while (address >= START && !isFree(data, address, address + datum.size())) {
                address -= datum.alignment();
            }
            if (address >= START) {
                datum.fixAt(address);
            }
        }
    }

    private static boolean isFree(List<Data> data, int start, int end) {
        return data.stream()
                .noneMatch(other -> other.fixedAddress() >= 0
                        && other.fixedAddress() < end
                        && start < other.fixedAddress() + other.size());
    }
}
