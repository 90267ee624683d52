package ual.backend.armthumb.select;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Reciprocal;

/**
 * Turns division by a constant into multiplication by its {@link Reciprocal}.
 *
 * <p>Where the product fits 32 bits, that is one multiply and one shift.
 * Otherwise a shift of 31 + ceil(log2 d) serves all dividends with a factor of 32 bits, but the Cortex-M0 gives only the low
 * half of a product, so the high half is summed from four 16-bit products. Signs are taken off first and put back last.
 */
final class ConstantDivision {
    private final Builder builder;
    private final boolean mayBeLong;
    private final Map<List<Operand>, Operand> quotients = new HashMap<>();

    private ConstantDivision(Builder builder, boolean mayBeLong) {
        this.builder = builder;
        this.mayBeLong = mayBeLong;
    }

    /** Unless it may be long, only a division that takes one multiply is rewritten. */
    static void run(Function function, boolean mayBeLong) {
        for (Block block : function.blocks()) {
            ConstantDivision division = new ConstantDivision(new Builder(function, block), mayBeLong);
            for (Instruction instruction : block.takeInstructions()) {
                if ((instruction.op() == Op.DIV || instruction.op() == Op.MOD)
                        && instruction.operand(1) instanceof Constant.Int divisor) {
                    division.rewrite(instruction, divisor.value());
                }
                block.instructions().add(instruction);
            }
        }
    }

    private void rewrite(Instruction instruction, int divisor) {
        builder.setPlace(instruction.place());
        Operand dividend = instruction.operand(0);
        Operand quotient =
                quotients.computeIfAbsent(List.copyOf(instruction.operands()), key -> divide(dividend, divisor));
        if (quotient == null) {
            return;
        }
        if (instruction.op() == Op.DIV) {
            instruction.become(Op.COPY, quotient);
        } else {
            instruction.become(Op.SUB, dividend, apply(Op.MUL, quotient, divisor));
        }
    }

    /** Null where dividing is better. */
    private @Nullable Operand divide(Operand dividend, int divisor) {
        Range range = Uses.rangeOf(dividend);
        boolean isSigned = range.min() < 0;
        long greatest = Math.max(Math.abs((long) range.min()), Math.abs((long) range.max()));
        long magnitude = Math.abs((long) divisor);
        if (magnitude == 0) {
            return null;
        }
        Reciprocal least = Reciprocal.of(magnitude, greatest);
        boolean isShort = least.shift() < 32 && greatest * least.factor() < 1L << 32;
        if (!mayBeLong && !isShort) {
            return null;
        }
        Operand sign = isSigned ? apply(Op.SHR, dividend, 31) : Constant.ZERO;
        Operand natural = isSigned ? withSign(dividend, sign) : dividend;
        Operand quotient;
        if (isShort) {
            quotient = apply(Op.USHR, apply(Op.MUL, natural, least.factor()), least.shift());
        } else {
            int log = 64 - Long.numberOfLeadingZeros(magnitude - 1);
            quotient = apply(Op.USHR, highProduct(natural, new Reciprocal(magnitude, 31 + log).factor()), log - 1);
        }
        quotient = isSigned ? withSign(quotient, sign) : quotient;
        return divisor < 0 ? builder.integer(Op.SUB, Constant.ZERO, quotient) : quotient;
    }

    /** Negates the value if the sign is -1. */
    private Operand withSign(Operand value, Operand sign) {
        return builder.integer(Op.SUB, builder.integer(Op.XOR, value, sign), sign);
    }

    private Operand highProduct(Operand value, long multiplier) {
        Operand low = apply(Op.AND, value, 0xFFFF);
        Operand high = apply(Op.USHR, value, 16);
        Operand lowest = apply(Op.USHR, apply(Op.MUL, low, multiplier & 0xFFFF), 16);
        Operand first = builder.integer(Op.ADD, apply(Op.MUL, high, multiplier & 0xFFFF), lowest);
        Operand second = builder.integer(Op.ADD, apply(Op.MUL, low, multiplier >> 16), apply(Op.AND, first, 0xFFFF));
        Operand top = builder.integer(Op.ADD, apply(Op.MUL, high, multiplier >> 16), apply(Op.USHR, first, 16));
        return builder.integer(Op.ADD, top, apply(Op.USHR, second, 16));
    }

    private Operand apply(Op op, Operand left, long right) {
        boolean isIdentity = (op == Op.MUL && right == 1) || (op == Op.USHR && right == 0);
        return isIdentity ? left : builder.integer(op, left, Constant.of((int) right));
    }
}
