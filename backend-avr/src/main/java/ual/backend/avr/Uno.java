package ual.backend.avr;

import java.util.List;
import ual.backend.avr.emit.Emitter;
import ual.backend.avr.isa.Registers;
import ual.backend.avr.select.Selection;
import ual.backend.avr.select.Variables;
import ual.codegen.Target;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.allocate.Allocator;
import ual.codegen.link.Image;
import ual.codegen.link.MemoryMap;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;
import ual.ir.Data;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;

/** The Arduino Uno. */
public final class Uno implements Target {
    /** The last 512 bytes of flash hold the boot loader. */
    private static final MemoryMap MEMORY =
            new MemoryMap("uno", new MemoryMap.Region(0, 0x7E00), new MemoryMap.Region(0x100, 0x900), 1);

    /** Values that can be anywhere take the lower registers, and leave the pointers for last. */
    private static final RegisterFile REGISTERS = new RegisterFile(
            List.of(
                    24, 25, 22, 23, 20, 21, 18, 19, 16, 17, 14, 15, 12, 13, 10, 11, 8, 9, 6, 7, 4, 5, 3, 30, 31, 26, 27,
                    28, 29),
            Registers.EVEN,
            Registers.UPPER,
            RegisterSet.NONE,
            false,
            2,
            4);

    @Override
    public String name() {
        return MEMORY.board();
    }

    @Override
    public String description() {
        return "Arduino Uno (ATmega328P at 16 MHz)";
    }

    @Override
    public Machine machine() {
        return new Machine(1, 2, MEMORY.ram().size(), true, false, true);
    }

    @Override
    public MemoryMap memory() {
        return MEMORY;
    }

    @Override
    public String runtimeDirectory() {
        return "ual/backend/avr/uno";
    }

    @Override
    public Image generate(Program program, Goal goal, boolean isChecked) {
        Selection selection = Selection.of(program, goal);
        List<AllocatedFunction> functions = Allocator.allocate(selection.code().functions(), REGISTERS, isChecked);
        List<Data> variables = Variables.busiestFirst(program, selection.code());
return new Emitter(program, functions, selection.symbols(), variables, MEMORY, goal).link(selection.code());
    }
}
