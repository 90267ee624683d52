package ual.ir.infer;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** An instruction, a refinement or an edge, as the solver sees it. */
final class Step implements Comparable<Step> {
    private final long order;

    /** Reads and writes cells, and says whether control can get past. */
    BooleanSupplier rule = () -> true;

    @Nullable
    Step next;

    boolean isReached;
    boolean isPassed;
    boolean isQueued;

    /** The most sites that it has read from one cell. */
    int breadth;

    Step(long order) {
        this.order = order;
    }

    /** Whether control can get past. */
    boolean run() {
        return rule.getAsBoolean();
    }

    @Override
    public int compareTo(Step other) {
        return Long.compare(order, other.order);
    }
}
