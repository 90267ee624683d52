package ual.ir.prepare;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.infer.RangeArithmetic;
import ual.ir.rewrite.Folding;

/** Appends the arithmetic that replaces an instruction, with ranges from what was known at that instruction. */
final class Emitter {
    private final Ranges ranges;
    private final Block block;
    private final Instruction original;

    Emitter(Ranges ranges, Block block, Instruction original) {
        this.ranges = ranges;
        this.block = block;
        this.original = original;
    }

    Range rangeOf(Operand operand) {
        return ranges.at(original, operand);
    }

    Operand emit(Op op, Operand a, int b) {
        return emit(op, a, Constant.of(b));
    }

    Operand emit(Op op, Operand a, Operand b) {
        Instruction instruction = new Instruction(op, Attribute.NONE, List.of(a, b), original.place());
        Operand known = evident(instruction);
        if (known != null) {
            return known;
        }
        ranges.note(instruction, a, rangeOf(a));
        ranges.note(instruction, b, rangeOf(b));
        block.instructions().add(instruction);
        Value result = instruction.addResult(new Value(Type.I32));
        result.setRange(RangeArithmetic.apply(op, rangeOf(a), rangeOf(b)));
        return result;
    }

    /** The result of an operation on two operands, if it takes no work. Otherwise a constant is left second if it can be. */
    static @Nullable Operand evident(Instruction instruction) {
        Op op = instruction.op();
        if (op.isCommutative()
                && instruction.operand(0) instanceof Constant
                && instruction.operand(1) instanceof Value) {
            Collections.swap(instruction.operands(), 0, 1);
        }
        Operand folded = Folding.fold(instruction);
        if (folded != null) {
            return folded;
        }
        boolean isIdentity =
                switch (op) {
                    case ADD, SUB, OR, XOR, SHL, SHR, USHR ->
                        instruction.operand(1).equals(Constant.ZERO);
                    case MUL, DIV -> instruction.operand(1).equals(Constant.ONE);
                    default -> false;
                };
        return isIdentity ? instruction.operand(0) : null;
    }
}
