package ual.ir.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Objects;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;

/** A snapshot of a function's reachable blocks: their order, predecessors and dominators. */
public final class FlowGraph {
    /** An edge and the block that it leaves. */
    public record Incoming(Block from, Edge edge) {}

    private final List<Block> order = new ArrayList<>();
    private final Map<Block, Integer> numbers = new HashMap<>();
    private final List<List<Incoming>> incoming = new ArrayList<>();
    private final int[] dominators;
    private final int[] subtreeStart;
    private final int[] subtreeSize;

    public FlowGraph(Function function) {
        search(function.entry());
        for (int i = 0; i < order.size(); i++) {
            numbers.put(order.get(i), i);
            incoming.add(new ArrayList<>(2));
        }
        for (Block block : order) {
            for (Edge edge : block.edges()) {
                incoming(edge.target()).add(new Incoming(block, edge));
            }
        }
        dominators = new int[order.size()];
        subtreeStart = new int[order.size()];
        subtreeSize = new int[order.size()];
        findDominators();
        numberDominatorTree();
    }

    /** Reverse postorder: a block comes after its dominators, and a branch's first target before its second. */
    public List<Block> blocks() {
        return order;
    }

    public boolean isReachable(Block block) {
        return numbers.containsKey(block);
    }

    /** The position in {@link #blocks}. */
    public int number(Block block) {
        return Objects.requireNonNull(numbers.get(block));
    }

    public List<Incoming> incoming(Block block) {
        return incoming.get(number(block));
    }

    /** The entry is its own. */
    public Block immediateDominator(Block block) {
        return order.get(dominators[number(block)]);
    }

    /** A block dominates itself. */
    public boolean dominates(Block above, Block below) {
        int offset = subtreeStart[number(below)] - subtreeStart[number(above)];
        return offset >= 0 && offset < subtreeSize[number(above)];
    }

    /** The blocks in an order in which each is followed at once by all that it dominates. */
    public List<Block> dominatorPreorder() {
        Block[] preorder = new Block[order.size()];
        for (int i = 0; i < preorder.length; i++) {
            preorder[subtreeStart[i]] = order.get(i);
        }
        return Arrays.asList(preorder);
    }

    private void search(Block entry) {
        Deque<Block> path = new ArrayDeque<>();
        Deque<ListIterator<Edge>> edgesLeft = new ArrayDeque<>();
        Block next = entry;
        while (true) {
            if (numbers.putIfAbsent(next, 0) == null) {
                path.push(next);
                edgesLeft.push(next.edges().listIterator(next.edges().size()));
            }
            while (!path.isEmpty() && !edgesLeft.element().hasPrevious()) {
                edgesLeft.pop();
                order.add(path.pop());
            }
            if (path.isEmpty()) {
                break;
            }
            next = edgesLeft.element().previous().target();
        }
        Collections.reverse(order);
    }

    /** The iteration of Cooper, Harvey and Kennedy. */
    private void findDominators() {
        Arrays.fill(dominators, -1);
        dominators[0] = 0;
        boolean changed = true;
        while (changed) {
            changed = false;
            for (int i = 1; i < order.size(); i++) {
                int best = -1;
                List<Incoming> ways = incoming.get(i);
                // From the last, so that the many ways out of a chain of tests each take one step.
                for (int way = ways.size() - 1; way >= 0; way--) {
                    int from = number(ways.get(way).from());
                    if (dominators[from] >= 0) {
                        best = best < 0 ? from : commonDominator(best, from);
                    }
                }
                changed |= dominators[i] != best;
                dominators[i] = best;
            }
        }
    }

    private int commonDominator(int first, int second) {
        int a = first;
        int b = second;
        while (a != b) {
            if (a > b) {
                a = dominators[a];
            } else {
                b = dominators[b];
            }
        }
        return a;
    }

    private void numberDominatorTree() {
        Arrays.fill(subtreeSize, 1);
        for (int i = order.size() - 1; i > 0; i--) {
            subtreeSize[dominators[i]] += subtreeSize[i];
        }
        int[] taken = new int[order.size()];
        for (int i = 1; i < order.size(); i++) {
            int parent = dominators[i];
            subtreeStart[i] = subtreeStart[parent] + 1 + taken[parent];
            taken[parent] += subtreeSize[i];
        }
    }
}
