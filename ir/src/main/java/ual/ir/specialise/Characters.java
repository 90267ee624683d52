package ual.ir.specialise;

import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Value;
import ual.ir.graph.Uses;
import ual.ir.rewrite.Folding;

/** Appends a string of one byte as that byte. Unless speed is wanted, the others are built, which saves their table in ROM. */
public final class Characters {
    private Characters() {}

    public static void run(Program program, Goal goal) {
        for (Function function : program.functions()) {
            for (Instruction join : function.instructions()) {
                Operand only = join.op() == Op.JOIN ? Folding.onlyByteOf(join.operand(1)) : null;
                if (only != null && (goal == Goal.SPEED || only instanceof Value)) {
                    join.operands().set(1, only);
                }
            }
            if (goal != Goal.SPEED) {
                Uses uses = new Uses(function);
                function.blocks().forEach(block -> build(function, block, uses));
            }
        }
    }

    private static void build(Function function, Block block, Uses uses) {
        Builder builder = new Builder(function, block);
        for (Instruction instruction : block.takeInstructions()) {
            if (instruction.op() != Op.CHARACTER) {
                builder.append(instruction);
            } else if (uses.count(instruction.result()) > 0) {
                Operand only = instruction.operand(0);
                instruction.become(Op.NEW_STRING, Constant.ONE);
                builder.append(instruction);
                builder.setPlace(instruction.place());
                builder.emit(Op.SET_BYTE, instruction.result(), Constant.ZERO, only);
            }
        }
    }
}
