package ual.ir.prepare;

import java.util.List;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.Uses;
import ual.ir.pass.DeadCode;

/** Lets the uses of a copy take its source, where the two look the same to them. */
final class Copies {
    private Copies() {}

    static void bypass(Function function, Machine machine) {
        Uses uses = new Uses(function);
        for (Block block : function.blocks()) {
            changeSignsAtSource(block, uses);
            for (Instruction instruction : block.instructions()) {
                boolean isPassing =
                        instruction.op() == Op.CALL || instruction.op() == Op.RETURN || instruction.op() == Op.JUMP;
                List<Operand> operands =
                        instruction.op() == Op.JUMP ? instruction.edges().get(0).arguments() : instruction.operands();
                for (int i = 0; i < operands.size(); i++) {
                    int relevant = isPassing ? operands.get(i).type().bytes() : relevantBytes(instruction, i);
                    boolean keepsRange =
                            machine.wordBytes() != 1 && (instruction.op() == Op.DIV || instruction.op() == Op.MOD);
                    if (!keepsRange) {
                        operands.set(i, source(instruction, operands.get(i), relevant, isPassing));
                    }
                }
            }
        }
        DeadCode.run(function);
    }

    /** A result that is only copied to a type of the same width may as well have that type. */
    private static void changeSignsAtSource(Block block, Uses uses) {
        for (int i = 1; i < block.instructions().size(); i++) {
            Instruction before = block.instructions().get(i - 1);
            Instruction copy = block.instructions().get(i);
            if (copy.op() == Op.COPY
                    && before.op().isArithmetic()
                    && copy.operand(0).equals(before.result())
                    && uses.count(before.result()) == 1
                    && before.result().type().bytes() == copy.result().type().bytes()) {
                before.result().setType(copy.result().type());
                before.result().setRange(copy.result().range());
            }
        }
    }

    private static int relevantBytes(Instruction instruction, int position) {
        return switch (instruction.op()) {
            case ADD, SUB, AND, OR, XOR, COPY -> instruction.result().type().bytes();
            case STORE ->
                position == 2 ? ((Access) instruction.attribute()).type().bytes() : 4;
            default -> 4;
        };
    }

    private static Operand source(Instruction user, Operand operand, int relevantBytes, boolean keepsWidth) {
        Operand best = operand;
        while (best instanceof Value copy
                && copy.definition() != null
                && copy.definition().op() == Op.COPY
                && copy.definition().operand(0) instanceof Value source) {
            Instruction origin = source.definition();
            boolean isSame = source.type() == copy.type()
                    || (relevantBytes <= copy.type().bytes()
                            && relevantBytes <= source.type().bytes());
            boolean wouldPartFromItsBranch =
                    user.op() == Op.BRANCH && origin != null && origin.op().isComparison();
            if (!isSame
                    || wouldPartFromItsBranch
                    || (keepsWidth && source.type().bytes() != copy.type().bytes())) {
                break;
            }
            best = source;
        }
        return best;
    }
}
