package ual.backend.armthumb.instruction;

import java.util.Locale;

/** What a branch tests. */
public enum Condition {
    EQ(0),
    NE(1),
    HS(2),
    LO(3),
    MI(4),
    PL(5),
    VS(6),
    VC(7),
    HI(8),
    LS(9),
    GE(10),
    LT(11),
    GT(12),
    LE(13),
    ALWAYS(14);

    private final int code;

    Condition(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }

    String suffix() {
        return this == ALWAYS ? "" : name().toLowerCase(Locale.ROOT);
    }

    public Condition opposite() {
        for (Condition other : values()) {
            if (other.code == (code ^ 1)) {
                return other;
            }
        }
        throw new IllegalStateException("a branch that is always taken has no opposite");
    }

    /** The same comparison, of the operands in the other order. */
    public Condition mirrored() {
        return switch (this) {
            case HS -> LS;
            case LS -> HS;
            case LO -> HI;
            case HI -> LO;
            case GE -> LE;
            case LE -> GE;
            case LT -> GT;
            case GT -> LT;
            default -> this;
        };
    }

    /** The flags that it reads. */
    public int flags() {
        return switch (this) {
            case EQ, NE, MI, PL -> Registers.NZ;
            case HS, LO -> Registers.C;
            case VS, VC -> Registers.V;
            case HI, LS -> Registers.NZC;
            case GE, LT, GT, LE -> Registers.NZ | Registers.V;
            case ALWAYS -> 0;
        };
    }
}
