package ual.ir.specialise;

import java.util.List;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.infer.Facts;

/**
 * Runs out of memory before making an array or string that is longer than the RAM. Inference then knows that lengths and
 * indexes are narrow, and computing a size cannot overflow. A constant length is left to be reported as not fitting.
 */
public final class LengthLimits {
    private LengthLimits() {}

    public static void run(Program program, Facts facts, Machine machine) {
        for (Function function : program.functions()) {
            for (Block block : List.copyOf(function.blocks())) {
                Builder builder = new Builder(function, block);
                for (Instruction instruction : block.takeInstructions()) {
                    if (mayBeTooLong(instruction, facts, machine)) {
                        builder.setPlace(instruction.place());
                        guard(builder, instruction, machine);
                    }
                    builder.append(instruction);
                }
            }
        }
    }

    private static boolean mayBeTooLong(Instruction instruction, Facts facts, Machine machine) {
        Op op = instruction.op();
        if (op != Op.NEW_ARRAY && op != Op.BLANK_ARRAY && op != Op.NEW_STRING) {
            return false;
        }
        Range length = facts.at(instruction, 0).range();
        return !length.isConstant() && length.max() > machine.ramBytes();
    }

    private static void guard(Builder builder, Instruction allocation, Machine machine) {
        Block fits = builder.function().addBlock();
        Block tooLong = builder.function().addBlock();
        builder.branch(builder.integer(Op.ULE, allocation.operand(0), Constant.of(machine.ramBytes())), fits, tooLong);
        builder.moveTo(tooLong);
        builder.emit(Op.RUNTIME, new Attribute.Name("fault.OutOfMemory"));
        builder.emit(Op.UNREACHABLE);
        builder.moveTo(fits);
    }
}
