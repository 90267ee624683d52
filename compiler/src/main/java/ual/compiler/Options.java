package ual.compiler;

import java.util.Map;
import ual.ir.Goal;

/**
 * How to compile.
 *
 * @param unchecked leaves out the index, type and stack checks
 * @param embeddedFiles the contents of each file by the name that opens it; both have one char for each byte
 * @param collectorStress collects garbage at every allocation
 * @param verifies checks the IR after each pass, and proves each register allocation
 */
public record Options(
        Goal goal, boolean unchecked, Map<String, String> embeddedFiles, boolean collectorStress, boolean verifies) {
    public static final Options DEFAULT = new Options(Goal.SPEED, false, Map.of(), false, false);

    public Options withGoal(Goal newGoal) {
        return new Options(newGoal, unchecked, embeddedFiles, collectorStress, verifies);
    }

    public Options withUnchecked(boolean on) {
        return new Options(goal, on, embeddedFiles, collectorStress, verifies);
    }

    public Options withEmbeddedFiles(Map<String, String> files) {
        return new Options(goal, unchecked, files, collectorStress, verifies);
    }

    public Options withCollectorStress(boolean on) {
        return new Options(goal, unchecked, embeddedFiles, on, verifies);
    }

    public Options withVerification(boolean on) {
        return new Options(goal, unchecked, embeddedFiles, collectorStress, on);
    }
}
