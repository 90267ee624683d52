package ual.ir;

/**
 * The raw runtime: functions whose values are all {@code I32}, such as the console and the collector. Passes do not see
 * into them until the program reaches {@link Level#MEMORY}.
 */
public interface RuntimeLibrary {
    /**
     * Gives the function of a name such as {@code heap.Allocate}. The first request adds it to the program, with all that
     * it calls and reads.
     */
    Function link(String name);

    /** Gives {@code intrinsic.SYMBOL} its value, an integer or an address, in the functions linked from now on. */
    void define(String symbol, Constant value);
}
