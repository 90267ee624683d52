package ual.ir;

/** The integers from {@code min} to {@code max}, both included. */
public record Range(int min, int max) {
    public static final Range ALL = new Range(Integer.MIN_VALUE, Integer.MAX_VALUE);
    public static final Range NONE = new Range(Integer.MAX_VALUE, Integer.MIN_VALUE);
    public static final Range NATURAL = new Range(0, Integer.MAX_VALUE);
    public static final Range FLAG = new Range(0, 1);

    public static Range of(int value) {
        return new Range(value, value);
    }

    /** The 32-bit integers between the bounds. */
    public static Range between(long first, long last) {
        long low = Math.max(first, Integer.MIN_VALUE);
        long high = Math.min(last, Integer.MAX_VALUE);
        return low > high ? NONE : new Range((int) low, (int) high);
    }

    public boolean isEmpty() {
        return min > max;
    }

    public boolean isConstant() {
        return min == max;
    }

    public boolean contains(int value) {
        return min <= value && value <= max;
    }

    public boolean contains(Range other) {
        return other.isEmpty() || (min <= other.min && other.max <= max);
    }

    public Range union(Range other) {
        return contains(other) ? this : new Range(Math.min(min, other.min), Math.max(max, other.max));
    }

    public Range intersect(Range other) {
        return between(Math.max(min, other.min), Math.min(max, other.max));
    }

    /** This range less {@code value}, as far as a range can say so. */
    public Range without(int value) {
        return between(min == value ? min + 1L : min, max == value ? max - 1L : max);
    }
}
