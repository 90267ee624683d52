package ual.ir.specialise;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;

/**
 * Makes {@code t = {}  t.x = 1} into {@code t = {x = 1}}, so that the field is known never to be nil. A table is made just
 * before its first use that is not such a store.
 */
public final class TableConstruction {
    private TableConstruction() {}

    public static void run(Program program) {
        for (Function function : program.functions()) {
            function.blocks().forEach(TableConstruction::run);
        }
    }

    private static void run(Block block) {
        Map<Operand, Instruction> waiting = new LinkedHashMap<>();
        List<Instruction> code = block.instructions();
        for (Instruction instruction : block.takeInstructions()) {
            boolean isAbsorbed = instruction.op() == Op.SET
                    && instruction.operand(1) instanceof Constant.Text
                    && !instruction.operand(2).equals(instruction.operand(0));
            Instruction table = isAbsorbed ? waiting.get(instruction.operand(0)) : null;
            if (instruction.op().effect() == Op.Effect.ENDS_BLOCK) {
                code.addAll(waiting.values());
            } else if (!waiting.isEmpty()) {
                for (Operand used : table != null ? List.of(instruction.operand(2)) : instruction.operands()) {
                    Instruction needed = waiting.remove(used);
                    if (needed != null) {
                        code.add(needed);
                    }
                }
            }
            if (table != null) {
                absorb(table, instruction.operand(1), instruction.operand(2));
            } else if (instruction.op() == Op.NEW_TABLE) {
                waiting.put(instruction.result(), instruction);
            } else {
                code.add(instruction);
            }
        }
    }

    private static void absorb(Instruction table, Operand key, Operand value) {
        List<Operand> pairs = table.operands();
        for (int i = 0; i < pairs.size(); i += 2) {
            if (pairs.get(i).equals(key)) {
                pairs.set(i + 1, value);
                return;
            }
        }
        pairs.addAll(List.of(key, value));
    }
}
