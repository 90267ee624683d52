package ual.backend.armthumb.select;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Liveness;

/** How a function's values are used: what may be folded into its user, and which register may be overwritten. */
final class Uses {
    private record Use(Instruction user, Operand value) {}

    private final Map<Operand, Integer> counts = new HashMap<>();
    private final Map<Instruction, Block> homes = new HashMap<>();
    private final Set<Use> lastUses = new HashSet<>();

    Uses(FlowGraph graph) {
        Liveness liveness = new Liveness(graph, value -> true);
        for (Block block : graph.blocks()) {
            Set<Value> live = liveness.liveOut(block);
            List<Instruction> instructions = block.instructions();
            for (int i = instructions.size() - 1; i >= 0; i--) {
                Instruction user = instructions.get(i);
                homes.put(user, block);
                user.forEachUse(operand -> {
                    if (operand instanceof Value value) {
                        counts.merge(value, 1, Integer::sum);
                        if (live.add(value)) {
                            lastUses.add(new Use(user, value));
                        }
                    }
                });
            }
        }
    }

    static Range rangeOf(Operand operand) {
        if (operand instanceof Value value) {
            return value.range().isEmpty() ? Range.ALL : value.range();
        }
        return operand instanceof Constant.Int number ? Range.of(number.value()) : Range.ALL;
    }

    boolean isLastUse(Instruction user, Operand operand) {
        return lastUses.contains(new Use(user, operand));
    }

    /** The operand's definition, if it stands in the user's block and nothing else needs it. */
    @Nullable
    Instruction foldable(Instruction user, Operand operand) {
        Instruction definition = operand instanceof Value value ? value.definition() : null;
        if (definition == null || counts.getOrDefault(operand, 0) != 1) {
            return null;
        }
        Block home = homes.get(definition);
        return home != null && home.equals(homes.get(user)) ? definition : null;
    }

    /** An operation of a value and a number. */
    record WithNumber(Operand value, int number) {}

    /** The operands of the {@link #foldable} definition, if it is this operation with a number on the right. */
    @Nullable
    WithNumber match(Instruction user, Operand operand, Op op) {
        Instruction definition = foldable(user, operand);
        if (definition != null && definition.op() == op && definition.operand(1) instanceof Constant.Int number) {
            return new WithNumber(definition.operand(0), number.value());
        }
        return null;
    }
}
