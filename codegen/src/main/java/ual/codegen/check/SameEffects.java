package ual.codegen.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Proves that two versions of a routine with the same blocks show the world the same: accesses to memory, arguments,
 * results and what decides each branch. It runs them side by side on {@link Terms}, to a fixed point. Where ways join, a
 * place that they disagree on gets a new term, which it shares with the places that equal it on every way. So it needs no
 * liveness: a register or a flag may differ between the versions for as long as nothing shows it.
 */
public final class SameEffects<S> {
    private final Graph<S> before;
    private final Graph<S> after;
    private final String what;
    private final int[] waysIn;

    /** By block, the places of both versions, and which of them have got a new term there. */
    private final long[][] starts;

    private final boolean[][] renamed;
    private final long[] places;

    private SameEffects(Graph<S> before, Graph<S> after, int placeCount, String what) {
        this.before = before;
        this.after = after;
        this.what = what;
        waysIn = new int[before.blocks().size()];
        waysIn[0] = 1;
        before.blocks().forEach(block -> block.successors().forEach(successor -> waysIn[successor]++));
        starts = new long[waysIn.length][];
        renamed = new boolean[waysIn.length][];
        places = new long[2 * placeCount];
    }

    /**
     * Checks the pass and routine that {@code what} names.
     *
     * @throws IllegalStateException at the first difference
     */
    public static <S> void check(Graph<S> before, Graph<S> after, Semantics<S> semantics, String what) {
        if (before.blocks().size() != after.blocks().size()) {
            throw new IllegalStateException(what + " changes the number of blocks");
        }
        new SameEffects<>(before, after, semantics.places(), what).run(semantics);
    }

    private void run(Semantics<S> semantics) {
        State old = new State(places, 0);
        State now = new State(places, semantics.places());
        semantics.enter(old);
        semantics.enter(now);
        BitSet pending = new BitSet();
        pending.set(0, arrive(0));
        for (int number = 0; number >= 0; number = next(pending, number)) {
            pending.clear(number);
            System.arraycopy(starts[number], 0, places, 0, places.length);
            try {
                require(run(before, number, semantics, old) == run(after, number, semantics, now), "other effects");
                List<Integer> successors = before.block(number).successors();
                List<Integer> others = after.block(number).successors();
                require(successors.size() == others.size(), "other successors");
                for (int i = 0; i < successors.size(); i++) {
                    int successor = successors.get(i);
                    require(pastJumps(successor) == pastJumps(others.get(i)), "other successors");
                    if (arrive(successor)) {
                        pending.set(successor);
                    }
                }
            } catch (IllegalStateException fault) {
                String blocks = before.block(number) + " has become " + after.block(number);
                throw new IllegalStateException(what + " leaves " + fault.getMessage() + ": " + blocks, fault);
            }
        }
    }

    private static int next(BitSet pending, int last) {
        int next = pending.nextSetBit(last + 1);
        return next >= 0 ? next : pending.nextSetBit(0);
    }

    private long run(Graph<S> graph, int number, Semantics<S> semantics, State state) {
        Graph.Block<S> block = graph.block(number);
        state.beginBlock(number);
        for (S step : block.steps()) {
            semantics.run(step, state);
        }
        if (!block.conditions().isEmpty()) {
            semantics.run(block.conditions().get(0), state);
        }
        return state.history();
    }

    private int pastJumps(int start) {
        int number = start;
        while (before.block(number).onlyJumps()
                && after.block(number).onlyJumps()
                && before.block(number).successors().get(0) == number + 1) {
            number++;
        }
        return number;
    }

    /** Brings the places to the start of a block, and says whether that has changed. */
    private boolean arrive(int block) {
        long[] start = starts[block];
        if (start == null) {
            starts[block] = places.clone();
            return true;
        } else if (Arrays.equals(start, places)) {
            return false;
        } else if (waysIn[block] == 1) {
            System.arraycopy(places, 0, start, 0, places.length);
            return true;
        }
        if (renamed[block] == null) {
            renamed[block] = new boolean[places.length];
        }
        return join(block, start, renamed[block]);
    }

    /** The places that hold the same pair of terms are named after the first of them. */
    private boolean join(int block, long[] start, boolean[] isRenamed) {
        int mask = 4 * Integer.highestOneBit(places.length) - 1;
        long[] pairs = new long[mask + 1];
        long[] names = new long[mask + 1];
        boolean hasChanged = false;
        for (int place = 0; place < places.length; place++) {
            if (isRenamed[place] || start[place] != places[place]) {
                long pair = Terms.of(0, start[place], places[place]);
                int slot = (int) pair & mask;
                while (pairs[slot] != 0 && pairs[slot] != pair) {
                    slot = (slot + 1) & mask;
                }
                if (pairs[slot] == 0) {
                    pairs[slot] = pair;
                    names[slot] = Terms.of(Integer.MIN_VALUE, block, place);
                }
                hasChanged |= start[place] != names[slot];
                start[place] = names[slot];
                isRenamed[place] = true;
            }
        }
        return hasChanged;
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new IllegalStateException(fault);
        }
    }
}
