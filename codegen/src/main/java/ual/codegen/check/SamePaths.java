package ual.codegen.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Proves that two versions of a routine run the same steps whatever their branches decide. It knows nothing of a step but
 * that it may change what any condition gives.
 */
public final class SamePaths<S> {
    /** Before a step of a block, or after its last. */
    private record Point(int block, int step) {}

    /** The conditions are those found to hold since the last step. */
    private record Pair(Point before, Point after, List<Object> holding) {}

    private static final Point ENDLESS = new Point(-1, 0);

    private final Graph<S> before;
    private final Graph<S> after;
    private final String what;
    private final Set<Pair> seen = new HashSet<>();
    private final Deque<Pair> pending = new ArrayDeque<>();

    private SamePaths(Graph<S> before, Graph<S> after, String what) {
        this.before = before;
        this.after = after;
        this.what = what;
    }

    /**
     * Checks the pass and routine that {@code what} names.
     *
     * @throws IllegalStateException at the first difference
     */
    public static <S> void check(Graph<S> before, Graph<S> after, String what) {
        if (!before.equals(after)) {
            SamePaths<S> paths = new SamePaths<>(before, after, what);
            paths.pending.add(new Pair(new Point(0, 0), new Point(0, 0), List.of()));
            while (!paths.pending.isEmpty()) {
                paths.compare(paths.pending.pop());
            }
        }
    }

    private void compare(Pair pair) {
        List<Object> holding = pair.holding();
        Point old = advance(before, pair.before(), holding);
        Point now = advance(after, pair.after(), holding);
        Graph.Block<S> first = blockAt(before, old);
        Graph.Block<S> second = blockAt(after, now);
        int left = first.steps().size() - old.step();
        int right = second.steps().size() - now.step();
        Graph.Block<S> fork = left == 0 && first.successors().size() > 1
                ? first
                : right == 0 && second.successors().size() > 1 ? second : null;
        if (fork != null) {
            for (int side = 0; side < fork.successors().size(); side++) {
                List<Object> more = new ArrayList<>(holding);
                more.add(condition(fork, side));
                pending.push(new Pair(old, now, more));
            }
        } else if (old.equals(ENDLESS)) {
            require(now.equals(ENDLESS), first, second);
        } else if (left > 0) {
            int count = Math.min(left, right);
            List<S> steps = first.steps().subList(old.step(), old.step() + count);
            require(count > 0 && steps.equals(second.steps().subList(now.step(), now.step() + count)), first, second);
            Pair next = new Pair(
                    new Point(old.block(), old.step() + count), new Point(now.block(), now.step() + count), List.of());
            if (seen.add(next)) {
                pending.push(next);
            }
        }
    }

    private Graph.Block<S> blockAt(Graph<S> graph, Point point) {
        return point.equals(ENDLESS) ? new Graph.Block<>(List.of(), List.of(), List.of()) : graph.block(point.block());
    }

    /** Goes on to a step, a fork that is still open, or an end. */
    private Point advance(Graph<S> graph, Point from, List<Object> holding) {
        Point point = from;
        for (int hops = 0; hops <= graph.blocks().size(); hops++) {
            Graph.Block<S> block = blockAt(graph, point);
            int side = 0;
            int sides =
                    point.step() < block.steps().size() ? 0 : block.successors().size();
            while (sides > 1 && side < sides && !holding.contains(condition(block, side))) {
                side++;
            }
            if (side == sides) {
                return point;
            }
            point = new Point(block.successors().get(side), 0);
        }
        return ENDLESS;
    }

    private Object condition(Graph.Block<S> block, int side) {
        return block.conditions().isEmpty() ? side : block.conditions().get(side);
    }

    private void require(boolean isSame, Graph.Block<S> first, Graph.Block<S> second) {
        if (!isSame) {
            throw new IllegalStateException(what + " changes a path: " + first + " has become " + second);
        }
    }
}
