package ual.ir.infer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import ual.ir.Constant;
import ual.ir.Op;
import ual.ir.Range;

/**
 * Guesses where a range that keeps growing will stop: at a value that it is tested against on its way round, or else at
 * the next bound of an integer type. Only the first can bound a counter that starts again when it equals its limit.
 */
final class Widening {
    private static final int[] CEILINGS = {0x7F, 0xFF, 0x7FFF, 0xFFFF, Integer.MAX_VALUE};
    private static final int[] FLOORS = {0, -0x80, -0x8000, Integer.MIN_VALUE};
    private static final int MOST_VISITS = 40;

    /** A cell on the way back, and what has been added since. */
    private record Trace(Cell cell, Range added) {}

    private final Range now;
    private long floor;
    private long ceiling;
    private boolean isSymmetric;

    private Widening(Range now) {
        this.now = now;
        int low = 0;
        while (FLOORS[low] > now.min()) {
            low++;
        }
        int high = 0;
        while (CEILINGS[high] < now.max()) {
            high++;
        }
        floor = FLOORS[low];
        ceiling = CEILINGS[high];
    }

    /** A range that holds {@code now}, to which the cell's is about to grow. */
    static Range of(Cell cell, Range now, boolean heedsTests) {
        Widening guess = new Widening(now);
        guess.findTests(cell, heedsTests);
        if (guess.isSymmetric) {
            return Range.between(guess.floor, guess.ceiling);
        }
        Range old = cell.fact.range();
        return Range.between(
                now.min() < old.min() ? guess.floor : old.min(), now.max() > old.max() ? guess.ceiling : old.max());
    }

    private void findTests(Cell start, boolean heedsTests) {
        List<Cell> seen = new ArrayList<>();
        Deque<Trace> work = new ArrayDeque<>(List.of(new Trace(start, Range.of(0))));
        for (Trace trace = work.poll(); trace != null && seen.size() < MOST_VISITS; trace = work.poll()) {
            Cell cell = trace.cell();
            if (seen.contains(cell) || cell.fact.range().isEmpty()) {
                continue;
            }
            seen.add(cell);
            if (cell.witness != null && heedsTests) {
                // A value that is its own witness has been tested for truth.
                consider(cell.copied.contains(cell.witness) ? Range.of(0) : cell.witness.fact.range(), trace.added());
            }
            Node sum = cell.sum;
            if (sum != null
                    && sum.instruction().op() == Op.SUB
                    && sum.instruction().operand(0).equals(Constant.ZERO)) {
                // What is negated settles only in a range that is the same on both sides.
                long most = Math.max(now.max(), -(long) now.min());
                if (heedsTests) {
                    ceiling = Math.min(ceiling, most);
                    floor = Math.max(floor, -most);
                } else if (most <= Short.MAX_VALUE) {
                    ceiling = most <= Byte.MAX_VALUE ? Byte.MAX_VALUE : Short.MAX_VALUE;
                    floor = -ceiling;
                    isSymmetric = true;
                }
                continue;
            }
            if (sum != null) {
                Op op = sum.instruction().op();
                work.add(new Trace(
                        sum.input(0),
                        RangeArithmetic.apply(
                                op, trace.added(), sum.input(1).fact.range())));
                continue;
            }
            for (Cell origin : cell.origins()) {
                if (work.size() > MOST_VISITS) {
                    break;
                }
                if (!origin.fact.range().isConstant()) {
                    work.add(new Trace(origin, trace.added()));
                }
            }
        }
    }

    private void consider(Range limit, Range added) {
        for (int gap = 0; gap <= 1 && !limit.isEmpty() && !added.isEmpty(); gap++) {
            long high = (long) limit.max() - gap + added.max();
            long low = (long) limit.min() + gap + added.min();
            ceiling = high >= now.max() ? Math.min(ceiling, high) : ceiling;
            floor = low <= now.min() ? Math.max(floor, low) : floor;
        }
    }
}
