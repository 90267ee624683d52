package ual.backend.armthumb;

import java.util.List;
import ual.backend.armthumb.instruction.Core;
import ual.codegen.Board;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.ir.Costs;
import ual.ir.Cpu;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;

/**
 * A board with a Cortex-M.
 *
 * @param secondStage the addresses and values that a {@link SecondStage} stores, in turn; empty if there is none
 */
public record CortexM(Board board, Core core, List<Integer> secondStage) implements Target {
    @Override
    public Cpu cpu() {
        return Cpu.THUMB;
    }

    @Override
    public Machine machine() {
        Costs costs = new Costs(
                /* offsetReach= */ 62,
                /* indexReach= */ 0,
                /* pointerStep= */ 2,
                /* variableShift= */ 1,
                /* addedFactor= */ 0,
                /* reciprocalReach= */ 0,
                /* loopGlobals= */ 4,
                /* recursiveSave= */ 0,
                /* groupedRound= */ 12,
                /* unrolledLoop= */ 130,
                /* unrolledProgram= */ 600);
        return new Machine(
                4,
                4,
                memory().ram().size(),
                /* roomBelowData= */ memory().ram().start(),
                /* roomAboveData= */ 0x2000,
                /* hasSeparateRom= */ false,
                /* hasMultiplier= */ true,
                costs);
    }

    @Override
    public Image generate(Program program, Goal goal, boolean isChecked) {
        return Generator.generate(program, this, goal, isChecked);
    }
}
