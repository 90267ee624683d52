package ual.backend.m6502.support;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import ual.backend.m6502.split.Products;

/**
 * The C64's zero page. From $90 on it is the KERNAL's, but for four free bytes. Below that it is BASIC's, of which part
 * holds nothing between two statements. A program that uses only those parts need not save any.
 */
public final class ZeroPage {
    /** Holds a byte while a cycle of moves is turned. */
    public static final int SCRATCH = 0x02;

    static final int BASIC_START = 0x02;
    static final int BASIC_END = 0x90;
    /** Four bytes for the start-up and the call stack in RAM. */
    static final int TEMPORARIES = 0xFB;

    static final int STACK_POINTER = 0x22;

    /** First and last addresses: pointers and products, the floating accumulators, and the evaluator's temporaries. */
    private static final int[] IDLE = {0x57, 0x67, 0x69, 0x72, 0x45, 0x53, 0x22, 0x2A, 0xFB, 0xFE};

    private final List<Integer> idle = new ArrayList<>();
    private final List<Integer> borrowed = new ArrayList<>();

    public ZeroPage(boolean hasDeepStack, boolean hasSquares) {
        for (int i = 0; i < IDLE.length; i += 2) {
            for (int address = IDLE[i]; address <= IDLE[i + 1]; address++) {
                idle.add(address);
            }
        }
        for (int address = SCRATCH + 1; address < BASIC_END; address++) {
            borrowed.add(address);
        }
        borrowed.removeAll(idle);
        if (hasSquares) {
            idle.removeIf(address -> address >= Products.POINTERS && address < Products.POINTERS + 2 * Products.PLANES);
        }
        if (hasDeepStack) {
            idle.removeIf(
                    address -> address >= TEMPORARIES || address == STACK_POINTER || address == STACK_POINTER + 1);
        }
    }

    /** What the interrupt handlers may use, who choose first: their own {@link #SCRATCH}, then places for cells. */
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

    /** Those that BASIC must get back. */
    public BitSet borrowed() {
        return toSet(borrowed);
    }

    private static BitSet toSet(List<Integer> addresses) {
        BitSet set = new BitSet();
        addresses.forEach(set::set);
        return set;
    }
}
