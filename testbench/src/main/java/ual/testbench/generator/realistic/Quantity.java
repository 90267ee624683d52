package ual.testbench.generator.realistic;

import ual.testbench.generator.Fragment;

/** An integer expression. Evaluating it changes no {@link Slot}. */
record Quantity(Fragment code, Bounds bounds) {
    static Quantity of(Bounds bounds, String template, Object... parts) {
        return new Quantity(Fragment.integer(template, fragments(parts)), bounds);
    }

    static Quantity constant(long value) {
        return of(Bounds.of(value, value), literal(value));
    }

    static String literal(long value) {
        return value == Integer.MIN_VALUE ? "0x80000000" : value < 0 ? "(" + value + ")" : Long.toString(value);
    }

    /** The parts of a template, as {@link Fragment} takes them. */
    static Object[] fragments(Object... parts) {
        Object[] result = parts.clone();
        for (int i = 0; i < result.length; i++) {
            if (result[i] instanceof Quantity quantity) {
                result[i] = quantity.code;
            } else if (result[i] instanceof Slot slot) {
                result[i] = slot.text();
            } else if (result[i] instanceof Number number) {
                result[i] = literal(number.longValue());
            }
        }
        return result;
    }

    Quantity plus(long offset) {
        return offset == 0
                ? this
                : of(
                        bounds.plus(new Bounds(offset, offset)),
                        offset < 0 ? "($ - $)" : "($ + $)",
                        this,
                        Math.abs(offset));
    }
}
