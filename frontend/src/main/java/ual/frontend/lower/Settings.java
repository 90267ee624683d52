package ual.frontend.lower;

import java.util.Map;
import ual.ir.Goal;
import ual.ir.Machine;

/**
 * What lowering needs beside the tree.
 *
 * @param embeddedFiles the contents of each file by the name that opens it; both have one char for each byte
 * @param isForSource for a back end that writes source: a counted loop has its test at the top, as people write it, and
 *     a string has no limit of 16 bits
 */
public record Settings(
        Machine machine, Goal goal, RuntimeSources sources, Map<String, String> embeddedFiles, boolean isForSource) {
    public Settings(Machine machine, Goal goal, RuntimeSources sources, Map<String, String> embeddedFiles) {
        this(machine, goal, sources, embeddedFiles, false);
    }
}
