package ual.codegen.allocate;

/**
 * Two virtual registers that are best in one register or, for a pair, in a register and the next.
 *
 * @param weight what it costs if they are not
 */
record Link(int first, int second, boolean isPair, double weight) {
    int other(int register) {
        return first == register ? second : first;
    }
}
