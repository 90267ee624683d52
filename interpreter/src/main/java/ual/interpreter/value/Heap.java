package ual.interpreter.value;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Keeps a program's live data within a budget. Java collects the garbage; this only counts, so that a program that grows
 * for ever ends in {@code out of memory} soon, at the same point on every machine, and without starving its host.
 */
public final class Heap {
    public static final int OBJECT_BYTES = 64;
    public static final int VALUE_BYTES = 16;
    private static final long BUDGET = 128L << 20;

    private final Holder roots;
    private long untilSurvey = BUDGET;

    public Heap(Holder roots) {
        this.roots = roots;
    }

    /** Accounts for something that is about to be made. */
    public void charge(long bytes) {
        untilSurvey -= bytes;
        if (untilSurvey < 0) {
            long free = BUDGET - bytes - liveBytes();
            if (free < 0) {
                throw Fault.outOfMemory();
            }
            untilSurvey = Math.max(free, BUDGET / 4);
        }
    }

    public void chargeArray(long length) {
        charge(OBJECT_BYTES + length * VALUE_BYTES);
    }

    /** Accounts for a string that is already made, and so cannot be much larger than its parts. */
    public String keep(String string) {
        charge((long) OBJECT_BYTES + string.length());
        return string;
    }

    private long liveBytes() {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> work = new ArrayDeque<>();
        Consumer<Object> visitor = value -> {
            if (value != null && !(value instanceof Integer) && value != Nil.NIL && seen.add(value)) {
                work.push(value);
            }
        };
        long total = roots.survey(visitor);
        while (!work.isEmpty()) {
            Object value = work.pop();
            total += OBJECT_BYTES;
            if (value instanceof String string) {
                total += string.length();
            } else if (value instanceof Object[] array) {
                total += (long) array.length * VALUE_BYTES;
                for (Object element : array) {
                    visitor.accept(element);
                }
            } else {
                total += ((Holder) value).survey(visitor);
            }
        }
        return total;
    }
}
