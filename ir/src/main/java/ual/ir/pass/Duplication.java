package ual.ir.pass;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Copier;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.Variable;
import ual.ir.graph.SsaConstruction;

/**
 * Copies parts of a function. Values that a part defines for the outside become variables first, so that any number of
 * copies can be wired in freely, and SSA form is built again at the end.
 */
public final class Duplication {
    private Duplication() {}

    /** Makes the parts, which share no block, ready to be copied. {@link SsaConstruction} must follow. */
    public static void isolate(Function function, List<? extends Collection<Block>> parts) {
        Map<Block, Integer> partOfBlock = new HashMap<>();
        Map<Value, Integer> partOfValue = new HashMap<>();
        for (int i = 0; i < parts.size(); i++) {
            Integer part = i;
            for (Block block : parts.get(i)) {
                partOfBlock.put(block, part);
                block.parameters().forEach(parameter -> partOfValue.put(parameter, part));
                for (Instruction instruction : block.instructions()) {
                    instruction.results().forEach(result -> partOfValue.put(result, part));
                }
            }
        }
        Map<Value, Variable> variables = new HashMap<>();
        for (Block block : function.blocks()) {
            Integer here = partOfBlock.get(block);
            Builder builder = new Builder(function, block);
            UnaryOperator<Operand> reading = operand -> {
                if (operand instanceof Value value
                        && partOfValue.containsKey(value)
                        && !partOfValue.get(value).equals(here)) {
                    return builder.read(variables.computeIfAbsent(value, v -> new Variable(v.name(), v.type())));
                }
                return operand;
            };
            for (Instruction instruction : block.takeInstructions()) {
                instruction.replaceUses(reading);
                builder.append(instruction);
            }
        }
        for (Collection<Block> part : parts) {
            for (Block block : part) {
                Builder builder = new Builder(function, block);
                List<Instruction> code = block.takeInstructions();
                assign(block.parameters(), variables, builder);
                for (Instruction instruction : code) {
                    assign(builder.append(instruction).results(), variables, builder);
                }
            }
        }
    }

    /** Gives an edge a copy of its isolated target. */
    public static Block copyTarget(Function function, Edge edge) {
        Block original = edge.target();
        Block copy = new Copier().copy(List.of(original)).get(0);
        for (Edge exit : copy.edges()) {
            if (exit.target().equals(copy)) {
                exit.setTarget(original);
            }
        }
        function.blocks().add(copy);
        edge.setTarget(copy);
        return copy;
    }

    private static void assign(List<Value> values, Map<Value, Variable> variables, Builder builder) {
        for (Value value : values) {
            Variable variable = variables.get(value);
            if (variable != null) {
                builder.assign(variable, value);
            }
        }
    }
}
