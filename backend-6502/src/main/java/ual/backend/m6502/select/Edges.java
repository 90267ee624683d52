package ual.backend.m6502.select;

import java.util.BitSet;
import java.util.List;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.LiveCells;
import ual.ir.Goal;
import ual.ir.Place;

/** Prices and writes the moves between the state in which one block ends and that in which the next starts. */
final class Edges {
    private final Registers cpu;
    private final Patterns patterns;
    private final Contents contents;
    private final LiveCells live;
    private final List<List<ByteBlock>> predecessors;
    private final Goal goal;
    private final double runs;
    private final BitSet allLiterals = new BitSet();
    private long bestCombination;

    Edges(
            Registers cpu,
            Patterns patterns,
            Contents contents,
            LiveCells live,
            List<List<ByteBlock>> predecessors,
            Goal goal,
            double runs) {
        this.cpu = cpu;
        this.patterns = patterns;
        this.contents = contents;
        this.live = live;
        this.predecessors = predecessors;
        this.goal = goal;
        this.runs = runs;
        allLiterals.set(0, 256);
    }

    static double frequency(ByteBlock from, ByteBlock to) {
        return Math.min(from.frequency(), to.frequency());
    }

    boolean isOnlyWayIn(ByteBlock target) {
        return predecessors.get(target.number()).size() == 1;
    }

    double cost(ByteBlock from, long end, ByteBlock to, long start) {
        long state = contents.restrict(end, live.in(to), allLiterals);
        bestCombination = 0;
        if (satisfies(state, start)) {
            return 0;
        }
        Prices prices = Prices.of(goal, runs * frequency(from, to));
        double least = Double.POSITIVE_INFINITY;
        cpu.choices().start(0);
        do {
            cpu.start(state);
            patterns.changeTo(start);
            if (!cpu.hasFailed() && cpu.cost(prices) < least) {
                least = cpu.cost(prices);
                bestCombination = cpu.choices().combination();
            }
        } while (cpu.choices().advance());
        boolean needsDetour = from.exits().size() > 1 && !isOnlyWayIn(to) && to.number() != from.number() + 1;
        return least + (needsDetour && least > 0 ? 2 * prices.cycle() + 3 * prices.size() : 0);
    }

    private static boolean satisfies(long state, long wanted) {
        for (int register = Contents.A; register <= Contents.Y; register++) {
            int key = Contents.held(wanted, register);
            if (key != Contents.NOTHING && key != Contents.held(state, register)) {
                return false;
            }
        }
        return (Contents.dirty(state) & ~Contents.dirty(wanted)) == 0;
    }

    void write(ByteBlock from, long end, ByteBlock to, long start, List<Line> output) {
        if (cost(from, end, to, start) > 0) {
            cpu.setOutput(output, Place.NOWHERE);
            cpu.choices().start(bestCombination);
            cpu.start(contents.restrict(end, live.in(to), allLiterals));
            patterns.changeTo(start);
            cpu.stopOutput();
        }
    }
}
