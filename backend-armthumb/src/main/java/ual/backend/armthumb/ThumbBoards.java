package ual.backend.armthumb;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import ual.backend.armthumb.instruction.Core;
import ual.codegen.Board;
import ual.codegen.link.FileIdentity;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.MemoryMap.Region;

/** The boards with a Cortex-M. */
public final class ThumbBoards {
    private static final int KB = 1024;
    private static final int RAM = 0x2000_0000;
    private static final int SYSTICK = 15;
    private static final int RP2040_FAMILY = 0xE48BFF56;

    public static final CortexM MICROBIT = new CortexM(
            new Board(
                    memory("microbit", 0, 256 * KB, 16 * KB, FileIdentity.ARM),
                    "BBC micro:bit V1 (nRF51822, Cortex-M0): 256 KB of flash, 16 KB of RAM",
                    16_000_000,
                    "ual/backend/armthumb/microbit",
                    "USB serial, 115200 8N1",
                    Board.pinsInOrder("P0.3 P0.2 P0.1 P0.4 P0.5 P0.17 P0.12 P0.11 P0.18 P0.10 P0.6 P0.26 P0.20"
                            + " P0.23 P0.22 P0.21 P0.16 - - P0.0 P0.30 P0.14"),
                    Map.of("pin", interrupts(6), "timer", interrupts(8), "tick", interrupts(9)),
                    new Board.Drive("MICROBIT", "hex")),
            Core.M0,
            List.of());

    public static final CortexM LM3S6965 = new CortexM(
            new Board(
                    memory("lm3s6965", 0, 256 * KB, 64 * KB, FileIdentity.ARM),
                    "Stellaris LM3S6965 evaluation board (Cortex-M3): 256 KB of flash, 64 KB of RAM",
                    50_000_000,
                    "ual/backend/armthumb/lm3s6965",
                    "USB serial, 115200 8N1",
                    Board.pinsInOrder("- - PA2 PA3 PA4 PA5 PA6 PA7 PB0 PB1 PB2 PB3 PB4 PB5 PB6 -"
                            + " - - - - PC4 PC5 PC6 PC7 PD0 PD1 PD2 PD3 PD4 PD5 PD6 PD7"
                            + " PE0 PE1 PE2 PE3 - - - - PF0 PF1 PF2 PF3 - - - - PG0 PG1"),
                    Map.of("pin", interrupts(0, 1, 2, 3, 4, 30, 31), "timer", interrupts(19), "tick", interrupts(21)),
                    new Board.ByHand("build an .elf, and give it to: openocd -f board/ek-lm3s6965.cfg"
                            + " -c 'program FILE.elf verify reset exit'")),
            Core.M3,
            List.of());

    public static final CortexM PICO = new CortexM(
            new Board(
                    memory("pico", SecondStage.FLASH, 2048 * KB, 264 * KB, FileIdentity.ARM.withUf2(RP2040_FAMILY)),
                    "Raspberry Pi Pico (RP2040, Cortex-M0+): 2 MB of flash, 264 KB of RAM",
                    125_000_000,
                    "ual/backend/armthumb/pico",
                    "UART0 on GP0 and GP1, 115200 8N1",
                    IntStream.range(2, 29).boxed().collect(Collectors.toMap(pin -> pin, pin -> "GPIO" + pin)),
                    Map.of("pin", interrupts(13), "timer", interrupts(0), "tick", List.of(SYSTICK)),
                    new Board.Drive("RPI-RP2", "uf2")),
            Core.M0,
            List.of(SecondStage.routine()));

    private ThumbBoards() {}

    private static MemoryMap memory(String board, int origin, int flashBytes, int ramBytes, FileIdentity identity) {
        return new MemoryMap(
                board, new Region(origin, origin + flashBytes), new Region(RAM, RAM + ramBytes), 4, identity);
    }

    /** The vectors of interrupts, which follow the core's own sixteen. */
    private static List<Integer> interrupts(int... numbers) {
        return IntStream.of(numbers).map(number -> 16 + number).boxed().toList();
    }
}
