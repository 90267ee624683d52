package ual.backend.m6502;

import java.util.Objects;
import java.util.stream.Stream;
import ual.backend.m6502.isa.Addresses;
import ual.backend.m6502.support.Computer;
import ual.codegen.Board;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.MemoryMap.Region;
import ual.ir.Costs;
import ual.ir.Cpu;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;

/** A board with a 6502. */
public record M6502Target(Board board, Computer computer) implements Target {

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
                /* recursiveSave= */ 4,
                /* groupedRound= */ 2,
                /* unrolledLoop= */ 80,
                /* unrolledProgram= */ 300);
        int dataEnd = Stream.concat(Stream.of(memory().ram(), memory().flash()), computer.blocks().stream())
                .filter(Objects::nonNull)
                .mapToInt(Region::end)
                .reduce(0, Math::max);
        return new Machine(
                1,
                2,
                memory().ram().size(),
                /* roomBelowData= */ memory().ram().start(),
                /* roomAboveData= */ Addresses.END - dataEnd,
                /* hasSeparateRom= */ false,
                /* hasMultiplier= */ false,
                costs);
    }

    @Override
    public boolean placesBlocks() {
        return !computer.blocks().isEmpty();
    }

    @Override
    public Image generate(Program program, Goal goal, boolean isChecked) {
        return new Generator(program, goal, isChecked, this).generate();
    }
}
