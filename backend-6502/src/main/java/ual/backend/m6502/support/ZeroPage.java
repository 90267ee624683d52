package ual.backend.m6502.support;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import ual.backend.m6502.split.Products;
import ual.codegen.link.MemoryMap.Region;

/** The zero page that one program may use. If it keeps to the board's free part, it need not save any. */
public final class ZeroPage {
    private final List<Integer> idle = new ArrayList<>();
    private final List<Integer> borrowed = new ArrayList<>();

    public ZeroPage(Computer computer, boolean hasDeepStack, boolean hasSquares, boolean hasAssembly) {
        Computer.ZeroPageUse use = computer.zeroPage();
        for (Region region : use.free()) {
            idle.addAll(run(region.start(), region.size()));
        }
        borrowed.addAll(run(use.borrowed().start(), use.borrowed().size()));
        borrowed.removeAll(idle);
        borrowed.removeAll(run(use.scratch(), 1));
        idle.removeAll(run(use.scratch(), 1));
        if (hasSquares) {
            idle.removeAll(run(computer.addresses().products(), 2 * Products.PLANES));
        }
        // Machine code by others, such as a tune, takes these for its own.
        if (hasDeepStack || hasAssembly) {
            idle.removeAll(run(use.temporaries(), 4));
        }
        if (hasDeepStack) {
            idle.removeAll(run(use.stack(), 2));
        }
    }

    private static List<Integer> run(int first, int count) {
        return IntStream.range(first, first + count).boxed().toList();
    }

    /** What the interrupt handlers may use, who choose first: their own scratch byte, then places for cells. */
    public List<Integer> addressesForHandlers() {
        List<Integer> all = addresses();
        return all.subList(0, all.size() / 3);
    }

    /** All that the program may use, those that cost nothing first. */
    public List<Integer> addresses() {
        List<Integer> all = new ArrayList<>(idle);
        all.addAll(borrowed);
        return all;
    }

    public BitSet idle() {
        return toSet(idle);
    }

    /** Those that the machine must get back. */
    public BitSet borrowed() {
        return toSet(borrowed);
    }

    private static BitSet toSet(List<Integer> addresses) {
        BitSet set = new BitSet();
        addresses.forEach(set::set);
        return set;
    }
}
