package ual.ir.rewrite;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;

/**
 * The identities of integer arithmetic, tried in order.
 *
 * <p>The letters {@code c d e} match integer constants, {@code k} also an address, {@code f} a flag, {@code i} what is
 * known to be an integer, {@code v} what is not a constant, and {@code x y z} anything. An inner operation must have no
 * other use unless it is starred: a shared value may have been tested, and what is known of it would be lost. {@code
 * ones(x)} is the bits that may be set in x. Constants stand second where the order is free, and a comparison with a
 * constant ends as {@code x < c} or {@code c <= x}, which are one machine comparison.
 */
public final class Rules {
    /** The pass that applies the rules. */
    public interface Context {
        boolean hasOneUse(Operand operand);

        /** Gives the result of an operation, adding an instruction if it must. */
        Operand make(Op op, List<Operand> operands);
    }

    static final List<Rule> ALL = parse("""
            add(x, 0) -> x
            add(*add(x, c), d) -> x if eq(add(c, d), 0)
            add(add(x, k), c) -> add(x, add(k, c))
            add(add(x, c), k) -> add(x, add(k, c))
            add(sub(c, x), d) -> sub(add(c, d), x)
            add(x, sub(0, y)) -> sub(x, y)
            add(*sub(x, y), y) -> x
            add(y, *sub(x, y)) -> x
            add(x, x) -> shl(x, 1)
            add(add(x, k), v) -> add(add(x, v), k)
            add(v, add(x, k)) -> add(add(v, x), k)
            sub(x, x) -> 0
            sub(x, c) -> add(x, sub(0, c))
            sub(*add(x, y), y) -> x
            sub(*add(x, y), x) -> y
            sub(x, *add(x, c)) -> sub(0, c)
            sub(x, *sub(x, y)) -> y
            sub(*add(x, c), sub(x, y)) -> add(y, c)
            sub(x, sub(0, y)) -> add(x, y)
            sub(c, add(x, d)) -> sub(sub(c, d), x)
            sub(v, add(x, c)) -> sub(sub(v, x), c)
            mul(x, 0) -> 0
            mul(x, -1) -> sub(0, x)
            mul(x, c) -> shl(x, log(c)) if isPower(c)
            mul(mul(x, c), d) -> mul(x, mul(c, d))
            mul(add(x, c), d) -> add(mul(x, d), mul(c, d))
            div(x, 1) -> x
            div(x, -1) -> sub(0, x)
            div(x, c) -> shr(x, log(c)) if and(isPower(c), le(0, ones(x)))
            mod(x, 1) -> 0
            mod(x, -1) -> 0
            mod(x, c) -> and(x, sub(c, 1)) if and(isPower(c), le(0, ones(x)))
            and(x, x) -> x
            and(x, c) -> 0 if eq(and(ones(x), c), 0)
            and(x, c) -> x if eq(and(ones(x), c), ones(x))
            and(and(x, c), d) -> and(x, and(c, d))
            and(or(x, c), d) -> and(x, d) if eq(and(c, d), 0)
            and(*sext8(x), c) -> and(x, c) if ult(c, 256)
            and(*sext16(x), c) -> and(x, c) if ult(c, 65536)
            or(x, x) -> x
            or(x, 0) -> x
            or(x, -1) -> -1
            or(or(x, c), d) -> or(x, or(c, d))
            or(*and(x, 255), shl(*and(*shr(x, 8), 255), 8)) -> and(x, 65535)
            or(*and(x, 255), shl(*sext8(*shr(x, 8)), 8)) -> sext16(x)
            xor(x, x) -> 0
            xor(x, 0) -> x
            xor(xor(x, c), d) -> xor(x, xor(c, d))
            xor(*xor(x, y), y) -> x
            xor(*xor(x, y), x) -> y
            shl(x, 0) -> x
            shl(0, x) -> 0
            shl(x, c) -> 0 if ult(31, c)
            shl(shl(x, c), d) -> shl(x, add(c, d)) if ult(or(c, d), 32)
            shl(shr(x, c), c) -> and(x, shl(-1, c))
            shl(add(x, c), d) -> add(shl(x, d), shl(c, d))
            shr(x, 0) -> x
            shr(0, x) -> 0
            shr(x, c) -> shr(x, 31) if ult(31, c)
            shr(shr(x, c), d) -> shr(x, add(c, d)) if ult(or(c, d), 32)
            shr(shl(x, 24), 24) -> sext8(x)
            shr(shl(x, 16), 16) -> sext16(x)
            and(shr(x, c), d) -> ushr(x, c) if and(ult(c, 32), eq(d, ushr(-1, c)))
            ushr(x, 0) -> x
            ushr(0, x) -> 0
            ushr(x, c) -> 0 if ult(31, c)
            ushr(ushr(x, c), d) -> ushr(x, add(c, d)) if ult(or(c, d), 32)
            sext8(*sext8(x)) -> sext8(x)
            sext8(and(x, c)) -> sext8(x) if eq(and(c, 255), 255)
            sext8(x) -> x if ult(ones(x), 128)
            sext16(*sext8(x)) -> sext8(x)
            sext16(*sext16(x)) -> sext16(x)
            sext16(and(x, c)) -> sext16(x) if eq(and(c, 65535), 65535)
            sext16(x) -> x if ult(ones(x), 32768)
            not(i) -> eq(i, 0)
            eq(x, x) -> 1
            eq(f, 1) -> f
            eq(*eq(x, y), 0) -> ne(x, y)
            eq(*ne(x, y), 0) -> eq(x, y)
            eq(*lt(x, y), 0) -> le(y, x)
            eq(*le(x, y), 0) -> lt(y, x)
            eq(*ult(x, y), 0) -> ule(y, x)
            eq(*ule(x, y), 0) -> ult(y, x)
            eq(i, c) -> 0 if ne(and(ones(i), c), c)
            eq(add(x, c), d) -> eq(x, sub(d, c))
            eq(sub(x, y), 0) -> eq(x, y)
            eq(xor(x, y), 0) -> eq(x, y)
            eq(mod(x, c), 0) -> eq(and(x, sub(c, 1)), 0) if isPower(c)
            eq(*and(x, c), c) -> ne(and(x, c), 0) if isPower(c)
            ne(x, x) -> 0
            ne(f, 0) -> f
            ne(f, 1) -> eq(f, 0)
            ne(i, c) -> 1 if ne(and(ones(i), c), c)
            ne(add(x, c), d) -> ne(x, sub(d, c))
            ne(sub(x, y), 0) -> ne(x, y)
            ne(xor(x, y), 0) -> ne(x, y)
            ne(mod(x, c), 0) -> ne(and(x, sub(c, 1)), 0) if isPower(c)
            ne(*and(x, c), c) -> eq(and(x, c), 0) if isPower(c)
            lt(x, x) -> 0
            lt(x, MIN) -> 0
            lt(MAX, x) -> 0
            lt(c, x) -> le(add(c, 1), x) if ne(c, MAX)
            le(x, x) -> 1
            le(MIN, x) -> 1
            le(x, MAX) -> 1
            le(x, c) -> lt(x, add(c, 1)) if ne(c, MAX)
            ult(x, x) -> 0
            ult(x, 0) -> 0
            ult(-1, x) -> 0
            ult(x, c) -> 1 if ult(ones(x), c)
            ult(x, 1) -> eq(x, 0)
            ult(c, x) -> ule(add(c, 1), x) if ne(c, -1)
            ule(x, x) -> 1
            ule(0, x) -> 1
            ule(x, -1) -> 1
            ule(1, x) -> ne(x, 0)
            ule(x, c) -> ult(x, add(c, 1)) if ne(c, -1)
            """);

