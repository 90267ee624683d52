package ual.compiler;

import java.util.Map;
import java.util.Set;
import ual.ir.Goal;
import ual.ir.pipeline.Pass;

/**
 * How to compile.
 *
 * @param unchecked leaves out the index, type and stack checks
 * @param embeddedFiles the contents of each file by the name that opens it; both have one char for each byte
 * @param collectorStress collects garbage at every allocation
 * @param verifies checks the IR after each pass, and proves each register allocation
 * @param disabledPasses optional passes to leave out
 */
public record Options(
        Goal goal,
        boolean unchecked,
        Map<String, String> embeddedFiles,
        boolean collectorStress,
        boolean verifies,
        Set<Pass> disabledPasses) {
    public static final Options DEFAULT = new Options(Goal.SPEED, false, Map.of(), false, false, Set.of());

    public Options withGoal(Goal newGoal) {
        return new Options(newGoal, unchecked, embeddedFiles, collectorStress, verifies, disabledPasses);
    }

    public Options withUnchecked(boolean on) {
        return new Options(goal, on, embeddedFiles, collectorStress, verifies, disabledPasses);
    }

    public Options withEmbeddedFiles(Map<String, String> files) {
        return new Options(goal, unchecked, files, collectorStress, verifies, disabledPasses);
    }

    public Options withCollectorStress(boolean on) {
        return new Options(goal, unchecked, embeddedFiles, on, verifies, disabledPasses);
    }

    public Options withVerification(boolean on) {
        return new Options(goal, unchecked, embeddedFiles, collectorStress, on, disabledPasses);
    }

    public Options withDisabledPasses(Set<Pass> passes) {
        return new Options(goal, unchecked, embeddedFiles, collectorStress, verifies, Set.copyOf(passes));
    }
}
