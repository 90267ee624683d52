package ual.backend.m6502;

import java.util.List;
import java.util.Map;
import ual.backend.m6502.isa.Addresses;
import ual.backend.m6502.support.Interrupts;
import ual.backend.m6502.support.Startup;
import ual.codegen.Board;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.MemoryMap;
import ual.ir.Costs;
import ual.ir.Cpu;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;

/** The Commodore 64. A program has the RAM from BASIC's program area up to the devices. */
public final class C64 implements Target {
    /** The one maskable interrupt, last in the table at $FFFA. */
    private static final List<Integer> IRQ = List.of(2);

    private static final Board BOARD = new Board(
            new MemoryMap("c64", null, new MemoryMap.Region(Startup.LOAD_ADDRESS, Addresses.DEVICES), 1),
            "Commodore 64: 6510 at 1 MHz, 50 KB of RAM for code and data",
            985_248,
            "ual/backend/m6502/c64",
            "screen and keyboard",
            Board.pinsInOrder("PB0 PB1 PB2 PB3 PB4 PB5 PB6 PB7"),
            Map.of(Interrupts.RASTER, IRQ, Interrupts.TIMER, IRQ, Interrupts.TICK, IRQ),
            new Board.ByHand("put the .prg on a disk or an SD card, then LOAD and RUN it"));

    @Override
    public Board board() {
        return BOARD;
    }

    @Override
    public Cpu cpu() {
        return Cpu.M6502;
    }

    @Override
    public Machine machine() {
        Costs costs = new Costs(
                /* offsetReach= */ 250,
                /* indexReach= */ 256,
                /* pointerStep= */ 2,
                /* variableShift= */ 6,
                /* addedFactor= */ 0,
                /* reciprocalReach= */ 0,
                /* loopGlobals= */ 0,
                /* groupedRound= */ 2,
                /* unrolledLoop= */ 80,
                /* unrolledProgram= */ 300);
        return new Machine(
                1,
                2,
                memory().ram().size(),
                /* roomAboveData= */ 0x2000,
                /* hasSeparateRom= */ false,
                /* hasMultiplier= */ false,
                costs);
    }

    @Override
    public Image generate(Program program, Goal goal, boolean isChecked) {
        return new Generator(program, goal, isChecked).generate(memory());
    }
}
