package ual.backend.m6502.support;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Addresses;
import ual.codegen.assembly.Item;
import ual.codegen.link.MemoryMap.Region;

/**
 * What is round the 6502 on one board. The manual's page on boards has the keys that say it.
 *
 * @param blocks where data may lie whose address the program chose
 * @param alignedBlocks where aligned data goes by preference, such as what a video chip sees
 */
public record Computer(
        Launcher launcher,
        Addresses addresses,
        ZeroPageUse zeroPage,
        List<Region> blocks,
        @Nullable Region alignedBlocks,
        @Nullable Covered covered,
        Irq irq,
        @Nullable Unpacker unpacker) {
    /** What starts a program. */
    public enum Launcher {
        /** A line of Commodore's BASIC at the start of the image, which calls what follows it. */
        BASIC,
        /** A call of the image's first byte. */
        CALL,
        /** The processor's reset, so there is nothing to go back to. */
        RESET
    }

    /**
     * Whose zero page is.
     *
     * @param free in order of preference
     * @param borrowed may be used too, if it is put back at the end
     * @param scratch holds a byte while a cycle of moves is turned
     * @param stack the pointer of the call stack in RAM
     * @param temporaries four bytes for the start-up and that stack
     */
    public record ZeroPageUse(List<Region> free, Region borrowed, int scratch, int stack, int temporaries) {}

    /** From {@code start} on a ROM may hide the RAM, but for the time between those two pieces of code. */
    public record Covered(int start, List<Item> open, List<Item> close) {}

    /**
     * How an interrupt reaches the handlers.
     *
     * @param tests by the number of a source, code that sets the carry if that is interrupting
     * @param stops by the name of a handler, code that undoes at the end what it has set up
     * @param vector where the machine's ROM jumps through, having pushed A, X and Y; null if there is no such ROM
     * @param system the handler that takes over the source which that ROM serves, or ""
     * @param safeCalls the routines of that ROM which may run inside its others
     */
    public record Irq(
            Map<Integer, List<Item>> tests,
            Map<String, List<Item>> stops,
            @Nullable Integer vector,
            String system,
            List<Integer> safeCalls) {}

    /** Room for the {@link Cruncher}'s code, and for its eight bytes of zero page. */
    public record Unpacker(Region code, int zeroPage) {}
}
