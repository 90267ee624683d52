package ual.ir.infer;

import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.ir.Range;

/** A fact under construction. Either one step computes it, or it is the union of its sources. */
final class Cell {
    Fact fact = Fact.NONE;

    /** Whether a cycle may pass through here, so that a range which keeps growing must be widened. */
    final boolean widens;

    /** The IR says that only integers arrive, whatever the sources seem to hold. */
    boolean isInteger;

    /** What an earlier inference has shown of its integers. */
    Range limit = Range.ALL;

    int growths;
    int lastSweep;
    final List<Cell> sources = new ArrayList<>(0);
    final Collection<Cell> targets = new Distinct();

    /** The cells from which its step takes its integers unchanged, if it does. */
    final Collection<Cell> copied = new Distinct();

    /** The addition or subtraction that computes it. */
    @Nullable
    Node sum;

    /** What a test has compared it with. */
    @Nullable
    Cell witness;

    final List<Step> readers = new ArrayList<>(0);

    Cell(boolean widens) {
        this.widens = widens;
    }

    /** Where all its integers come from, by copying or adding; empty if they arise in another way. */
    Collection<Cell> origins() {
        return sum != null ? sum.inputs() : copied.isEmpty() ? sources : copied;
    }

    static Cell junction() {
        return new Cell(true);
    }

    static Cell holding(Fact fact) {
        Cell cell = new Cell(false);
        cell.fact = fact;
        return cell;
    }

    /** Cells without repeats, in the order of their adding. Nearly all have one or two, and a few have thousands. */
    private static final class Distinct extends AbstractCollection<Cell> {
        private static final int MOST_LISTED = 8;
        private Collection<Cell> cells = List.of();

        @Override
        public boolean add(Cell cell) {
            if (cells.contains(cell)) {
                return false;
            }
            cells = cells.isEmpty()
                    ? new ArrayList<>(2)
                    : cells.size() == MOST_LISTED ? new LinkedHashSet<>(cells) : cells;
            return cells.add(cell);
        }

        @Override
        public Iterator<Cell> iterator() {
            return cells.iterator();
        }

        @Override
        public int size() {
            return cells.size();
        }
    }
}
