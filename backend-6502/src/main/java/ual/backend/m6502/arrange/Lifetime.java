package ual.backend.m6502.arrange;

import java.util.Map;
import java.util.TreeMap;

/** The positions in a routine at which a cell holds something, as disjoint intervals without their ends. */
final class Lifetime {
    private final TreeMap<Integer, Integer> intervals = new TreeMap<>();

    void add(int start, int end) {
        intervals.merge(start, end, Math::max);
    }

    int size() {
        return intervals.size();
    }

    void addAll(Lifetime other) {
        intervals.putAll(other.intervals);
    }

    boolean overlaps(Lifetime other) {
        if (size() > other.size()) {
            return other.overlaps(this);
        }
        for (Map.Entry<Integer, Integer> mine : intervals.entrySet()) {
            Map.Entry<Integer, Integer> theirs = other.intervals.lowerEntry(mine.getValue());
            if (theirs != null && theirs.getValue() > mine.getKey()) {
                return true;
            }
        }
        return false;
    }
}
