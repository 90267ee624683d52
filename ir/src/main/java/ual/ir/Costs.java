package ual.ir;

/**
 * What is cheap on a CPU, as its back end states it. Sizes and costs are in the IR's additions.
 *
 * @param offsetReach the largest constant that an access adds to a pointer for next to nothing
 * @param indexReach how many bytes an index register spans, where indexing beats moving a pointer; otherwise 0
 * @param pointerStep what it costs to advance a pointer in each round of a loop; 0 if the access itself does that
 * @param variableShift what a shift costs more if its count is not a constant
 * @param addedFactor a factor up to this is better added up, even if there is a multiplier
 * @param reciprocalReach the largest dividend that the passes should multiply by its divisor's reciprocal, or 0
 * @param loopGlobals how many globals a loop is better off keeping in registers
 * @param recursiveSave what it costs to keep one more 32-bit value across a recursive call
 * @param groupedRound the largest round of a loop that is worth writing two or four times for each test
 * @param unrolledLoop how large a loop may get by being written out
 * @param unrolledProgram how much all that may add to a program
 */
public record Costs(
        int offsetReach,
        int indexReach,
        int pointerStep,
        int variableShift,
        int addedFactor,
        int reciprocalReach,
        int loopGlobals,
        int recursiveSave,
        int groupedRound,
        int unrolledLoop,
        int unrolledProgram) {

    /** For code that another compiler will optimise, or that is only evaluated. */
    public static final Costs NONE = new Costs(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

    public boolean hasShortIndex() {
        return indexReach > 0;
    }
}
