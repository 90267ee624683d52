package ual.backend.avr.isa;

import java.util.List;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Site;
import ual.codegen.machine.Immediate;

/**
 * An instruction's constant.
 *
 * @param part which byte of the value it is, or {@link #WHOLE}
 * @param isNegated whether it is a byte of minus the value, as there is no instruction that adds a constant
 */
public record Literal(Expression value, int part, boolean isNegated) {
    public static final int WHOLE = -1;
    public static final Literal NONE = of(0);

    private static final List<String> PARTS = List.of("lo8", "hi8", "hh8", "hhi8");

    public static Literal of(int number) {
        return of(Expression.of(number));
    }

    public static Literal of(Expression value) {
        return new Literal(value, WHOLE, false);
    }

    public static Literal of(Immediate immediate) {
        return byteOf(Expression.of(immediate.constant()), immediate.part());
    }

    public static Literal byteOf(Expression value, int part) {
        return value.isNumber() ? of((value.offset() >> (8 * part)) & 0xFF) : new Literal(value, part, false);
    }

    public static Literal negatedByteOf(Expression value, int part) {
        return value.isNumber() ? byteOf(Expression.of(-value.offset()), part) : new Literal(value, part, true);
    }

    int valueAt(Site site) {
        int whole = isNegated ? -site.valueOf(value) : site.valueOf(value);
        return part == WHOLE ? whole : (whole >> (8 * part)) & 0xFF;
    }

    String textAt(Site site) {
        String text = isNegated ? "-(" + site.textOf(value) + ")" : site.textOf(value);
        return part == WHOLE ? text : PARTS.get(part) + "(" + text + ")";
    }
}
