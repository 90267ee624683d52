package ual.backend.avr;

import java.util.List;
import ual.backend.avr.emit.Emitter;
import ual.backend.avr.isa.Core;
import ual.backend.avr.isa.Registers;
import ual.backend.avr.select.Selection;
import ual.backend.avr.select.Variables;
import ual.codegen.Board;
import ual.codegen.Target;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.allocate.Allocator;
import ual.codegen.link.Image;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;
import ual.ir.Costs;
import ual.ir.Cpu;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;

/** A board with an AVR on it. */
public record AvrTarget(Board board, Core core) implements Target {
    /** The pointers come last, and before them the lowest registers, which global variables get if nothing else does. */
    private static final RegisterFile REGISTERS = new RegisterFile(
            List.of(
                    24, 25, 22, 23, 20, 21, 18, 19, 16, 17, 14, 15, 12, 13, 10, 11, 8, 9, 6, 7, 4, 5, 3, 30, 31, 26, 27,
                    28, 29),
            Registers.EVEN,
            Registers.UPPER,
            RegisterSet.NONE,
            RegisterSet.range(3, 31),
            false,
            2,
            4);

    @Override
    public Cpu cpu() {
        return Cpu.AVR;
    }

    @Override
    public Machine machine() {
        Costs costs = new Costs(
                /* offsetReach= */ 62,
                /* indexReach= */ 0,
                /* pointerStep= */ 0,
                /* variableShift= */ 6,
                /* addedFactor= */ 3,
                /* reciprocalReach= */ core.hasMultiplier() ? 0xFFFF : 0,
                /* loopGlobals= */ 4,
                /* recursiveSave= */ 2,
                /* groupedRound= */ 2,
                /* unrolledLoop= */ 130,
                /* unrolledProgram= */ 300);
        return new Machine(
                1,
                2,
                memory().ram().size(),
                /* roomBelowData= */ memory().ram().start(),
                /* roomAboveData= */ 0x2000,
                /* hasSeparateRom= */ true,
                core.hasMultiplier(),
                costs);
    }

    @Override
    public Image generate(Program program, Goal goal, boolean isChecked) {
        Selection selection = Selection.of(program, core, goal);
        List<AllocatedFunction> functions = Allocator.allocate(selection.code().functions(), REGISTERS, isChecked);
        Emitter emitter =
                new Emitter(program, selection.code(), functions, selection.symbols(), board, core, goal, isChecked);
        return emitter.link(Variables.busiestFirst(program, selection.code()), selection.values());
    }
}
