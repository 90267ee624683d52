package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Source.Literal;
import ual.backend.m6502.bytes.Step.Kind;
import ual.ir.Access;
import ual.ir.Data;
import ual.ir.Type;

/**
 * The three ways to multiply unsigned numbers: by a constant's digits, by shifting and adding in a loop, and by tables.
 *
 * <p>The tables rest on {@code a * b = (a + b)^2 / 4 - (a - b)^2 / 4}, which is exact when both quotients are rounded
 * down. One table holds {@code i^2 / 4}, and another {@code (i - 255)^2 / 4}, each as a plane of low bytes and one of
 * high bytes. They start on pages, so a pointer whose low byte is {@code a}, or {@code 255 - a}, and {@code b} in Y do
 * the adding and subtracting. Each plane has its pointer in zero page, whose high byte never changes.
 */
public final class Products {
    public static final int PLANES = 4;
    public static final int PLANE_BYTES = 512;

    /** It covers the pointers too, so that a look-up stays between the stores to them. */
    private static final Access TABLE = new Access(Type.U8, 0, Access.Space.RAM, "squares", Type.U8.range());

    /** Plus or minus a power of two. */
    record Digit(int position, boolean isNegative) {}

    private final ByteBuilder out;
    private final Shifts shifts;

    Products(ByteBuilder out) {
        this.out = out;
        shifts = new Shifts(out);
    }

    static byte[] squares() {
        byte[] planes = new byte[PLANES * PLANE_BYTES];
        for (int i = 0; i < PLANE_BYTES; i++) {
            int ofSum = i * i / 4;
            int ofDifference = (i - 255) * (i - 255) / 4;
            planes[i] = (byte) ofSum;
            planes[PLANE_BYTES + i] = (byte) (ofSum >> 8);
            planes[2 * PLANE_BYTES + i] = (byte) ofDifference;
            planes[3 * PLANE_BYTES + i] = (byte) (ofDifference >> 8);
        }
        return planes;
    }

    /** Few digits that add up to the low {@code count} bytes of a constant, the highest first. */
    static List<Digit> digits(int constant, int count) {
        List<Digit> plain = new ArrayList<>();
        List<Digit> signed = new ArrayList<>();
        long rest = Integer.toUnsignedLong(constant);
        for (int position = 0; position < 8 * count; position++, rest >>= 1) {
            if (((constant >> position) & 1) != 0) {
                plain.add(0, new Digit(position, false));
            }
            if ((rest & 1) != 0) {
                boolean isNegative = (rest & 2) != 0;
                signed.add(0, new Digit(position, isNegative));
                rest += isNegative ? 1 : -1;
            }
        }
        return signed.size() < plain.size() ? signed : plain;
    }

    /** Roughly the bytes of code, and half the cycles, that {@link #byDigits} takes. */
    static int cost(List<Digit> digits, int count) {
        int cost = 0;
        for (int i = 0; i < digits.size(); i++) {
            int distance = digits.get(i).position()
                    - (i + 1 < digits.size() ? digits.get(i + 1).position() : 0);
            cost += Math.min(distance % 8, 9 - (distance % 8)) * (2 * count - 1) + (i > 0 ? 6 * count - 3 : 0);
        }
        return cost;
    }

    /** Horner's rule. */
    List<Source> byDigits(List<Source> a, List<Digit> digits) {
        List<Source> product = ByteBuilder.constant(0, a.size());
        for (int i = 0; i < digits.size(); i++) {
            Digit digit = digits.get(i);
            product = digit.isNegative() ? out.subtract(product, a) : out.add(product, a);
            int next = i + 1 < digits.size() ? digits.get(i + 1).position() : 0;
            product = shifts.left(product, digit.position() - next);
        }
        return product;
    }

    /** As many bytes as {@code a} has. It stops when no bit of {@code multiplier} is left. */
    List<Source> byLoop(List<Source> multiplier, List<Source> a) {
        int count = a.size();
        List<Source> start = ByteBuilder.join(ByteBuilder.join(ByteBuilder.constant(0, count), a), multiplier);
        List<Source> end = out.repeatWhile(Condition.NOT_ZERO, start, state -> {
            List<Source> sum = state.subList(0, count);
            List<Source> addend = state.subList(count, 2 * count);
            List<Source> bits = shifts.rightOnce(state.subList(2 * count, state.size()));
            List<Source> newSum = out.unless(Condition.NO_CARRY, sum, () -> out.add(sum, addend));
            List<Source> doubled = shifts.leftOnce(addend);
            out.effect(Kind.TEST, out.any(bits));
            return ByteBuilder.join(ByteBuilder.join(newSum, doubled), bits);
        });
        return end.subList(0, count);
    }

    /** How many products of two bytes {@link #byTable} looks up. */
    static int lookUps(int firstBytes, int secondBytes, int count) {
        int total = 0;
        for (int i = 0; i < firstBytes; i++) {
            total += Math.max(0, Math.min(secondBytes, count - i));
        }
        return total;
    }

    /**
     * For numbers of any width. The upper half of a wide one is most often 0 or -1, so that is tested before it is
     * multiplied.
     */
    List<Source> byHalves(Data squares, List<Source> a, List<Source> b, int count) {
        List<Source> lowA = a.subList(0, Math.min(2, a.size()));
        List<Source> lowB = b.subList(0, Math.min(2, b.size()));
        List<Source> product = byTable(squares, lowA, lowB, count, true);
        if (count <= 2) {
            return product;
        }
        List<Source> upper = addCross(squares, product.subList(2, count), a, lowB);
        return ByteBuilder.join(product.subList(0, 2), addCross(squares, upper, b, lowA));
    }

