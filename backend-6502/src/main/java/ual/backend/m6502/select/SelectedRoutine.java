package ual.backend.m6502.select;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/**
 * The code of a routine.
 *
 * @param parameters those that arrive in memory
 * @param frequencies of the code after each label that starts a block
 * @param tables for jumps, to be placed anywhere
 */
public record SelectedRoutine(
        Routine routine,
        List<Cell> parameters,
        List<Line> lines,
        Map<Label, Double> frequencies,
        List<Item> tables,
        List<BlockCode> blocks) {
    /** A register, as a {@link ual.backend.m6502.isa.Resource} bit, holds a literal or a cell; if dirty, memory does not. */
    public record Held(int register, Source source, boolean isDirty) {}

    /** The lines of a block, and what they count on: the registers, and all other live cells being in memory. */
    public record BlockCode(int start, int end, List<Held> held, BitSet live) {}

    /** The labels that the tables lead to. */
    public Set<Label> entrances() {
        Set<Label> entrances = new HashSet<>();
        for (Line line : lines) {
            if (line instanceof Line.Dispatch dispatch) {
                entrances.addAll(dispatch.targets());
            }
        }
        return entrances;
    }
}
