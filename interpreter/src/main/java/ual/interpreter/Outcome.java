package ual.interpreter;

/**
 * How a run ended.
 *
 * @param status the exit status, from 0 to 255
 * @param steps the calls and rounds of loops that ran
 */
public record Outcome(Ending ending, int status, long steps) {
    public static final int FAULT_STATUS = 70;

    public enum Ending {
        /** By a return from {@code main} or by {@code sys.Exit}. */
        EXITED,
        /** By a fault that every target reports alike. */
        FAULTED,
        /** By {@code out of memory} or {@code call stack overflow}, which come at other times on other targets. */
        EXHAUSTED,
        /** By the step limit, or by an interrupt of the calling thread. */
        STOPPED
    }
}
