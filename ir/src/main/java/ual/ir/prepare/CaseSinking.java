package ual.ir.prepare;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;

/** Gives each case of a switch its own copy of the arithmetic before it that only some cases use, such as an opcode's fields. */
public final class CaseSinking {
    private static final int FEWEST_CASES = 4;
    private static final int MOST_COPIES = 12;

    private CaseSinking() {}

    public static void run(Function function, Ranges ranges) {
        if (function.blocks().stream().noneMatch(CaseSinking::isWideSwitch)) {
            return;
        }
        FlowGraph graph = new FlowGraph(function);
        for (Block block :
                graph.blocks().stream().filter(CaseSinking::isWideSwitch).toList()) {
            Map<Block, Block> cases = casesOf(block, graph);
            Map<Operand, Map<Instruction, Block>> users = usersOf(block, graph);
            for (int i = block.instructions().size() - 2; i >= 0; i--) {
                Instruction instruction = block.instructions().get(i);
                Op op = instruction.op();
                if (!op.isArithmetic() || op.isComparison() || op == Op.STEP || op == Op.CAN_STEP) {
                    continue;
                }
                Map<Instruction, Block> uses = users.getOrDefault(instruction.result(), Map.of());
                Set<Block> wanting =
                        uses.values().stream().map(cases::get).collect(Collectors.toCollection(LinkedHashSet::new));
                if (!wanting.contains(null)
                        && wanting.size() <= Math.min(MOST_COPIES, block.edges().size() * 3 / 4)) {
                    block.instructions().remove(i);
                    instruction
                            .operands()
                            .forEach(operand ->
                                    users.getOrDefault(operand, new HashMap<>()).remove(instruction));
                    for (Block start : wanting) {
                        Instruction copy = copy(instruction, start, ranges);
                        copy.operands()
                                .forEach(operand -> users.getOrDefault(operand, new HashMap<>())
                                        .put(copy, start));
                        uses.forEach((user, home) -> {
                            if (start.equals(cases.get(home))) {
                                ranges.note(user, copy.result(), ranges.at(user, instruction.result()));
                                user.replaceUses(
                                        operand -> operand.equals(instruction.result()) ? copy.result() : operand);
                            }
                        });
                    }
                }
            }
        }
    }

    private static boolean isWideSwitch(Block block) {
        return block.terminator().op() == Op.SWITCH && block.edges().size() >= FEWEST_CASES;
    }

    /** For each block that only one case leads to, the start of that case. */
    private static Map<Block, Block> casesOf(Block choice, FlowGraph graph) {
        Map<Block, Block> cases = new HashMap<>();
        for (Block block : graph.blocks()) {
            Block above = block.equals(choice) ? null : cases.get(graph.immediateDominator(block));
            if (above != null) {
                cases.put(block, above);
            } else if (!graph.incoming(block).isEmpty()
                    && graph.incoming(block).stream().allMatch(way -> way.from().equals(choice))
                    && !block.equals(choice)) {
                cases.put(block, block);
            }
        }
        return cases;
    }

    private static Map<Operand, Map<Instruction, Block>> usersOf(Block choice, FlowGraph graph) {
        Map<Operand, Map<Instruction, Block>> users = new HashMap<>();
        choice.instructions()
                .forEach(instruction ->
                        instruction.results().forEach(result -> users.put(result, new LinkedHashMap<>())));
        for (Block block : graph.blocks()) {
            for (Instruction user : block.instructions()) {
                user.forEachUse(operand -> {
                    if (users.containsKey(operand)) {
                        users.get(operand).put(user, block);
                    }
                });
            }
        }
        return users;
    }

    private static Instruction copy(Instruction original, Block start, Ranges ranges) {
        Instruction copy = new Instruction(original.op(), original.attribute(), original.operands(), original.place());
        copy.addResult(new Value(Type.I32, original.result().name()))
                .setRange(original.result().range());
        original.operands().forEach(operand -> ranges.note(copy, operand, ranges.at(original, operand)));
        start.instructions().add(0, copy);
        return copy;
    }
}
