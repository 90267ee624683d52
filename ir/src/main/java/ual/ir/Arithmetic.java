package ual.ir;

/** What the integer operations compute. */
public final class Arithmetic {
    private Arithmetic() {}

    /** For any {@link Op#isArithmetic} operation. A divisor of 0, which only dead code has, gives 0. */
    public static int apply(Op op, int... operands) {
        int a = operands[0];
        int b = operands.length > 1 ? operands[1] : 0;
        boolean shiftsAllOut = b < 0 || b > 31;
        return switch (op) {
            case ADD, STEP -> a + b;
            case SUB -> a - b;
            case MUL -> a * b;
            case DIV -> b == 0 ? 0 : a / b;
            case MOD -> b == 0 ? 0 : a % b;
            case AND -> a & b;
            case OR -> a | b;
            case XOR -> a ^ b;
            case SHL -> shiftsAllOut ? 0 : a << b;
            case SHR -> a >> (shiftsAllOut ? 31 : b);
            case USHR -> shiftsAllOut ? 0 : a >>> b;
            case SEXT8 -> (byte) a;
            case SEXT16 -> (short) a;
            case COPY -> a;
            case EQ -> flag(a == b);
            case NE -> flag(a != b);
            case LT -> flag(a < b);
            case LE -> flag(a <= b);
            case ULT -> flag(Integer.compareUnsigned(a, b) < 0);
            case ULE -> flag(Integer.compareUnsigned(a, b) <= 0);
            case CAN_STEP -> flag(b > 0 ? (long) a + b <= operands[2] : (long) a + b >= operands[2]);
            default -> throw new IllegalArgumentException(op + " is not arithmetic");
        };
    }

    private static int flag(boolean condition) {
        return condition ? 1 : 0;
    }
}
