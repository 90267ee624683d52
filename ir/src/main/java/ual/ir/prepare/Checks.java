package ual.ir.prepare;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.rewrite.Folding;

/** Turns each check into a branch to a block that calls the handler. Checks that fail alike share that block. */
public final class Checks {
    private Checks() {}

    public static void lower(Function function) {
        Map<List<Object>, Block> faults = new HashMap<>();
        for (Block block : List.copyOf(function.blocks())) {
            Builder builder = new Builder(function, block);
            for (Instruction instruction : block.takeInstructions()) {
                if (instruction.op() != Op.CHECK) {
                    builder.append(instruction);
                } else if (!Boolean.TRUE.equals(Folding.truthOf(instruction.operand(0)))) {
                    Block next = function.addBlock();
                    List<Object> call = List.of(instruction.attribute(), List.copyOf(instruction.arguments()));
                    builder.setPlace(instruction.place());
                    builder.branch(
                            instruction.operand(0),
                            next,
                            faults.computeIfAbsent(call, key -> fault(function, instruction)));
                    builder.moveTo(next);
                }
            }
        }
    }

    private static Block fault(Function function, Instruction check) {
        Builder builder = new Builder(function, function.addBlock());
        builder.setPlace(check.place());
        builder.call((Function) check.attribute(), check.arguments());
        builder.emit(Op.UNREACHABLE);
        return builder.block();
    }
}
