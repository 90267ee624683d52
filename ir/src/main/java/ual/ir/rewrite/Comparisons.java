package ual.ir.rewrite;

import ual.ir.Op;

/** How the six comparisons relate. */
public final class Comparisons {
    private Comparisons() {}

    /** The comparison that gives the other answer when its operands are swapped too. */
    public static Op opposite(Op op) {
        return switch (op) {
            case EQ -> Op.NE;
            case NE -> Op.EQ;
            case LT -> Op.LE;
            case LE -> Op.LT;
            case ULT -> Op.ULE;
            case ULE -> Op.ULT;
            default -> throw new IllegalArgumentException(op + " is no comparison");
        };
    }
}
