package ual.ir.specialise;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.infer.Facts;

/**
 * Moves a store past the tests of its value, on to the ways where nothing overwrites it. After {@code n = n + 1  if n == 8
 * then n = 0 end} the variable has then never held 8, and inference finds its range. Nothing runs after a fault, so a store
 * may pass one.
 */
final class StoreSinking {
    private static final int MOST_TESTS = 3;
    private static final int MOST_COPIES = 2;

    /** What a run of instructions does first about a slot. */
    private enum Meeting {
        NOTHING,
        OVERWRITES,
        NEEDS
    }

    private record Move(Block home, Instruction store, List<Edge> ways) {}

    private final Function function;
    private final FlowGraph graph;
    private final Facts facts;
    private final Reach reach;

    /** For each block, the slots whose stores there an earlier move needs to stay where they are. */
    private final Map<Block, List<Slot>> countedOn = new HashMap<>();

    StoreSinking(Function function, FlowGraph graph, Facts facts, Reach reach) {
        this.function = function;
        this.graph = graph;
        this.facts = facts;
        this.reach = reach;
    }

    /** The stores that are given cannot fault. */
    void sink(Set<Instruction> stores) {
        List<Move> moves = new ArrayList<>();
        for (Block block : graph.blocks()) {
            List<Instruction> code = block.instructions();
            for (int i = 0; i < code.size(); i++) {
                Instruction store = code.get(i);
                Slot slot = stores.contains(store) ? Slot.of(store, facts) : null;
                List<Edge> ways = new ArrayList<>();
                if (slot != null
                        && Slot.written(store) instanceof Value value
                        && tests(block, value)
                        && meeting(code.subList(i + 1, code.size()), slot) == Meeting.NOTHING
                        && findWays(block, slot, MOST_TESTS, ways)
                        && ways.size() <= MOST_COPIES
                        && countedOn.getOrDefault(block, List.of()).stream().noneMatch(other -> other.mayBe(slot))) {
                    moves.add(new Move(block, store, ways));
                    countOn(slot, block, MOST_TESTS);
                }
            }
        }
        for (Move move : moves) {
            move.home().instructions().remove(move.store());
            move.ways().forEach(way -> storeOn(way, move.store()));
        }
    }

    private void countOn(Slot slot, Block block, int steps) {
        countedOn.computeIfAbsent(block, key -> new ArrayList<>()).add(slot);
        if (steps > 0) {
            block.edges().forEach(edge -> countOn(slot, edge.target(), steps - 1));
        }
    }

    private static boolean tests(Block block, Value value) {
        Instruction branch = block.terminator();
        if (branch.op() != Op.BRANCH) {
            return false;
        }
        Operand condition = branch.operand(0);
        Instruction test = condition instanceof Value flag ? flag.definition() : null;
        return condition.equals(value)
                || (test != null && test.op().isComparison() && test.operands().contains(value));
    }

    /** Adds the ways out of the block that need the store, and tells whether any other overwrites it. */
    private boolean findWays(Block block, Slot slot, int testsLeft, List<Edge> ways) {
        boolean isOverwritten = false;
        for (Edge edge : block.edges()) {
            Block next = edge.target();
            boolean goesOn = graph.number(next) > graph.number(block);
            Meeting meeting = goesOn ? meeting(next.instructions(), slot) : Meeting.NEEDS;
            List<Edge> further = new ArrayList<>();
            if (meeting == Meeting.OVERWRITES) {
                isOverwritten = true;
            } else if (meeting == Meeting.NOTHING
                    && testsLeft > 1
                    && next.terminator().op() == Op.BRANCH
                    && graph.incoming(next).size() == 1
                    && findWays(next, slot, testsLeft - 1, further)) {
                isOverwritten = true;
                ways.addAll(further);
            } else {
                ways.add(edge);
            }
        }
        return isOverwritten;
    }

    private Meeting meeting(List<Instruction> code, Slot slot) {
        for (Instruction instruction : code) {
            Slot other = Slot.of(instruction, facts);
            if (other == null ? reach.mayTouch(instruction, slot) : other.mayBe(slot)) {
                boolean overwrites = other != null && other.isSameAs(slot) && Slot.written(instruction) != null;
                return overwrites ? Meeting.OVERWRITES : Meeting.NEEDS;
            }
        }
        return Meeting.NOTHING;
    }

    private void storeOn(Edge way, Instruction store) {
        Builder builder = new Builder(function, function.addBlock());
        builder.setPlace(store.place());
        builder.emit(store.op(), store.attribute(), store.operands());
        builder.jump(way.target(), way.arguments());
        way.setTarget(builder.block());
        way.arguments().clear();
    }
}
