package ual.backend.armthumb;

import java.util.Map;
import ual.codegen.Board;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.MemoryMap.Region;
import ual.ir.Cpu;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;

/** The BBC micro:bit V1. */
public final class Microbit implements Target {
    private static final Region FLASH = new Region(0, 256 * 1024);
    private static final Region RAM = new Region(0x2000_0000, 0x2000_0000 + (16 * 1024));

    private static final Board BOARD = new Board(
            new MemoryMap("microbit", FLASH, RAM, 4),
            "BBC micro:bit V1 (nRF51822, Cortex-M0): 256 KB of flash, 16 KB of RAM",
            16_000_000,
            "ual/backend/armthumb/microbit",
            "USB serial, 115200 8N1",
            Map.of(),
            Map.of(),
            new Board.Drive("MICROBIT", "hex"));

    @Override
    public Board board() {
        return BOARD;
    }

    @Override
    public Cpu cpu() {
        return Cpu.THUMB;
    }

    @Override
    public Machine machine() {
        return new Machine(4, 4, RAM.size(), false, false, true);
    }

    @Override
    public Image generate(Program program, Goal goal, boolean isChecked) {
        return Generator.generate(program, memory(), goal, isChecked);
    }
}