    private List<Source> addCross(Data squares, List<Source> sum, List<Source> wide, List<Source> other) {
        if (wide.size() <= 2) {
            return sum;
        }
        List<Source> half = wide.subList(2, wide.size());
        out.effect(Kind.TEST, out.any(half));
        return out.unless(Condition.ZERO, sum, () -> {
            if (half.size() < sum.size()) {
                return out.add(sum, byTable(squares, half, other, sum.size(), false));
            }
            ByteBlock join = out.newBlock(1);
            ByteBlock general = out.newBlock(0.5);
            out.effect(Kind.EQUAL, out.logic(Kind.AND, half.get(0), ByteBuilder.top(half)), Source.Literal.ONES);
            out.leaveIf(Condition.NOT_ZERO, general);
            out.jump(join, out.subtract(sum, ByteBuilder.resize(other, sum.size())));
            out.begin(general);
            out.jump(join, out.add(sum, byTable(squares, half, other, sum.size(), false)));
            out.begin(join);
            return out.addParameters(join, sum.size());
        });
    }

    /** Corrects a product in which {@code a} was taken as unsigned: if negative, it was too large by its modulus. */
    List<Source> forSign(List<Source> product, List<Source> a, List<Source> b) {
        if (a.size() >= product.size()) {
            return product;
        }
        List<Source> upper = product.subList(a.size(), product.size());
        out.effect(Kind.TEST, ByteBuilder.top(a));
        return ByteBuilder.join(
                product.subList(0, a.size()),
                out.unless(Condition.PLUS, upper, () -> out.subtract(upper, ByteBuilder.resize(b, upper.size()))));
    }

    /** With {@code skipsZeros}, a byte of {@code a} above the first is tested before it is multiplied. */
    List<Source> byTable(Data squares, List<Source> a, List<Source> b, int count, boolean skipsZeros) {
        List<Source> product = ByteBuilder.constant(0, count);
        Map<List<Source>, List<Source>> known = new HashMap<>();
        for (int i = 0; i < Math.min(a.size(), count); i++) {
            Source factor = a.get(i);
            List<Source> touched = product.subList(i, Math.min(count, i + b.size() + 1));
            Supplier<List<Source>> adding = () -> out.add(touched, row(squares, factor, b, touched.size(), known));
            if (skipsZeros && i > 0) {
                out.effect(Kind.TEST, factor);
            }
            List<Source> sum = skipsZeros && i > 0 ? out.unless(Condition.ZERO, touched, adding) : adding.get();
            product = ByteBuilder.resize(ByteBuilder.join(product.subList(0, i), sum), count);
        }
        return product;
    }

    /** The low {@code count} bytes of a byte times a number. A square finds half of its products {@code known}. */
    private List<Source> row(
            Data squares, Source factor, List<Source> b, int count, Map<List<Source>, List<Source>> known) {
        if (factor.is(0) || factor.is(1)) {
            return ByteBuilder.resize(factor.is(0) ? List.of() : b, count);
        }
        Source complement = out.logic(Kind.XOR, factor, Source.Literal.ONES);
        boolean[] isSet = new boolean[PLANES];
        List<Source> even = ByteBuilder.constant(0, count);
        List<Source> odd = ByteBuilder.constant(0, count);
        for (int j = 0; j < Math.min(b.size(), count); j++) {
            Source other = b.get(j);
            int bytes = other.is(0) ? 0 : Math.min(2, count - j);
            List<Source> product = known.getOrDefault(List.of(other, factor), List.of());
            if (product.size() < bytes) {
                boolean isSquare = other.equals(factor);
                for (int plane = 0; plane < PLANES; plane++) {
                    if (plane % 2 < bytes
                            && (plane < 2 || !isSquare)
                            && !isSet[plane]
                            && !(factor instanceof Literal)) {
                        isSet[plane] = true;
                        out.store(
                                new Memory.Direct(
                                        null, out.addresses().products() + 2 * plane, Source.Literal.ZERO, TABLE),
                                plane < 2 ? factor : complement);
                    }
                }
                List<Source> ofSum = lookUp(squares, 0, bytes, factor, other);
                product = isSquare ? ofSum : out.subtract(ofSum, lookUp(squares, 2, bytes, complement, other));
                known.put(List.of(factor, other), product);
            }
            for (int k = 0; k < bytes; k++) {
                (j % 2 == 0 ? even : odd).set(j + k, product.get(k));
            }
        }
        return out.add(even, odd);
    }

    private List<Source> lookUp(Data squares, int firstPlane, int count, Source a, Source b) {
        List<Source> bytes = new ArrayList<>();
        for (int plane = firstPlane; plane < firstPlane + count; plane++) {
            Memory entry = a instanceof Literal literal
                    ? Memory.Direct.of(squares, plane * PLANE_BYTES + literal.value(), b, TABLE)
                    : new Memory.Through(out.addresses().products() + 2 * plane, b, TABLE);
            bytes.add(out.copy(entry));
        }
        return bytes;
    }
}
