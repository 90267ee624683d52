package ual.backend.m6502;

import ual.backend.m6502.support.Startup;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.MemoryMap;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;

/** The Commodore 64. A program has the RAM from BASIC's program area up to the devices. */
public final class C64 implements Target {
    static final int BASIC_ROM = 0xA000;
    static final int DEVICES = 0xD000;

    @Override
    public String name() {
        return "c64";
    }

    @Override
    public String description() {
        return "Commodore 64: 6510 at 1 MHz, 50 KB of RAM for code and data";
    }

    @Override
    public Machine machine() {
        return new Machine(1, 2, memory().ram().size(), false, true, false);
    }

    @Override
    public MemoryMap memory() {
        return new MemoryMap(name(), null, new MemoryMap.Region(Startup.LOAD_ADDRESS, DEVICES), 1);
    }

    @Override
    public String runtimeDirectory() {
        return "ual/backend/m6502/c64";
    }

    @Override
    public Image generate(Program program, Goal goal, boolean isChecked) {
        return new Generator(program, goal, memory()).generate(isChecked);
    }
}
