package ual.backend.m6502.split;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step.Kind;
import ual.backend.m6502.isa.Addresses;
import ual.ir.Access;
import ual.ir.Data;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.Type;

/** The routines that multiply and divide, one for each set of widths, made when they are first asked for. */
final class Helpers {
    /** The width of an operand, and whether it has a sign. */
    record Width(int bytes, boolean isSigned) {
        String title() {
            return (isSigned ? "i" : "u") + 8 * bytes;
        }
    }

    private static final double USUAL_RUNS = 16;

    private final Program program;
    private final Addresses addresses;
    private final Goal goal;
    private final boolean isInterrupting;
    private final Consumer<Routine> finished;
    private final Map<String, Signature> made = new HashMap<>();
    private final Map<String, Data> tables = new HashMap<>();
    private @Nullable Data squares;

    /** {@code finished} gets each routine before any that calls it. */
    Helpers(Program program, Addresses addresses, Goal goal, boolean isInterrupting, Consumer<Routine> finished) {
        this.goal = goal;
        this.isInterrupting = isInterrupting;
        this.program = program;
        this.addresses = addresses;
        this.finished = finished;
    }

    /** The pointers into the tables belong to the main program. */
    boolean mayUseSquares() {
        return !isInterrupting;
    }

    /** Null if nothing multiplies by table. */
    @Nullable
    Data usedSquares() {
        return squares;
    }

    Data squares() {
        if (squares == null) {
            squares =
                    program.addData("multiply.squares", Data.Section.ROM, Products.PLANES * Products.PLANE_BYTES, 256);
            squares.setContents(Products.squares());
        }
        return squares;
    }

    /** An entry of a table in ROM, which holds the low bytes of the numbers. */
    Memory table(int[] numbers, Source index) {
        Data table = tables.computeIfAbsent(Arrays.toString(numbers), key -> {
            byte[] bytes = new byte[numbers.length];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = (byte) numbers[i];
            }
            Data data = program.addData("shift.table", Data.Section.ROM, bytes.length, bytes.length == 256 ? 256 : 1);
            data.setContents(bytes);
            return data;
        });
        return Memory.Direct.of(table, 0, index, Access.of(Type.U8, Access.Space.ROM));
    }

    /** Takes the multiplier, then a number as wide as the result. */
    Signature multiplyByLoop(int multiplierBytes, int count) {
        boolean mayBeNegative = goal == Goal.SPEED && multiplierBytes == count && count > 1;
        String name = "multiply.loop" + 8 * multiplierBytes + "x" + 8 * count;
        return helper(name, multiplierBytes + count, (out, in) -> {
            List<Source> multiplier = in.subList(0, multiplierBytes);
            // The loop ends with the multiplier's highest bit, and negating both leaves the product as it is.
            Source sign = mayBeNegative ? ByteBuilder.top(multiplier) : Source.Literal.ZERO;
            return new Products(out)
                    .byLoop(
                            negateIf(out, sign, multiplier),
                            negateIf(out, sign, in.subList(multiplierBytes, in.size())));
        });
    }

    /** Takes two numbers, of which the first is faster if its upper bytes are 0. */
    Signature multiplyByTable(Width first, Width second, int count) {
        String name = "multiply.table_" + first.title() + "x" + second.title() + "to" + 8 * count;
        return helper(name, first.bytes() + second.bytes(), (out, in) -> {
            Products products = new Products(out);
            List<Source> a = in.subList(0, first.bytes());
            List<Source> b = in.subList(first.bytes(), in.size());
            List<Source> product = products.byHalves(squares(), a, b, count);
            product = first.isSigned() ? products.forSign(product, a, b) : product;
            return second.isSigned() ? products.forSign(product, b, a) : product;
        });
    }

    /** Takes the dividend and the divisor, and gives the remainder and the quotient. */
    Signature divide(int dividendBytes, int divisorBytes, boolean isFast) {
        String name = "divide." + (isFast ? "fast" : "short") + 8 * dividendBytes + "by" + 8 * divisorBytes;
        return helper(name, dividendBytes + divisorBytes, (out, in) -> {
            List<Source> dividend = in.subList(0, dividendBytes);
            List<Source> divisor = in.subList(dividendBytes, in.size());
            if (!isFast) {
                return new Quotients(out).byBits(dividend, divisor);
            }
            if (divisorBytes > 1) {
                passOnNarrowDivisor(out, dividend, divisor);
            }
            return new Quotients(out).byBytes(dividend, divisor);
        });
    }

    /** Most divisors are far smaller than their type. */
    private void passOnNarrowDivisor(ByteBuilder out, List<Source> dividend, List<Source> divisor) {
        int half = (divisor.size() + 1) / 2;
        ByteBlock wide = out.newBlock(1);
        out.effect(Kind.TEST, out.any(divisor.subList(half, divisor.size())));
        out.leaveIf(Condition.NOT_ZERO, wide);
        List<Source> results = out.call(
                divide(dividend.size(), half, true),
                ByteBuilder.join(dividend, divisor.subList(0, half)),
                half + dividend.size());
        out.giveBack(ByteBuilder.join(
                ByteBuilder.resize(results.subList(0, half), divisor.size()), results.subList(half, results.size())));
        out.begin(wide);
    }

    /** Takes the dividend and the divisor, and gives {@code count} bytes of the remainder or of the quotient. */
    Signature divideSigned(Width dividend, Width divisor, boolean wantsRemainder, int count, boolean isFast) {
        String name = (wantsRemainder ? "remainder." : "quotient.") + (isFast ? "fast_" : "short_") + dividend.title()
                + "by" + divisor.title() + "to" + 8 * count;
        return helper(name, dividend.bytes() + divisor.bytes(), (out, in) -> {
            List<Source> a = in.subList(0, dividend.bytes());
            List<Source> b = in.subList(dividend.bytes(), in.size());
            Source signOfA = dividend.isSigned() ? ByteBuilder.top(a) : Source.Literal.ZERO;
            Source signOfB = divisor.isSigned() ? ByteBuilder.top(b) : Source.Literal.ZERO;
            Source sign = wantsRemainder ? signOfA : out.logic(Kind.XOR, signOfA, signOfB);
            List<Source> magnitudes = ByteBuilder.join(negateIf(out, signOfA, a), negateIf(out, signOfB, b));
            List<Source> both = out.call(divide(a.size(), b.size(), isFast), magnitudes, in.size());
            List<Source> wanted = wantsRemainder ? both.subList(0, b.size()) : both.subList(b.size(), both.size());
            return negateIf(out, sign, ByteBuilder.resize(wanted, count));
        });
    }

    private static List<Source> negateIf(ByteBuilder out, Source sign, List<Source> number) {
        if (sign.is(0)) {
            return number;
        }
        out.effect(Kind.TEST, sign);
        return out.unless(Condition.PLUS, number, () -> out.subtract(ByteBuilder.constant(0, number.size()), number));
    }

    private Signature helper(String name, int parameters, BiFunction<ByteBuilder, List<Source>, List<Source>> body) {
        Signature signature = made.get(name);
        if (signature == null) {
            signature = new Signature(name, Signature.LINKED, 1, 1);
            Routine routine = new Routine(signature);
            ByteBuilder out = new ByteBuilder(routine, addresses);
            out.giveBack(body.apply(out, out.enter(parameters)));
            routine.setRuns(USUAL_RUNS);
            routine.setInterrupting(isInterrupting);
            made.put(name, signature);
            finished.accept(routine);
        }
        return signature;
    }
}
