package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.ir.Block;
import ual.ir.Instruction;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** Where a function's values are used, in reverse postorder. */
final class Uses {
    private final Map<Value, List<Instruction>> users = new HashMap<>();
    private final Map<Instruction, Block> homes = new HashMap<>();
    private final Map<Value, Block> valueHomes = new HashMap<>();
    private final Loops loops;

    Uses(FlowGraph graph, Loops loops) {
        this.loops = loops;
        for (Block block : graph.blocks()) {
            block.parameters().forEach(parameter -> valueHomes.put(parameter, block));
            for (Instruction instruction : block.instructions()) {
                homes.put(instruction, block);
                instruction.results().forEach(result -> valueHomes.put(result, block));
                instruction.forEachUse(operand -> {
                    if (operand instanceof Value value) {
                        users.computeIfAbsent(value, unused -> new ArrayList<>(2))
                                .add(instruction);
                    }
                });
            }
        }
    }

    List<Instruction> of(Value value) {
        return users.getOrDefault(value, List.of());
    }

    Block blockOf(Instruction instruction) {
        return Objects.requireNonNull(homes.get(instruction));
    }

    /** Whether the value is made anew for each time that the instruction runs. */
    boolean isInLoopOf(Value value, Instruction user) {
        Loops.Loop loop = loops.around(blockOf(user));
        return loop == null || loop.blocks().contains(valueHomes.get(value));
    }

    /** A guess at whether nothing needs the operand after this use. */
    boolean isLast(Operand operand, Instruction user) {
        return operand instanceof Value value
                && of(value).get(of(value).size() - 1).equals(user)
                && isInLoopOf(value, user);
    }
}