    private static final Map<Op, List<Rule>> BY_OP = index();

    private Rules() {}

    /** What can stand for the instruction's one result, or null. It may swap the operands if their order is free. */
    public static @Nullable Operand simplify(Instruction instruction, Context context) {
        List<Operand> operands = instruction.operands();
        if (instruction.op().isCommutative()
                && operands.get(0) instanceof Constant
                && operands.get(1) instanceof Value) {
            Collections.swap(operands, 0, 1);
        }
        if (instruction.op() == Op.COPY) {
            boolean tellsKind =
                    operands.get(0).type() == Type.ANY && instruction.result().type() != Type.ANY;
            return tellsKind ? null : operands.get(0);
        }
        Operand folded = Folding.fold(instruction);
        Operand first = folded == null && instruction.op().isComparison() ? Folding.onlyByteOf(operands.get(0)) : null;
        Operand second = first == null ? null : Folding.onlyByteOf(operands.get(1));
        if (first != null && second != null) {
            return context.make(instruction.op(), List.of(first, second));
        }
        List<Rule> rules = BY_OP.get(instruction.op());
        if (folded != null || rules == null) {
            return folded;
        }
        Operand[] letters = new Operand['z' - 'a' + 1];
        for (Rule rule : rules) {
            Arrays.fill(letters, null);
            Operand replacement = rule.apply(operands, context, letters);
            if (replacement != null) {
                return replacement;
            }
        }
        return null;
    }

    private static List<Rule> parse(String text) {
        return text.lines().map(Rule::parse).toList();
    }

    private static Map<Op, List<Rule>> index() {
        Map<Op, List<Rule>> index = new EnumMap<>(Op.class);
        for (Rule rule : ALL) {
            index.computeIfAbsent(Objects.requireNonNull(rule.pattern().op()), op -> new ArrayList<>())
                    .add(rule);
        }
        return index;
    }
}
