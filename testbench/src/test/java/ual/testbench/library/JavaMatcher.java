package ual.testbench.library;

import java.util.List;

/** Matches a pattern at one place of a string, by backtracking. */
final class JavaMatcher {
    static final int NO_MATCH = -1;

    private final JavaPattern pattern;
    private final String subject;
    private final int[] starts;
    private final int[] ends;

    JavaMatcher(JavaPattern pattern, String subject) {
        this.pattern = pattern;
        this.subject = subject;
        this.starts = new int[pattern.captures()];
        this.ends = new int[pattern.captures()];
    }

    /** Where a match that starts at {@code start} ends. */
    int matchAt(int start) {
        return match(0, start);
    }

    private int match(int firstItem, int start) {
        List<JavaPattern.Item> items = pattern.items();
        int at = start;
        for (int i = firstItem; i < items.size(); i++) {
            JavaPattern.Item item = items.get(i);
            if (item instanceof JavaPattern.Open open) {
                starts[open.capture()] = at;
                ends[open.capture()] = NO_MATCH;
            } else if (item instanceof JavaPattern.Close close) {
                ends[close.capture()] = at;
            } else if (item instanceof JavaPattern.Bytes bytes && bytes.repeat() != JavaPattern.Repeat.ONCE) {
                return repeat(bytes, i + 1, at);
            } else if (!accepts((JavaPattern.Bytes) item, at++)) {
                return NO_MATCH;
            }
        }
        return pattern.endsAtEnd() && at < subject.length() ? NO_MATCH : at;
    }

    private int repeat(JavaPattern.Bytes bytes, int nextItem, int start) {
        int count = 0;
        if (bytes.repeat() == JavaPattern.Repeat.FEWEST) {
            int end = match(nextItem, start);
            while (end == NO_MATCH && accepts(bytes, start + count)) {
                end = match(nextItem, start + ++count);
            }
            return end;
        }
        while (accepts(bytes, start + count) && (count == 0 || bytes.repeat() != JavaPattern.Repeat.OPTIONAL)) {
            count++;
        }
        int end = NO_MATCH;
        for (int least = bytes.repeat() == JavaPattern.Repeat.SOME ? 1 : 0;
                end == NO_MATCH && count >= least;
                count--) {
            end = match(nextItem, start + count);
        }
        return end;
    }

    private boolean accepts(JavaPattern.Bytes bytes, int at) {
        return at < subject.length() && bytes.set().get(subject.charAt(at));
    }

    /** The captures of the last match. An empty pair of brackets captures its position, from 1. */
    Object[] captures() {
        Object[] values = new Object[starts.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = ends[i] == NO_MATCH ? (Object) (starts[i] + 1) : subject.substring(starts[i], ends[i]);
        }
        return values;
    }
}
