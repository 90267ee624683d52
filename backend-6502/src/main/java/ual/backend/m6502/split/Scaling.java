package ual.backend.m6502.split;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.split.Helpers.Width;
import ual.ir.Constant;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Reciprocal;

/** Chooses how to multiply and divide, by the operands' ranges and by whether the code is worth making fast. */
final class Scaling {
    private static final int MOST_INLINE_LOOK_UPS = 3;
    private static final int COST_OF_LOOK_UP = 20;

    /** Of all the quotients or remainders by one constant. */
    private static final int LONGEST_TABLE = 128;

    private final ByteBuilder out;
    private final Values values;
    private final Helpers helpers;
    private final Products products;
    private final boolean isHot;
    private final boolean usesTables;

    Scaling(ByteBuilder out, Values values, Helpers helpers, boolean isHot) {
        this.out = out;
        this.values = values;
        this.helpers = helpers;
        this.isHot = isHot;
        usesTables = isHot && helpers.mayUseSquares();
        products = new Products(out);
    }

    List<Source> multiply(Operand first, Operand second, int count) {
        if (first instanceof Constant.Int && !(second instanceof Constant.Int)) {
            return multiply(second, first, count);
        }
        if (second instanceof Constant.Int constant) {
            return byConstant(values.bytes(first, count), constant.value());
        }
        return usesTables
                ? byTable(first, second, count)
                : byLoop(values.bytes(first, count), values.bytes(second, count), count);
    }

    private List<Source> byTable(Operand first, Operand second, int wanted) {
        Range one = Values.range(first);
        Range other = Values.range(second);
        if (Values.bytesFor(one) > Values.bytesFor(other)) {
            return byTable(second, first, wanted);
        }
        int count = Math.min(wanted, Values.bytesFor(one) + Values.bytesFor(other));
        Width narrow = new Width(Math.min(count, Values.bytesFor(one)), one.min() < 0 && Values.bytesFor(one) < count);
        Width wide =
                new Width(Math.min(count, Values.bytesFor(other)), other.min() < 0 && Values.bytesFor(other) < count);
        List<Source> a = values.bytes(first, narrow.bytes());
        List<Source> b = values.bytes(second, wide.bytes());
        List<Source> product;
        if (wide.bytes() <= 2 && (a.equals(b) || Products.lookUps(a.size(), b.size(), count) <= MOST_INLINE_LOOK_UPS)) {
            product = products.byTable(helpers.squares(), a, b, count, false);
            product = narrow.isSigned() ? products.forSign(product, a, b) : product;
            product = wide.isSigned() ? products.forSign(product, b, a) : product;
        } else {
            product = out.call(helpers.multiplyByTable(narrow, wide, count), ByteBuilder.join(a, b), count);
        }
        boolean needsSign = count < wanted && (one.min() < 0 || other.min() < 0);
        return Values.extend(product, needsSign ? values.sign(ByteBuilder.top(product)) : Source.Literal.ZERO, wanted);
    }

    private List<Source> byConstant(List<Source> a, int constant) {
        int count = a.size();
        List<Products.Digit> digits = Products.digits(constant, count);
        List<Source> b = ByteBuilder.constant(constant, count);
        int lookUps =
                Products.lookUps(ByteBuilder.trim(b).size(), ByteBuilder.trim(a).size(), count);
        int otherwise = usesTables ? COST_OF_LOOK_UP * (lookUps + 1) : (isHot ? 40 : 8) * count + 10;
        if (Products.cost(digits, count) <= otherwise) {
            return products.byDigits(a, digits);
        }
        return usesTables
                ? products.byTable(helpers.squares(), ByteBuilder.trim(b), ByteBuilder.trim(a), count, false)
                : byLoop(a, b, count);
    }

    private List<Source> byLoop(List<Source> first, List<Source> second, int count) {
        List<Source> a = ByteBuilder.trim(first);
        List<Source> b = ByteBuilder.trim(second);
        List<Source> shorter = a.size() <= b.size() ? a : b;
        List<Source> longer = a.size() <= b.size() ? b : a;
        int width = usual(count);
        List<Source> multiplier = ByteBuilder.resize(shorter, usual(shorter.size()));
        Signature loop = helpers.multiplyByLoop(multiplier.size(), width);
        return out.call(loop, ByteBuilder.join(multiplier, ByteBuilder.resize(longer, width)), width);
    }

    /** Fewer widths mean fewer routines. */
    private static int usual(int bytes) {
        return bytes == 3 ? 4 : bytes;
    }

    List<Source> divide(Operand dividend, Operand divisor, boolean wantsRemainder, int count) {
        Width first = width(Values.range(dividend));
        Width second = width(Values.range(divisor));
        List<Source> a = values.bytes(dividend, first.bytes());
        List<Source> b = values.bytes(divisor, second.bytes());
        List<Source> arguments = ByteBuilder.join(a, b);
        if (first.isSigned() || second.isSigned()) {
            int width = usual(count);
            return out.call(helpers.divideSigned(first, second, wantsRemainder, width, isHot), arguments, width);
        }
        if (isHot
                && Values.range(dividend).max() < LONGEST_TABLE
                && divisor instanceof Constant.Int constant
                && constant.value() > 0) {
            int[] results = IntStream.rangeClosed(0, Values.range(dividend).max())
                    .map(n -> wantsRemainder ? n % constant.value() : n / constant.value())
                    .toArray();
            return ByteBuilder.resize(List.of(out.copy(helpers.table(results, a.get(0)))), count);
        }
        if (usesTables && a.size() <= 2 && divisor instanceof Constant.Int constant) {
            List<Source> quotient = byReciprocal(a, Values.range(dividend).max(), constant.value());
            if (quotient != null && wantsRemainder) {
                List<Source> taken = byConstant(ByteBuilder.resize(quotient, count), constant.value());
                return out.subtract(ByteBuilder.resize(a, count), taken);
            }
            if (quotient != null) {
                return ByteBuilder.resize(quotient, count);
            }
        }
        List<Source> both = values.share(
                List.of("divide", a, b),
                () -> out.call(helpers.divide(a.size(), b.size(), isHot), arguments, arguments.size()));
        return ByteBuilder.resize(
                wantsRemainder ? both.subList(0, b.size()) : both.subList(b.size(), both.size()), count);
    }

    private static Width width(Range range) {
        return new Width(usual(Values.bytesFor(range)), range.min() < 0);
    }

    /** Null if no factor of two bytes will do. */
    private @Nullable List<Source> byReciprocal(List<Source> a, int greatest, int divisor) {
        if (divisor <= 0) {
            return null;
        }
        Reciprocal reciprocal = new Reciprocal(
                divisor, Math.max(8, Reciprocal.of(divisor, greatest).shift()));
        if (reciprocal.factor() > 0xFFFF || reciprocal.shift() >= 32) {
            return null;
        }
        List<Source> b = ByteBuilder.trim(ByteBuilder.constant(reciprocal.factor(), 2));
        return values.share(List.of(reciprocal, a), () -> {
            List<Source> product = products.byTable(helpers.squares(), b, a, a.size() + b.size(), false);
            return new Shifts(out).right(product, reciprocal.shift(), a.size());
        });
    }
}
