package ual.backend.avr;

import java.util.Map;
import ual.codegen.Board;
import ual.codegen.link.FileIdentity;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.MemoryMap.Region;

/** The boards with an AVR. Their flash ends where the boot loader starts. */
public final class AvrBoards {
    public static final AvrTarget UNO = new AvrTarget(new Board(
            new MemoryMap("uno", new Region(0, 0x7E00), new Region(0x100, 0x900), 1, FileIdentity.avr(5)),
            "Arduino Uno (ATmega328P at 16 MHz): 31.5 KB of flash, 2 KB of RAM",
            16_000_000,
            "ual/backend/avr/uno",
            "USB serial, 115200 8N1",
            Board.pinsInOrder("PD0 PD1 PD2 PD3 PD4 PD5 PD6 PD7 PB0 PB1 PB2 PB3 PB4 PB5 PC0 PC1 PC2 PC3 PC4 PC5"),
            Map.of(),
            new Board.Avrdude("atmega328p", "arduino", 115_200)));

    private AvrBoards() {}
}
