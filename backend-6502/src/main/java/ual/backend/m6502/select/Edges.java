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

    /** A close estimate; it is asked for too often to try the moves out. */
    double cost(ByteBlock from, long end, ByteBlock to, long start) {
        int accesses = 0;
        int transfers = 0;
        BitSet needed = live.in(to);
        for (int register = Contents.A; register <= Contents.Y; register++) {
            int key = Contents.held(end, register);
            int wanted = Contents.held(start, register);
            if (wanted != Contents.NOTHING && wanted != key) {
                int holders = Contents.holders(end, wanted);
                boolean isDirect = register == Contents.A ? holders != 0 : (holders & 1) != 0;
                transfers += isDirect ? 1 : 0;
                accesses += isDirect ? 0 : (holders & Contents.dirty(end)) != 0 ? 2 : 1;
            }
            boolean isFirstDirty =
                    Integer.lowestOneBit(Contents.holders(end, key) & Contents.dirty(end)) == 1 << register;
            if (isFirstDirty
                    && (Contents.holders(start, key) & Contents.dirty(start)) == 0
                    && contents.isIn(needed, key)) {
                accesses++;
            }
        }
        if (accesses + transfers == 0) {
            return 0;
        }
        // Two registers cannot trade places without a third.
        accesses += transfers > 1 && Contents.held(start, Contents.A) != Contents.held(end, Contents.A) ? 1 : 0;
        boolean needsDetour = from.exits().size() > 1 && !isOnlyWayIn(to) && to.number() != from.number() + 1;
        Prices prices = Prices.of(goal, runs * frequency(from, to));
        return accesses * prices.access()
                + transfers * (2 * prices.cycle() + prices.size())
                + (needsDetour ? 2 * prices.cycle() + 3 * prices.size() : 0);
    }

    void write(ByteBlock from, long end, ByteBlock to, long start, List<Line> output) {
        long state = contents.restrict(end, live.in(to), allLiterals);
        Prices prices = Prices.of(goal, runs * frequency(from, to));
        double least = Double.POSITIVE_INFINITY;
        long best = 0;
        cpu.choices().start(0);
        do {
            cpu.start(state);
            patterns.changeTo(start);
            if (!cpu.hasFailed() && cpu.cost(prices) < least) {
                least = cpu.cost(prices);
                best = cpu.choices().combination();
            }
        } while (cpu.choices().advance());
        cpu.setOutput(output, Place.NOWHERE);
        cpu.choices().start(best);
        cpu.start(state);
        patterns.changeTo(start);
        cpu.stopOutput();
    }
}
