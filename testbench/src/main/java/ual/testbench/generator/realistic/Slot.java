package ual.testbench.generator.realistic;

/**
 * A variable, a field or an element, or a formula of those that a guard has made worth computing.
 *
 * @param isWritable if so, each write keeps it within its bounds; if not, it stays the same while it is in sight
 */
record Slot(String text, Bounds bounds, boolean isWritable) {
    static Slot steady(String text, Bounds bounds) {
        return new Slot(text, bounds, false);
    }

    static Slot writable(String text, Bounds bounds) {
        return new Slot(text, bounds, true);
    }

    Quantity read() {
        return Quantity.of(bounds, text);
    }
}
