package ual.ir.infer;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import ual.ir.Op;
import ual.ir.Range;
import ual.ir.graph.Components;

/**
 * Bounds the counts and sums that pass through globals, objects and calls.
 *
 * <p>Take a cycle of cells in which values are only copied, or have something from outside the cycle added. A value in it
 * came in from outside and then went through some of the additions, through no run of one twice. So it is no further from
 * what came in than all the runs of all the additions together could take it.
 */
final class Totals {
    /** What fits in two bytes, and in one. */
    private static final List<Range> NARROW = List.of(new Range(-0x8000, 0xFFFF), new Range(-0x80, 0xFF));

    private final Solver solver;
    private final Executions executions;

    Totals(Solver solver, Executions executions) {
        this.solver = solver;
        this.executions = executions;
    }

    /** Looks at the cycles that feed those of the sums that are wide. */
    void bound(List<Cell> sums) {
        NARROW.forEach(narrow -> bound(sums, narrow));
    }

    private void bound(List<Cell> sums, Range narrow) {
        List<Cell> wide = new ArrayList<>();
        for (Cell sum : sums) {
            if (!narrow.contains(sum.fact.range())) {
                wide.add(sum);
            }
        }
        for (List<Cell> component : new Components<>(wide, cell -> wideOrigins(cell, narrow)).bottomUp()) {
            if (component.size() > 1) {
                boundCycle(component);
            }
        }
    }

    /** A cell that is narrow already counts as outside. */
    private static List<Cell> wideOrigins(Cell cell, Range narrow) {
        List<Cell> wide = new ArrayList<>(2);
        for (Cell origin : cell.origins()) {
            if (!narrow.contains(origin.fact.range())) {
                wide.add(origin);
            }
        }
        return wide;
    }

    private void boundCycle(List<Cell> cycle) {
        Set<Cell> members = new HashSet<>(cycle);
        Range entering = Range.NONE;
        double rise = 0;
        double fall = 0;
        boolean mayWrapUp = false;
        boolean mayWrapDown = false;
        for (Cell cell : cycle) {
            Node sum = cell.sum;
            if (sum == null) {
                for (Cell origin : cell.origins()) {
                    entering = members.contains(origin) ? entering : entering.union(origin.fact.range());
                }
                continue;
            }
            int inner = members.contains(sum.input(0)) ? 0 : 1;
            boolean subtracts = sum.instruction().op() == Op.SUB;
            if (members.contains(sum.input(1 - inner)) || (subtracts && inner == 1)) {
                return;
            }
            Range before = sum.input(inner).fact.range();
            Range other = sum.input(1 - inner).fact.range();
            long most = Math.max(subtracts ? -(long) other.min() : other.max(), 0);
            long least = Math.min(subtracts ? -(long) other.max() : other.min(), 0);
            double runs = executions.of(sum);
            rise += runs * most;
            fall += runs * least;
            mayWrapUp |= before.max() + most > Integer.MAX_VALUE;
            mayWrapDown |= before.min() + least < Integer.MIN_VALUE;
        }
        double highest = entering.max() + rise;
        double lowest = entering.min() + fall;
        if (!(mayWrapUp && highest > Integer.MAX_VALUE) && !(mayWrapDown && lowest < Integer.MIN_VALUE)) {
            Range bound = Range.between((long) lowest, (long) highest);
            cycle.forEach(cell -> solver.narrow(cell, bound));
        }
    }
}
