package ual.simulation.simulator;

/**
 * How a run of a binary ended.
 *
 * @param status the exit status, or -1 if the program did not exit
 * @param problem what went wrong and where; empty if the program exited
 * @param cycles from the program's entry to its end
 * @param cyclesToOutput from the program's entry to the first byte that it printed, or 0 if it printed nothing
 */
public record Execution(End end, int status, String problem, long cycles, long cyclesToOutput) {
    public enum End {
        EXITED,
        CRASHED,
        OUT_OF_CYCLES
    }

    /** A run that did not reach its exit, and whose cycles are not known. */
    public static Execution stopped(End end, String problem) {
        return new Execution(end, -1, problem, 0, 0);
    }
}
