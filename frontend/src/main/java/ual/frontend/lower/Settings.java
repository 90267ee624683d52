package ual.frontend.lower;

import java.util.Map;
import ual.ir.Goal;
import ual.ir.Machine;

/**
 * What lowering needs beside the tree.
 *
 * @param embeddedFiles the contents of each file by the name that opens it; both have one char for each byte
 * @param testsLoopsFirst gives a counted loop its test at the top, as people write it, for a back end that writes source
 */
public record Settings(
        Machine machine,
        Goal goal,
        RuntimeSources sources,
        Map<String, String> embeddedFiles,
        boolean testsLoopsFirst) {
    public Settings(Machine machine, Goal goal, RuntimeSources sources, Map<String, String> embeddedFiles) {
        this(machine, goal, sources, embeddedFiles, false);
    }
}
