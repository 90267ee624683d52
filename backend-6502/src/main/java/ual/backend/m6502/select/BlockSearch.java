package ual.backend.m6502.select;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Step;

/**
 * A beam search through one block. After each step it keeps the most promising states of the registers. Searches from
 * different starts soon reach the same states, so they run as one, with a cost from each start in every node.
 */
final class BlockSearch {
    /** In accesses to memory: no register's contents can make up for being further behind. */
    private static final double HOPELESS = 3.2;

    private static final int MOST_FAST_TARGETS = 128;

    /** A state after some step. */
    static final class Node {
        final long state;
        final double outlook;
        final double[] costs;
        /** How the cheapest way from the first start got here. */
        @Nullable
        Node previous;

        long combination;
        double rank;

        Node(long state, int starts) {
            this.state = state;
            outlook = Contents.outlook(state);
            costs = new double[starts];
            Arrays.fill(costs, Double.POSITIVE_INFINITY);
        }
    }

    private final Registers cpu;
    private final Patterns patterns;
    private final List<Task> tasks;
    private final Prices prices;
    private final int width;
    private final boolean dispatches;
    private final boolean dispatchesFast;
    private final int stages;

    BlockSearch(ByteBlock block, List<Task> tasks, Registers cpu, Patterns patterns, Prices prices, int width) {
        this.cpu = cpu;
        this.patterns = patterns;
        this.tasks = tasks;
        this.prices = prices;
        this.width = width;
        dispatches = !tasks.isEmpty() && tasks.get(tasks.size() - 1).step.kind() == Step.Kind.DISPATCH;
        dispatchesFast = dispatches
                && !patterns.isInRom()
                && prices.cycle() > 4 * prices.size()
                && block.exits().size() <= MOST_FAST_TARGETS;
        stages = tasks.size() + (block.exits().size() > 1 && !dispatches ? 1 : 0);
    }

    Prices prices() {
        return prices;
    }

    boolean dispatches() {
        return dispatches;
    }

    boolean dispatchesFast() {
        return dispatchesFast;
    }

    /** The states that the block may end in, the most promising first. Each start has its best among them. */
    List<Node> explore(long[] starts) {
        List<Node> nodes = new ArrayList<>();
        for (int i = 0; i < starts.length; i++) {
            nodes.add(new Node(starts[i], starts.length));
            nodes.get(i).costs[i] = 0;
        }
        for (int stage = 0; stage < stages; stage++) {
            List<Node> next = new ArrayList<>();
            for (Node node : nodes) {
                expand(node, stage, next);
            }
            nodes = prune(next, starts.length);
        }
        return nodes;
    }

    /** Writes the code that leads to a node of a search from one start. */
    void replay(Node end, List<Line> output) {
        Node[] path = new Node[stages + 1];
        int position = stages;
        for (Node node = end; node != null; node = node.previous) {
            path[position--] = node;
        }
        for (int stage = 0; stage < stages; stage++) {
            cpu.setOutput(
                    output, tasks.get(Math.min(stage, tasks.size() - 1)).step.place());
            cpu.choices().start(path[stage + 1].combination);
            attempt(path[stage].state, stage);
        }
        cpu.stopOutput();
    }

    private long attempt(long state, int stage) {
        cpu.start(state);
        if (stage == tasks.size()) {
            patterns.storeSome();
            return cpu.state(false);
        }
        Task task = tasks.get(stage);
        patterns.perform(task, dispatchesFast);
        return cpu.state(task.flagsMatter || (dispatches && stage == stages - 1));
    }

    private void expand(Node from, int stage, List<Node> next) {
        cpu.choices().start(0);
        do {
            long state = attempt(from.state, stage);
            if (!cpu.hasFailed()) {
                Node to = find(next, state, from.costs.length);
                double cost = cpu.cost(prices);
                if (from.costs[0] + cost < to.costs[0]) {
                    to.previous = from;
                    to.combination = cpu.choices().combination();
                }
                for (int i = 0; i < to.costs.length; i++) {
                    to.costs[i] = Math.min(to.costs[i], from.costs[i] + cost);
                }
            }
        } while (cpu.choices().advance());
    }

    private static Node find(List<Node> nodes, long state, int starts) {
        for (int i = nodes.size() - 1; i >= 0; i--) {
            if (nodes.get(i).state == state) {
                return nodes.get(i);
            }
        }
        Node node = new Node(state, starts);
        nodes.add(node);
        return node;
    }

    private List<Node> prune(List<Node> nodes, int starts) {
        if (nodes.isEmpty()) {
            throw new IllegalStateException("no instructions do a step");
        }
        for (Node node : nodes) {
            node.rank = Double.POSITIVE_INFINITY;
        }
        double access = prices.access();
        for (int start = 0; start < starts; start++) {
            Node best = nodes.get(0);
            double least = Double.POSITIVE_INFINITY;
            for (Node node : nodes) {
                double score = node.costs[start] / access + node.outlook;
                if (score < least) {
                    least = score;
                    best = node;
                }
            }
            for (Node node : nodes) {
                node.rank = Math.min(node.rank, node.costs[start] / access + node.outlook - least);
            }
            best.rank = -1;
        }
        nodes.sort(Comparator.comparingDouble(node -> node.rank));
        int count = 1;
        while (count < nodes.size() && nodes.get(count).rank < (count < width ? HOPELESS : 0)) {
            count++;
        }
        return nodes.subList(0, count);
    }
}
