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
 * A loader for a chip whose boot ROM copies the first 256 bytes of flash to RAM, and runs them only if their checksum is
 * right. It stores what maps the flash into memory, and starts the program from the vector table that follows it.
 */
final class SecondStage {
    private static final int BYTES = 256;
    private static final int CHECKED_BYTES = BYTES - 4;
    private static final int POLYNOMIAL = 0x04C11DB7;
    private static final int VTOR = 0xE000_ED08;

    private SecondStage() {}

    static Routine routine(List<Integer> stores, int origin) {
        List<Item> code = new ArrayList<>();
        for (int i = 0; i < stores.size(); i += 2) {
            store(code, stores.get(i), stores.get(i + 1));
        }
        store(code, VTOR, origin + BYTES);
        code.add(Plain.immediate(Form.LDM, 0, Registers.bit(1) | Registers.bit(2)));
        code.add(Plain.of(Form.MOV, Registers.SP, 1));
        code.add(Plain.of(Form.BX, 0, 2));
        Routine loader = LiteralPools.place(List.of(new Routine(new Label("second stage"), code)))
                .get(0);

        Region room = new Region(0, CHECKED_BYTES);
        Linker linker = new Linker(new MemoryMap("the second stage", room, room, 4), new GnuSyntax(Core.M0), List.of());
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
