package ual.backend.m6502.select;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;

/**
 * What the three registers hold, packed in a long so that states compare and hash at once.
 *
 * <p>Each register has the key of a cell or a literal, or {@link #NOTHING}, and a bit that says that the cell is dirty:
 * its byte of memory has not been written yet. Three more bits say what the zero and sign flags were set by.
 */
final class Contents {
    static final int A = 0;
    static final int X = 1;
    static final int Y = 2;
    static final int NOTHING = 0;
    static final long EMPTY = 0;

    private static final int FIRST_CELL = 257;
    private static final int KEY_BITS = 19;
    private static final int DIRTY_SHIFT = 3 * KEY_BITS;
    private static final int FLAGS_SHIFT = DIRTY_SHIFT + 3;

    private final int[] keys;
    private final List<Source> sources = new ArrayList<>();

    Contents(Routine routine) {
        keys = new int[routine.cells().size()];
    }

    int key(Source source) {
        if (source instanceof Cell cell) {
            if (keys[cell.number()] == NOTHING) {
                keys[cell.number()] = FIRST_CELL + sources.size();
                sources.add(cell);
            }
            return keys[cell.number()];
        }
        return source instanceof Source.Literal literal ? 1 + literal.value() : NOTHING;
    }

    Source source(int key) {
        return isCell(key) ? sources.get(key - FIRST_CELL) : Source.of(key - 1);
    }

    static boolean isCell(int key) {
        return key >= FIRST_CELL;
    }

    static long pack(int[] held, int dirty, int flags) {
        return held[A]
                | ((long) held[X] << KEY_BITS)
                | ((long) held[Y] << (2 * KEY_BITS))
                | ((long) dirty << DIRTY_SHIFT)
                | ((long) flags << FLAGS_SHIFT);
    }

    List<SelectedRoutine.Held> unpack(long state) {
        List<SelectedRoutine.Held> held = new ArrayList<>(0);
        for (int register = A; register <= Y; register++) {
            int key = held(state, register);
            if (key != NOTHING) {
                held.add(new SelectedRoutine.Held(1 << register, source(key), (dirty(state) & (1 << register)) != 0));
            }
        }
        return held;
    }

    static int held(long state, int register) {
        return (int) (state >> (register * KEY_BITS)) & ((1 << KEY_BITS) - 1);
    }

    /** The set of registers that hold it. */
    static int holders(long state, int key) {
        return (held(state, A) == key ? 1 : 0) | (held(state, X) == key ? 2 : 0) | (held(state, Y) == key ? 4 : 0);
    }

    /** Whether the key is that of one of these cells, which are given by number. */
    boolean isIn(BitSet cells, int key) {
        return isCell(key) && cells.get(((Cell) source(key)).number());
    }

    /** A bit for each register. */
    static int dirty(long state) {
        return (int) (state >> DIRTY_SHIFT) & 7;
    }

    static int flags(long state) {
        return (int) (state >> FLAGS_SHIFT);
    }

    static long cleaned(long state) {
        return state & ((1L << DIRTY_SHIFT) - 1);
    }

    static long without(long state, int register) {
        return state & ~((((1L << KEY_BITS) - 1) << (register * KEY_BITS)) | (1L << (DIRTY_SHIFT + register)));
    }

    /** Forgets the flags, the cells that are not live, and the literals that are not wanted; both sets are by number. */
    long restrict(long state, BitSet live, BitSet literals) {
        long kept = state & ((1L << FLAGS_SHIFT) - 1);
        for (int register = A; register <= Y; register++) {
            int key = held(state, register);
            if (key != NOTHING && !(isCell(key) ? isIn(live, key) : literals.get(key - 1))) {
                kept = without(kept, register);
            }
        }
        return kept;
    }

    /** A guess at what a state will cost or save later, in accesses to memory. */
    static double outlook(long state) {
        double outlook = 0;
        for (int register = A; register <= Y; register++) {
            int key = held(state, register);
            outlook -= key == NOTHING ? 0 : isCell(key) ? 0.6 : 0.2;
        }
        return outlook + 0.5 * Integer.bitCount(dirty(state));
    }
}
