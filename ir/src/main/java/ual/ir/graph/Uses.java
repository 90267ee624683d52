package ual.ir.graph;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Operand;
import ual.ir.Value;

/** How often a function uses each of its values. */
public final class Uses {
    private final Map<Value, Integer> counts = new HashMap<>();

    public Uses(Function function) {
        Consumer<Operand> counter = operand -> add(operand, 1);
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.instructions()) {
                instruction.forEachUse(counter);
            }
        }
    }

    public int count(Operand operand) {
        return operand instanceof Value value ? counts.getOrDefault(value, 0) : 0;
    }

    /** For a pass that makes or removes uses. */
    public void add(Operand operand, int more) {
        if (operand instanceof Value value) {
            counts.merge(value, more, Integer::sum);
        }
    }
}
