package ual.ir.rewrite;

import ual.ir.Access;
import ual.ir.Arithmetic;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;

/** What a short look at an integer's definition tells about its bits. */
public final class Bits {
    private static final int DEPTH = 4;

    private Bits() {}

    public static boolean isFlag(Operand operand) {
        return (possibleOnes(operand) & ~1) == 0;
    }

    /** A mask outside which the operand has only zeros. */
    public static int possibleOnes(Operand operand) {
        return ones(operand, DEPTH);
    }

    /** A mask outside which every integer of the range has only zeros. */
    public static int possibleOnes(Range range) {
        return range.min() < 0 ? -1 : upTo(range.max());
    }

    /** All the bits up to the mask's highest. */
    public static int upTo(int mask) {
        return mask == 0 ? 0 : -1 >>> Integer.numberOfLeadingZeros(mask);
    }

    private static int ones(Operand operand, int depth) {
        if (operand instanceof Constant.Int integer) {
            return integer.value();
        }
        Instruction definition = operand instanceof Value value ? value.definition() : null;
        if (definition == null || depth == 0) {
            return -1;
        }
        return switch (definition.op()) {
            case EQ, NE, LT, LE, ULT, ULE, CAN_STEP, IS, NOT -> 1;
            case GET_BYTE -> 0xFF;
            case LOAD -> possibleOnes(((Access) definition.attribute()).range());
            case AND -> ones(definition.operand(0), depth - 1) & ones(definition.operand(1), depth - 1);
            case OR, XOR -> ones(definition.operand(0), depth - 1) | ones(definition.operand(1), depth - 1);
            case SHL, SHR, USHR ->
                definition.operand(1) instanceof Constant.Int count
                        ? Arithmetic.apply(definition.op(), ones(definition.operand(0), depth - 1), count.value())
                        : -1;
            default -> -1;
        };
    }
}
