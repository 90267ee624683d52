package ual.backend.m6502.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * All that lies outside a routine, made up from a seed: what memory holds, and what devices and callees answer. Two runs
 * that do the same to it get the same answers, and leave the same {@link #digest}.
 */
final class World {
    /** In place of a favourite: all bytes are equally likely, which best tells one value from another. */
    static final int NO_FAVOURITE = -1;

    private static final List<Integer> EDGES = List.of(0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 1, 0x7F, 0x80);

    private final int favourite;
    private final Map<Long, Integer> written = new HashMap<>();
    /** Stands for memory as the last call left it. */
    private long epoch;
    /** Of the calls and volatile accesses, whose order matters. */
    private long events;
    /** Of what memory holds, in whatever order it was written. */
    private long contents;

    /** With a favourite, most bytes are that or at an edge, which sets off carries and makes comparisons equal. */
    World(long seed, int favourite) {
        this.favourite = favourite;
        epoch = seed;
        events = seed;
    }

    World copy() {
        World copy = new World(epoch, favourite);
        copy.written.putAll(written);
        copy.events = events;
        copy.contents = contents;
        return copy;
    }

    long digest() {
        return Terms.mix(events, contents);
    }

    /** One of the bytes that the last call, or the routine's own caller, has given. */
    int given(int number) {
        return arbitrary(Terms.mix(~epoch, number));
    }

    private int arbitrary(long hash) {
        int any = (int) (hash >>> 40) & 0xFF;
        int kind = (int) (hash >>> 20) & 15;
        if (favourite == NO_FAVOURITE || kind == 15) {
            return any;
        }
        return kind < EDGES.size() ? EDGES.get(kind) : kind == 14 ? any & 15 : favourite;
    }

    int read(long address, boolean isVolatile) {
        if (isVolatile) {
            observe(address);
            return arbitrary(events);
        }
        Integer value = written.get(address);
        return value == null ? arbitrary(Terms.mix(epoch, address)) : value;
    }

    void write(long address, boolean isVolatile, int value) {
        if (isVolatile) {
            observe(Terms.mix(address, value));
        } else {
            contents ^= Terms.mix(address, read(address, false)) ^ Terms.mix(address, value);
            written.put(address, value);
        }
    }

    /** For an argument or a result. */
    void observe(long value) {
        events = Terms.mix(events, value);
    }

    /** The callee may read and change all memory. */
    void call(long callee) {
        events = Terms.mix(digest(), callee);
        epoch = events;
        contents = 0;
        written.clear();
    }
}
