package ual.ir.prepare;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** Moves arithmetic down to the one block that uses it, where that block may well not run, or lies outside a loop. */
public final class Sinking {
    private Sinking() {}

    public static void run(Function function) {
        FlowGraph graph = new FlowGraph(function);
        Loops loops = new Loops(graph);
        Map<Operand, Block> onlyUser = new HashMap<>();
        Set<Operand> scattered = new HashSet<>();
        Map<Block, Deque<Instruction>> arrivals = new HashMap<>();
        for (Block block : graph.blocks()) {
            // An edge's arguments, and so the uses along ways back, belong to the block that it leaves.
            block.terminator().forEachUse(operand -> note(operand, block, onlyUser, scattered));
        }
        for (int i = graph.blocks().size() - 1; i >= 0; i--) {
            Block block = graph.blocks().get(i);
            List<Instruction> code = block.takeInstructions();
            for (int j = code.size() - 1; j >= 0; j--) {
                Instruction instruction = code.get(j);
                Block user = isMovable(instruction) && !scattered.contains(instruction.result())
                        ? onlyUser.get(instruction.result())
                        : null;
                Block home = user != null && isRarer(user, block, instruction, graph, loops) ? user : block;
                arrivals.computeIfAbsent(home, key -> new ArrayDeque<>()).addFirst(instruction);
                instruction.operands().forEach(operand -> note(operand, home, onlyUser, scattered));
            }
        }
        graph.blocks().forEach(block -> block.instructions().addAll(Objects.requireNonNull(arrivals.get(block))));
    }

    private static void note(Operand operand, Block user, Map<Operand, Block> onlyUser, Set<Operand> scattered) {
        Block other = operand instanceof Value ? onlyUser.putIfAbsent(operand, user) : null;
        if (other != null && !other.equals(user)) {
            scattered.add(operand);
        }
    }

    private static boolean isMovable(Instruction instruction) {
        return instruction.op().isArithmetic() && instruction.op() != Op.STEP && instruction.op() != Op.CAN_STEP;
    }

    private static boolean isRarer(Block user, Block home, Instruction instruction, FlowGraph graph, Loops loops) {
        Loops.Loop inner = loops.around(user);
        if (user.equals(home) || (inner != null && !inner.blocks().contains(home))) {
            return false;
        }
        if (loops.depth(user) < loops.depth(home)) {
            return true;
        }
        // A cheap operation is not worth keeping its operands alive for longer.
        boolean isCostly = instruction.op() == Op.MUL || instruction.op() == Op.DIV || instruction.op() == Op.MOD;
        return graph.incoming(user).size() == 1 && isCostly;
    }
}
