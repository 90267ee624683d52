package ual.backend.avr;

import java.util.List;
import java.util.Map;
import ual.backend.avr.isa.Core;
import ual.codegen.Board;
import ual.codegen.link.FileIdentity;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.MemoryMap.Region;

/** The boards with an AVR. Their flash ends where the boot loader starts. */
public final class AvrBoards {
    public static final AvrTarget UNO = new AvrTarget(
            new Board(
                    new MemoryMap("uno", new Region(0, 0x7E00), new Region(0x100, 0x900), 1, FileIdentity.avr(5)),
                    "Arduino Uno (ATmega328P at 16 MHz): 31.5 KB of flash, 2 KB of RAM",
                    16_000_000,
                    "ual/backend/avr/atmega/uno",
                    "USB serial, 115200 8N1",
                    Board.pinsInOrder(
                            "PD0 PD1 PD2 PD3 PD4 PD5 PD6 PD7 PB0 PB1 PB2 PB3 PB4 PB5 PC0 PC1 PC2 PC3 PC4 PC5"),
                    Map.of("pin", List.of(3, 4, 5), "timer", List.of(11), "tick", List.of(16)),
                    new Board.Avrdude("atmega328p", "arduino", 115_200)),
            new Core("atmega328p", "avr5", 0x8000, true));

    public static final AvrTarget MEGA_2560 = new AvrTarget(
            new Board(
                    new MemoryMap(
                            "mega2560", new Region(0, 0x3E000), new Region(0x200, 0x2200), 1, FileIdentity.avr(6)),
                    "Arduino Mega 2560 (ATmega2560 at 16 MHz): 248 KB of flash, 8 KB of RAM",
                    16_000_000,
                    "ual/backend/avr/atmega/mega2560",
                    "USB serial, 115200 8N1",
                    Board.pinsInOrder("""
                    PE0 PE1 PE4 PE5 PG5 PE3 PH3 PH4 PH5 PH6 PB4 PB5 PB6 PB7 PJ1 PJ0 PH1 PH0 PD3 PD2 PD1 PD0
                    PA0 PA1 PA2 PA3 PA4 PA5 PA6 PA7 PC7 PC6 PC5 PC4 PC3 PC2 PC1 PC0 PD7 PG2 PG1 PG0
                    PL7 PL6 PL5 PL4 PL3 PL2 PL1 PL0 PB3 PB2 PB1 PB0
                    PF0 PF1 PF2 PF3 PF4 PF5 PF6 PF7 PK0 PK1 PK2 PK3 PK4 PK5 PK6 PK7"""),
                    Map.of("pin", List.of(9, 11), "timer", List.of(17), "tick", List.of(23)),
                    new Board.Avrdude("atmega2560", "wiring", 115_200)),
            new Core("atmega2560", "avr6", 0x40000, true));

    public static final AvrTarget ATTINY_85 = new AvrTarget(
            new Board(
                    new MemoryMap("attiny85", new Region(0, 0x2000), new Region(0x60, 0x260), 1, FileIdentity.avr(25)),
                    "ATtiny85 on its own 8 MHz clock: 8 KB of flash, 512 bytes of RAM",
                    8_000_000,
                    "ual/backend/avr/attiny85",
                    "serial in software, 9600 8N1, out on pin 3 and in on pin 4",
                    Board.pinsInOrder("PB0 PB1 PB2 PB3 PB4"),
                    Map.of("pin", List.of(2), "timer", List.of(3), "tick", List.of(5)),
                    new Board.Avrdude("attiny85", "usbasp", 0)),
            new Core("attiny85", "avr25", 0x2000, false));

    private AvrBoards() {}
}
