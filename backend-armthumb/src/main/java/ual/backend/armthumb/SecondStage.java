package ual.backend.armthumb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import ual.backend.armthumb.instruction.Core;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.GnuSyntax;
import ual.backend.armthumb.instruction.LiteralLoad;
import ual.backend.armthumb.instruction.LiteralPools;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.backend.armthumb.instruction.Routine;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.MemoryMap.Region;
import ual.codegen.link.StackNeed;

/**
 * The RP2040's second-stage loader. The boot ROM copies the first 256 bytes of flash to RAM, and runs them only if their
 * checksum is right. They map the flash into memory with the read command that every flash chip knows, and start the
 * program from the vector table that follows them.
 */
final class SecondStage {
    static final int FLASH = 0x1000_0000;

    private static final int BYTES = 256;
    private static final int CHECKED_BYTES = BYTES - 4;
    private static final int POLYNOMIAL = 0x04C11DB7;

    private static final int SSI = 0x1800_0000;
    private static final int CTRLR0 = 0x00;
    private static final int CTRLR1 = 0x04;
    private static final int SSIENR = 0x08;
    private static final int BAUDR = 0x14;
    private static final int SPI_CTRLR0 = 0xF4;
    private static final int VTOR = 0xE000_ED08;

    /** Frames of 32 bits, each read after sending a command and an address. */
    private static final int FRAMES = (31 << 16) | (3 << 8);

    /** The command 03h, of 8 bits, then six nibbles of address. */
    private static final int READ_COMMAND = (0x03 << 24) | (2 << 8) | (6 << 2);

    /** 31 MHz at full speed, which that command allows. */
    private static final int CLOCK_DIVIDER = 4;

    private SecondStage() {}

    static Routine routine() {
        List<Item> code = new ArrayList<>();
        store(code, SSI + SSIENR, 0);
        store(code, SSI + BAUDR, CLOCK_DIVIDER);
        store(code, SSI + CTRLR0, FRAMES);
        store(code, SSI + SPI_CTRLR0, READ_COMMAND);
        store(code, SSI + CTRLR1, 0);
        store(code, SSI + SSIENR, 1);
        store(code, VTOR, FLASH + BYTES);
        code.add(Plain.immediate(Form.LDM, 0, Registers.bit(1) | Registers.bit(2)));
        code.add(Plain.of(Form.MOV, Registers.SP, 1));
        code.add(Plain.of(Form.BX, 0, 2));
        Routine loader = LiteralPools.place(List.of(new Routine(new Label("second stage"), code)))
                .get(0);

        Region room = new Region(0, CHECKED_BYTES);
        Linker linker = new Linker(new MemoryMap("pico", room, room, 4), new GnuSyntax(Core.M0), List.of());
        linker.addCode(loader.symbol(), loader.items());
        byte[] bytes = linker.link(new StackNeed(0, 0)).bytes();
        List<Item> items = new ArrayList<>(loader.items());
        items.add(new Directive.Bytes(new byte[CHECKED_BYTES - bytes.length]));
        items.add(new Directive.Word(4, 0, Expression.of(checksum(Arrays.copyOf(bytes, CHECKED_BYTES)))));
        return new Routine(loader.symbol(), List.copyOf(items));
    }

    /** Leaves the value in r0. */
    private static void store(List<Item> code, int address, int value) {
        code.add(LiteralLoad.of(0, Expression.of(value)));
        code.add(LiteralLoad.of(1, Expression.of(address)));
        code.add(Plain.immediate(Form.STR_OFFSET, 0, 1, 0));
    }

    /** CRC-32 with the highest bit first, from all ones, and not inverted at the end. */
    private static int checksum(byte[] bytes) {
        int remainder = -1;
        for (byte each : bytes) {
            remainder ^= each << 24;
            for (int bit = 0; bit < 8; bit++) {
                remainder = (remainder << 1) ^ (remainder < 0 ? POLYNOMIAL : 0);
            }
        }
        return remainder;
    }
}
