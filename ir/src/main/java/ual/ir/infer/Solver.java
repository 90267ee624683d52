package ual.ir.infer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import ual.ir.Range;

/**
 * Finds facts that hold for every run.
 *
 * <p>All cells start empty and all steps unreached. In the rising phase a step runs when it is first reached, and again
 * whenever a cell that it has read grows. A range that keeps growing in a cycle jumps ahead, as {@link Widening}
 * guesses, so the phase ends soon. A few falling sweeps then compute each range afresh from its inputs, which takes back
 * most of what the jumps overshot. They leave kinds, sites and reachability alone, so those stay closed under every
 * flow, which the choice of representations relies on.
 */
final class Solver {
    private static final int PATIENCE = 3;
    private static final int MOST_SWEEPS = 4;
    private static final int MOST_GUESSES = 8;
    private static final int MANY_SITES = 16;

    private final PriorityQueue<Step> queue = new PriorityQueue<>();

    /** Steps that have run before and read a cell of many sites. They wait, so that they see many new ones at a time. */
    private final PriorityQueue<Step> deferred = new PriorityQueue<>();

    private final List<Step> reached = new ArrayList<>();
    private final Deque<Cell> grown = new ArrayDeque<>();
    private @Nullable Step running;
    private int sweep;
    private boolean mayFall;

    /** Between two series of falling sweeps, {@code narrowing} may add what no single rule can see. */
    void solve(Runnable narrowing) {
        for (Step step = next(); step != null; step = next()) {
            step.isQueued = false;
            running = step;
            if (step.run() && !step.isPassed) {
                step.isPassed = true;
                if (step.next != null) {
                    reach(step.next);
                }
            }
        }
        running = null;
        Collections.sort(reached);
        if (mayFall) {
            fall();
            narrowing.run();
            fall();
        }
    }

    private @Nullable Step next() {
        return queue.isEmpty() ? deferred.poll() : queue.poll();
    }

    private void fall() {
        for (int last = sweep + MOST_SWEEPS; mayFall && sweep < last; ) {
            sweep++;
            mayFall = false;
            reached.forEach(Step::run);
        }
    }

    boolean isRising() {
        return sweep == 0;
    }

    void reach(Step step) {
        if (!step.isReached && isRising()) {
            step.isReached = true;
            reached.add(step);
            enqueue(step, queue);
        }
    }

    private static void enqueue(Step step, PriorityQueue<Step> steps) {
        if (!step.isQueued) {
            step.isQueued = true;
            steps.add(step);
        }
    }

    /** The cell's fact; the running step will run again if it grows. */
    Fact read(Cell cell) {
        if (running != null) {
            running.breadth = Math.max(running.breadth, cell.fact.sites().size());
            if (cell.readers.isEmpty()
                    || !cell.readers.get(cell.readers.size() - 1).equals(running)) {
                cell.readers.add(running);
            }
        } else {
            refresh(cell);
        }
        return cell.fact;
    }

    /** Reads a cell whose integers the running step passes on unchanged to the target. */
    Fact copy(Cell source, Cell target) {
        if (isRising()) {
            target.copied.add(source);
        }
        return read(source);
    }

    /** In a falling sweep, takes the union of the cell's sources anew. */
    void refresh(Cell cell) {
        if (cell.lastSweep < sweep && !cell.sources.isEmpty()) {
            cell.lastSweep = sweep;
            Range union = Range.NONE;
            for (Cell source : cell.sources) {
                union = union.union(source.fact.range());
            }
            narrow(cell, union);
        }
    }

    /** Gives a cell what its one step has computed, and says whether that is anything. */
    boolean write(Cell cell, Fact fact) {
        if (isRising()) {
            raise(cell, fact, cell.widens);
            spread();
        } else {
            narrow(cell, fact.range());
        }
        return !cell.fact.isEmpty();
    }

    void narrow(Cell cell, Range bound) {
        Range narrowed = cell.fact.range().intersect(bound);
        if (!narrowed.isEmpty() && !narrowed.equals(cell.fact.range())) {
            cell.fact = cell.fact.withRange(narrowed);
            mayFall = true;
        }
    }

    /** From now on the target holds all that the source does. */
    void flow(Cell source, Cell target) {
        if (isRising()) {
            include(source, target);
        }
    }

    /** The same in either phase. Once ranges fall, it is only for a new cell that nothing has read. */
    void include(Cell source, Cell target) {
        if (source.targets.add(target)) {
            target.sources.add(source);
            raise(target, source.fact, false);
            spread();
        }
    }

    private void spread() {
        for (Cell cell = grown.poll(); cell != null; cell = grown.poll()) {
            for (Cell target : cell.targets) {
                raise(target, cell.fact, target.widens);
            }
        }
    }

    private void raise(Cell cell, Fact more, boolean mayWiden) {
        Fact old = cell.fact;
        Fact fact = withinLimit(cell, old.union(cell.isInteger && !more.isInteger() ? Fact.of(more.range()) : more));
        if (fact.sites().size() == old.sites().size()
                && fact.mayBeNil() == old.mayBeNil()
                && fact.range().equals(old.range())) {
            return;
        }
        if (mayWiden && !old.range().isEmpty() && !old.range().equals(fact.range()) && ++cell.growths > PATIENCE) {
            fact = withinLimit(
                    cell, fact.withRange(Widening.of(cell, fact.range(), cell.growths <= PATIENCE + MOST_GUESSES)));
            mayFall = true;
        }
        cell.fact = fact;
        for (Step reader : cell.readers) {
            enqueue(
                    reader,
                    reader.isPassed && Math.max(fact.sites().size(), reader.breadth) > MANY_SITES ? deferred : queue);
        }
        cell.readers.clear();
        grown.add(cell);
    }

    /** Integers that are all outside cannot really arrive; the nearest stands in, so that kinds still follow the flow. */
    private static Fact withinLimit(Cell cell, Fact fact) {
        Range range = fact.range();
        Range limit = cell.limit;
        if (limit.contains(range)) {
            return fact;
        }
        return fact.withRange(new Range(
                Math.min(Math.max(range.min(), limit.min()), limit.max()),
                Math.max(Math.min(range.max(), limit.max()), limit.min())));
    }

    /** Whether the falling sweeps have begun, and the cell has no range that they could narrow. */
    boolean isSettled(Cell cell) {
        return !isRising() && (cell.fact.range().isEmpty() || cell.fact.range().isConstant());
    }
}
