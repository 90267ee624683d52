package ual.frontend.tree;

/**
 * The operators that evaluate both operands. Arithmetic takes two integers and wraps. {@code EQ} and {@code NE} take
 * anything. The orderings take two integers, or two strings, which compare as unsigned bytes. {@code CONCAT} takes
 * strings and integers. Anything else is {@code wrong type}, which is checked before {@code division by zero}.
 */
public enum BinaryOp {
    ADD("+"),
    SUB("-"),
    MUL("*"),
    DIV("/"),
    MOD("%"),
    AND("&"),
    OR("|"),
    XOR("^"),
    SHL("<<"),
    SHR(">>"),
    EQ("=="),
    NE("!="),
    LT("<"),
    GT(">"),
    LE("<="),
    GE(">="),
    CONCAT("..");

    private final String symbol;

    BinaryOp(String symbol) {
        this.symbol = symbol;
    }

    public String symbol() {
        return symbol;
    }

    public boolean divides() {
        return this == DIV || this == MOD;
    }

    public boolean orders() {
        return this == LT || this == GT || this == LE || this == GE;
    }

    /** The result for two integers. Not for {@code CONCAT}, nor for a division by zero. */
    public int apply(int a, int b) {
        boolean shiftsAllOut = b < 0 || b > 31;
        return switch (this) {
            case ADD -> a + b;
            case SUB -> a - b;
            case MUL -> a * b;
            case DIV -> a / b;
            case MOD -> a % b;
            case AND -> a & b;
            case OR -> a | b;
            case XOR -> a ^ b;
            case SHL -> shiftsAllOut ? 0 : a << b;
            case SHR -> a >> (shiftsAllOut ? 31 : b);
            case EQ -> a == b ? 1 : 0;
            case NE -> a != b ? 1 : 0;
            case LT -> a < b ? 1 : 0;
            case GT -> a > b ? 1 : 0;
            case LE -> a <= b ? 1 : 0;
            case GE -> a >= b ? 1 : 0;
            case CONCAT -> throw new IllegalArgumentException("`..` does not give an integer");
        };
    }
}
