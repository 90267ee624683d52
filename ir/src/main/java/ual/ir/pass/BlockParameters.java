package ual.ir.pass;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Substitution;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;

/**
 * Removes the block parameters that always hold one operand, or the same as another parameter.
 *
 * <p>A parameter is first taken to be what its first edge passes, and gives that up when another edge disagrees. Starting
 * from this hope finds the values that merely go round nested loops.
 */
public final class BlockParameters {
    private BlockParameters() {}

    static boolean removeRedundant(Function function, FlowGraph graph) {
        Map<Operand, Operand> held = whatTheyHold(graph);
        Substitution substitution = new Substitution();
        for (Block block : graph.blocks()) {
            if (block.parameters().isEmpty() || block.equals(function.entry())) {
                continue;
            }
            Map<List<Operand>, Value> byArguments = new HashMap<>();
            BitSet gone = new BitSet();
            for (int i = 0; i < block.parameters().size(); i++) {
                Value parameter = block.parameters().get(i);
                Operand same = held.getOrDefault(parameter, parameter);
                if (same.equals(parameter) && block.parameters().size() > 1) {
                    same = byArguments.computeIfAbsent(arguments(graph, block, i, held), key -> parameter);
                }
                if (!same.equals(parameter)) {
                    gone.set(i);
                    substitution.replace(parameter, keepingType(parameter, same, block));
                }
            }
            if (!gone.isEmpty()) {
                removeAt(block.parameters(), gone);
                graph.incoming(block).forEach(way -> removeAt(way.edge().arguments(), gone));
            }
        }
        substitution.applyTo(function);
        return !substitution.isEmpty();
    }

    /** Removes the items at some positions. */
    public static void removeAt(List<?> items, BitSet positions) {
        for (int i = positions.length() - 1; i >= 0; i = positions.previousSetBit(i - 1)) {
            items.remove(i);
        }
    }

    private static Map<Operand, Operand> whatTheyHold(FlowGraph graph) {
        Map<Operand, Operand> held = new HashMap<>();
        Set<Operand> unvisited = new HashSet<>();
        List<Block> blocks = graph.blocks().subList(1, graph.blocks().size());
        blocks.forEach(block -> unvisited.addAll(block.parameters()));
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Block block : blocks) {
                for (int i = 0; i < block.parameters().size(); i++) {
                    Value parameter = block.parameters().get(i);
                    if (parameter.equals(held.get(parameter))) {
                        continue;
                    }
                    Operand only = null;
                    for (FlowGraph.Incoming way : graph.incoming(block)) {
                        Operand argument = way.edge().arguments().get(i);
                        if (!argument.equals(parameter) && !unvisited.contains(argument)) {
                            Operand value = held.getOrDefault(argument, argument);
                            only = only == null || only.equals(value) ? value : parameter;
                        }
                    }
                    unvisited.remove(parameter);
                    Operand now = only == null ? parameter : only;
                    changed |= !now.equals(held.put(parameter, now));
                }
            }
        }
        return held;
    }

    /** What the edges pass to a parameter, with a mark that is no operand's for the parameter itself. */
    private static List<Operand> arguments(FlowGraph graph, Block block, int position, Map<Operand, Operand> held) {
        List<Operand> arguments = new ArrayList<>();
        for (FlowGraph.Incoming way : graph.incoming(block)) {
            Operand argument = way.edge().arguments().get(position);
            arguments.add(
                    argument.equals(block.parameters().get(position)) ? null : held.getOrDefault(argument, argument));
        }
        return arguments;
    }

    /** A parameter that is known to be an integer leaves a copy that says so. */
    private static Operand keepingType(Value parameter, Operand same, Block block) {
        if (parameter.type() == Type.ANY || same.type() != Type.ANY) {
            return same;
        }
        Instruction copy = new Instruction(
                Op.COPY,
                Attribute.NONE,
                List.of(same),
                block.instructions().get(0).place());
        block.instructions().add(0, copy);
        return copy.addResult(new Value(parameter.type(), parameter.name()));
    }
}
