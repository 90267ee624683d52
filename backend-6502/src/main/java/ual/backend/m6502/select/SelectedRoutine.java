package ual.backend.m6502.select;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Routine;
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
        Routine routine, List<Cell> parameters, List<Line> lines, Map<Label, Double> frequencies, List<Item> tables) {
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
