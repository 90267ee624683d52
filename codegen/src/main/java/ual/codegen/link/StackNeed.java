package ual.codegen.link;

/**
 * How much RAM the call stack takes.
 *
 * @param fixedBytes enough for the deepest chain of calls that goes round no cycle
 * @param recursionBytes 0 if nothing recurses. Otherwise the stack also gets all the free RAM or, if there is a heap,
 *     half of it up to this much
 * @param ownStackBytes for the map: the deepest chain on a stack that lies outside the program's RAM, as the 6502's does
 */
public record StackNeed(int fixedBytes, int recursionBytes, int ownStackBytes) {
    public StackNeed(int fixedBytes, int recursionBytes) {
        this(fixedBytes, recursionBytes, 0);
    }
}
