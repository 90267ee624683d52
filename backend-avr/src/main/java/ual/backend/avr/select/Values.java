package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Source;
import ual.ir.Constant;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;

/** The bytes of a function's values, and what their ranges say of them. */
final class Values {
    private static final int FLASH_BYTES = 0x8000;

    private final Bytes code;
    private final Map<Value, List<Source>> known = new LinkedHashMap<>();

    Values(Bytes code) {
        this.code = code;
    }

    static Range rangeOf(Operand operand) {
        if (operand instanceof Value value) {
            return value.range().isEmpty() ? value.type().range() : value.range();
        }
        if (operand instanceof Constant.Address address) {
            long last = (long) address.offset() + FLASH_BYTES - 1;
            return last > Integer.MAX_VALUE ? Range.ALL : Range.between(address.offset(), last);
        }
        return Range.of(((Constant.Int) operand).value());
    }

    /** How many bytes hold all of the range: with a sign only if it has negative numbers. */
    static int significantBytes(Range range) {
        int magnitude = range.min() < 0 ? Math.max(~range.min(), range.max()) : range.max();
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(magnitude) + (range.min() < 0 ? 1 : 0);
        return Math.max(1, (bits + 7) / 8);
    }

    static int significantBytes(Operand operand) {
        return significantBytes(rangeOf(operand));
    }

    static boolean mayBeNegative(Operand operand) {
        return rangeOf(operand).min() < 0;
    }

    Map<Value, List<Source>> all() {
        return known;
    }

    boolean isDefined(Value value) {
        return known.containsKey(value);
    }

    void define(Value value, List<? extends Source> bytes) {
        int count = value.type().bytes();
        int kept = mayBeNegative(value) ? count : Math.min(count, significantBytes(value));
        known.put(value, Bytes.padded(bytes.subList(0, kept), count, Bytes.ZERO));
    }

    /** The operand, cut or extended to that many bytes. Extending may change the flags. */
    List<Source> of(Operand operand, int count) {
        if (operand instanceof Constant constant) {
            List<Source> bytes = new ArrayList<>(count);
            for (int i = 0; i < count; i++) {
                boolean isZero = !mayBeNegative(constant) && i >= significantBytes(constant);
                bytes.add(isZero ? Bytes.ZERO : Immediate.byteOf(constant, i));
            }
            return bytes;
        }
        List<Source> bytes = Objects.requireNonNull(known.get((Value) operand));
        boolean needsSign = count > bytes.size() && mayBeNegative(operand);
        return Bytes.padded(bytes, count, needsSign ? code.sign(bytes.get(bytes.size() - 1)) : Bytes.ZERO);
    }

    List<Source> significant(Operand operand) {
        return of(operand, significantBytes(operand));
    }
}
