package ual.interpreter.library;

import java.util.HashMap;
import java.util.Map;
import ual.frontend.tree.Expr;
import ual.interpreter.value.Heap;

/** A 32-bit address space with no devices in it: every byte is RAM, and starts as zero. */
public final class Memory {
    private static final int PAGE_BITS = 10;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;

    /** Far from the small addresses that programs for 8-bit machines poke. */
    private static final int FIRST_BUFFER = 0x2000_0000;

    private static final int FIRST_OF_RUNTIME = 0x7B3C_0000;

    private final Map<Integer, byte[]> pages = new HashMap<>();
    private final Map<Expr.Buffer, Integer> buffers = new HashMap<>();
    private final Heap heap;
    private int nextBuffer = FIRST_BUFFER;
    private int nextOfRuntime = FIRST_OF_RUNTIME;

    public Memory(Heap heap) {
        this.heap = heap;
    }

    public int addressOf(Expr.Buffer buffer) {
        return buffers.computeIfAbsent(buffer, first -> {
            heap.charge(first.size());
            int address = first.address();
            if (address < 0) {
                address = (nextBuffer + first.alignment() - 1) & -first.alignment();
                nextBuffer = address + first.size() + 1;
            }
            for (int i = 0; i < first.contents().length(); i++) {
                store(address + i, 1, first.contents().charAt(i));
            }
            return address;
        });
    }

    public int load(int address, int width) {
        int value = 0;
        for (int i = 0; i < width; i++) {
            byte[] page = pages.get((address + i) >>> PAGE_BITS);
            value |= page == null ? 0 : (page[(address + i) & (PAGE_SIZE - 1)] & 0xFF) << (8 * i);
        }
        return value;
    }

    public void store(int address, int width, int value) {
        for (int i = 0; i < width; i++) {
            byte[] page = pages.get((address + i) >>> PAGE_BITS);
            if (page == null) {
                heap.charge(PAGE_SIZE);
                page = new byte[PAGE_SIZE];
                pages.put((address + i) >>> PAGE_BITS, page);
            }
            page[(address + i) & (PAGE_SIZE - 1)] = (byte) (value >> (8 * i));
        }
    }

    /** The runtime's blocks lie apart, so that they neither move a program's buffers nor suffer when it overruns one. */
    int reserveForRuntime(int size) {
        int address = nextOfRuntime;
        nextOfRuntime += (size + Integer.BYTES) & -Integer.BYTES;
        return address;
    }

    public long bytesInUse() {
        return (long) pages.size() * PAGE_SIZE;
    }
}
