package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import ual.ir.Goal;

/**
 * Orders a function's blocks so that the edges that would cost most fall through.
 *
 * <p>A jump costs three cycles and a taken branch two more than one that is not, so edges are weighed by that and by
 * their frequency, and chains of blocks are joined along the heaviest first. The branch that closes a loop has to be
 * taken anyway, and joins nothing. Chains keep the order of their first blocks, with those that only fault last.
 */
final class BlockOrder {
    private static final double COLD = 1.0 / 512;
    private static final int LONGEST_COPY = 5;

    /** In instructions. The blocks that a chain passes by come after it, and should stay within a branch's reach. */
    private static final int LONGEST_CHAIN = 64;

    private record Edge(BasicBlock from, BasicBlock to, double weight) {}

    private final Map<BasicBlock, Integer> positions = new HashMap<>();
    private final Map<BasicBlock, BasicBlock> next = new HashMap<>();
    private final Map<BasicBlock, BasicBlock> previous = new HashMap<>();
    /** For the first and the last block of each chain, its other end. */
    private final Map<BasicBlock, BasicBlock> otherEnd = new HashMap<>();

    private final Map<BasicBlock, Integer> lengths = new HashMap<>();

    private BlockOrder() {}

    static void arrange(Code code, Goal goal) {
        BlockOrder order = new BlockOrder();
        code.reversePostorder().forEach(block -> order.positions.put(block, order.positions.size()));
        for (Edge edge : order.edges(code, goal)) {
            if (!edge.to().equals(code.entry())) {
                order.join(edge.from(), edge.to());
            }
        }
        List<BasicBlock> heads = new ArrayList<>(code.blocks());
        heads.removeIf(order.previous::containsKey);
        Map<BasicBlock, Integer> given = new HashMap<>();
        code.blocks().forEach(block -> given.put(block, given.size()));
        Map<BasicBlock, Integer> earliest = new HashMap<>();
        for (BasicBlock head : heads) {
            for (BasicBlock block = head; block != null; block = order.next.get(block)) {
                earliest.merge(head, given.get(block), Math::min);
            }
        }
        heads.sort(Comparator.comparing(earliest::get));
        heads.subList(1, heads.size()).sort(Comparator.comparing(BlockOrder::isFault));
        code.blocks().clear();
        for (BasicBlock head : heads) {
            for (BasicBlock block = head; block != null; block = order.next.get(block)) {
                code.blocks().add(block);
            }
        }
    }

    static boolean isFault(BasicBlock block) {
        return block.exit() instanceof Exit.Leave;
    }

    private int position(BasicBlock block) {
        return Objects.requireNonNull(positions.get(block));
    }

    private List<Edge> edges(Code code, Goal goal) {
        List<Edge> edges = new ArrayList<>();
        NavigableSet<Integer> tables = new TreeSet<>();
        code.blocks().stream()
                .filter(block -> block.exit() instanceof Exit.Table)
                .forEach(block -> tables.add(position(block)));
        for (BasicBlock block : code.blocks()) {
            if (block.exit() instanceof Exit.Jump) {
                edges.add(new Edge(block, block.successors().get(0), 3 * block.frequency()));
            } else if (block.exit() instanceof Exit.Fork) {
                for (BasicBlock successor : block.successors()) {
                    boolean goesBack = position(successor) <= position(block);
                    double weight = goal == Goal.SPEED ? 2 * share(block, successor) : share(block, successor) / 2;
                    edges.add(new Edge(block, successor, goesBack ? 0 : weight));
                }
            }
        }
        // A jump table is shortest and quickest with all its cases after it.
        edges.removeIf(edge -> {
            Integer table = tables.ceiling(position(edge.to()));
            return table != null && table < position(edge.from());
        });
        edges.sort(Comparator.comparingDouble(edge -> -edge.weight()));
        return edges;
    }

    /** How often the fork goes to this successor. A successor with other ways in is taken to get what the other leaves. */
    private static double share(BasicBlock fork, BasicBlock successor) {
        BasicBlock other = fork.successors().get(fork.successors().get(0).equals(successor) ? 1 : 0);
        double own = Math.min(successor.frequency(), fork.frequency());
        double others = Math.min(other.frequency(), fork.frequency());
        if (own == others) {
            return fork.frequency() / 2;
        }
        return own < others ? own : Math.max(fork.frequency() - others, COLD * fork.frequency());
    }

    private int lengthOf(BasicBlock head) {
        return lengths.getOrDefault(head, head.lines().size() + 1);
    }

    private void join(BasicBlock from, BasicBlock to) {
        BasicBlock head = otherEnd.getOrDefault(from, from);
        BasicBlock tail = otherEnd.getOrDefault(to, to);
        if (!next.containsKey(from)
                && !previous.containsKey(to)
                && !head.equals(to)
                && lengthOf(head) + lengthOf(to) <= LONGEST_CHAIN) {
            lengths.put(head, lengthOf(head) + lengthOf(to));
            next.put(from, to);
            previous.put(to, from);
            otherEnd.put(head, tail);
            otherEnd.put(tail, head);
        }
    }

    /** Where a jump is left, and its target is short and ends in a branch or a return, a copy is faster. */
    static void copyShortTargets(Code code) {
        List<BasicBlock> blocks = code.blocks();
        for (int i = 0; i < blocks.size(); i++) {
            BasicBlock block = blocks.get(i);
            if (block.exit() instanceof Exit.Jump && block.frequency() > COLD) {
                BasicBlock target = block.successors().get(0);
                boolean fallsThrough =
                        i + 1 < blocks.size() && blocks.get(i + 1).equals(target);
                boolean mayCopy = !(target.exit() instanceof Exit.Table) && !target.equals(block);
                if (!fallsThrough && mayCopy && target.lines().size() <= LONGEST_COPY) {
                    block.continueWith(target);
                }
            }
        }
        code.removeUnreachable();
    }
}
