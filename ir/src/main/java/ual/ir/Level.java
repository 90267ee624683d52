package ual.ir;

/** How far a program has been lowered. */
public enum Level {
    /** Values are ual's own, of type {@code ANY} or, where known to be integers, {@code I32}. */
    DYNAMIC,
    /** Every value is an {@code I32}; objects are memory, and kinds are tags. */
    MEMORY,
    /**
     * The same, but every value carries its range. A pass gives ranges to the values that it makes, and moves none above
     * the tests that they rest on. A switch may have lost its default.
     */
    RANGED,
    /**
     * What a back end receives. Beyond {@link Op#allowedAt}:
     *
     * <ul>
     *   <li>Unless {@link Machine#wordBytes} is 4, values have the narrowest {@link Type} that will do. An operation
     *       extends each operand to 32 bits by the operand's own type, and truncates to its result's type.
     *   <li>An argument of an edge, call or return that is not a constant has as many bytes as what receives it.
     *   <li>{@link Value#range} holds each value's range, when extended by its type.
     *   <li>A comparison that decides a branch stands right before it, and has no other use.
     *   <li>A shift count is in 0..31, and a divisor is not 0.
     *   <li>A switch has the keys 0, 1, 2... and its value is one of them, so it has no default edge.
     *   <li>Only the edge of a jump has arguments. Every block is reachable; the order of the blocks is a good layout,
     *       with those that end in a fault last.
     *   <li>An access of space {@code RAM} whose address is that of a static datum plus an index stays within the datum.
     *   <li>Globals have become {@link Data#isScalar scalar} data.
     * </ul>
     */
    MACHINE
}
