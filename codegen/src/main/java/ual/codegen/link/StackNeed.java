package ual.codegen.link;

/**
 * How much RAM the call stack takes.
 *
 * @param fixedBytes enough for the deepest chain of calls that goes round no cycle
 * @param recursionBytes 0 if nothing recurses. Otherwise the stack also gets all the free RAM or, if there is a heap,
 *     half of it up to this much
 */
public record StackNeed(int fixedBytes, int recursionBytes) {}
