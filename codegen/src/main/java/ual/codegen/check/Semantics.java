package ual.codegen.check;

/**
 * What a CPU's steps do. It is written from the CPU's manual, and asks none of the tables that the passes rely on. Where
 * all that a step reads is known it computes real results, by which tests hold it to the simulators.
 */
public interface Semantics<S> {
    int places();

    /** Gives the places what they hold when the routine starts. */
    void enter(State state);

    /**
     * A condition shows what decides it.
     *
     * @throws IllegalStateException if the step is wrong in itself
     */
    void run(S step, State state);
}
