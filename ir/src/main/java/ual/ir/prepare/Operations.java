package ual.ir.prepare;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Reciprocal;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Uses;
import ual.ir.rewrite.Bits;
import ual.ir.rewrite.Comparisons;

/** Turns each operation into the cheapest that its operands' ranges allow, and bounds the counts of shifts. */
public final class Operations {
    private final Ranges ranges;
    private final Machine machine;
    private final Goal goal;
    private final Uses uses;

    private final Map<List<Operand>, Operand> quotientsInBlock = new HashMap<>();

    private Operations(Function function, Ranges ranges, Machine machine, Goal goal) {
        uses = new Uses(function);
        this.ranges = ranges;
        this.machine = machine;
        this.goal = goal;
    }

    public static void lower(Function function, Ranges ranges, Machine machine, Goal goal) {
        Operations operations = new Operations(function, ranges, machine, goal);
        for (Block block : new FlowGraph(function).blocks()) {
            operations.quotientsInBlock.clear();
            for (Instruction instruction : block.takeInstructions()) {
                if (instruction.op().isArithmetic() && instruction.operands().size() == 2) {
                    operations.lower(instruction, new Emitter(ranges, block, instruction));
                } else if (instruction.op() == Op.SEXT8 || instruction.op() == Op.SEXT16) {
                    Type narrow = instruction.op() == Op.SEXT8 ? Type.I8 : Type.I16;
                    if (narrow.range().contains(ranges.at(instruction, 0))) {
                        instruction.become(Op.COPY, instruction.operand(0));
                    }
                }
                block.instructions().add(instruction);
            }
        }
        removeCopies(function, ranges);
    }

    /** What a copy knew of its value goes to the uses. */
    private static void removeCopies(Function function, Ranges ranges) {
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.instructions()) {
                instruction.replaceUses(operand -> {
                    Operand source = operand;
                    while (source instanceof Value value
                            && value.definition() != null
                            && value.definition().op() == Op.COPY) {
                        Range known = ranges.at(instruction, source);
                        source = value.definition().operand(0);
                        ranges.note(instruction, source, known);
                    }
                    return source;
                });
            }
        }
    }

    private void lower(Instruction instruction, Emitter emitter) {
        Operand cheaper = Emitter.evident(instruction);
        if (cheaper == null) {
            cheaper = switch (instruction.op()) {
                case MUL ->
                    instruction.operand(1) instanceof Constant.Int factor
                            ? product(emitter, instruction.operand(0), factor.value())
                            : null;
                case DIV, MOD ->
                    instruction.operand(1) instanceof Constant.Int divisor
                            ? division(emitter, instruction, divisor.value())
                            : null;
                case SHL, SHR, USHR -> shift(emitter, instruction);
                case AND -> masked(emitter, instruction);
                case LT, LE, ULT, ULE -> {
                    order(instruction);
                    yield null;
                }
                default -> null;
            };
        }
        if (cheaper != null) {
            instruction.become(Op.COPY, cheaper);
        }
    }

    private static @Nullable Operand masked(Emitter emitter, Instruction and) {
        int ones = Bits.possibleOnes(emitter.rangeOf(and.operand(0)));
        return and.operand(1) instanceof Constant.Int mask && (ones & ~mask.value()) == 0 ? and.operand(0) : null;
    }

    /** By Horner's rule over the factor's signed binary digits, if they are few. */
    private @Nullable Operand product(Emitter emitter, Operand x, int factor) {
        if (factor <= 0) {
            return null;
        }
        List<Long> digits = signedDigits(factor);
        int most;
        if (machine.hasMultiplier()) {
            most = factor <= machine.costs().addedFactor() ? 2 : 1;
        } else {
            most = goal == Goal.SPEED ? 5 : 2;
        }
        if (digits.size() > most || digits.get(digits.size() - 1) > Integer.MAX_VALUE) {
            return null;
        }
        Operand sum = x;
        int position = Long.numberOfTrailingZeros(digits.get(digits.size() - 1));
        for (int i = digits.size() - 2; i >= 0; i--) {
            int next = Long.numberOfTrailingZeros(digits.get(i));
            sum = emitter.emit(digits.get(i) > 0 ? Op.ADD : Op.SUB, emitter.emit(Op.SHL, sum, position - next), x);
            position = next;
        }
        return emitter.emit(Op.SHL, sum, position);
    }

    /** Powers of two, each with a sign, that add up to the number; the least first. */
    private static List<Long> signedDigits(int number) {
        List<Long> digits = new ArrayList<>();
        for (long rest = number; rest != 0; ) {
            long lowest = Long.lowestOneBit(rest);
            boolean startsRun = (rest & (7 * lowest)) == 7 * lowest;
            digits.add(startsRun ? -lowest : lowest);
            rest += startsRun ? lowest : -lowest;
        }
        return digits;
    }

    private @Nullable Operand division(Emitter emitter, Instruction division, int divisor) {
        Operand x = division.operand(0);
        Range dividends = emitter.rangeOf(x);
        boolean isRemainder = division.op() == Op.MOD;
        if (divisor <= 0) {
            return divisor == 0 ? Constant.ZERO : null;
        }
        if (Integer.bitCount(divisor) == 1) {
            int count = Integer.numberOfTrailingZeros(divisor);
            if (dividends.min() >= 0) {
                return isRemainder ? emitter.emit(Op.AND, x, divisor - 1) : emitter.emit(Op.SHR, x, count);
            }
            // A shift rounds down, so a negative dividend is first moved up to the next multiple.
            int signBit = 8 * Type.holding(dividends).bytes() - 1;
            Operand bias = machine.wordBytes() > 1 && count > 0
                    ? emitter.emit(
                            Op.USHR, emitter.emit(Op.SHR, x, count == 1 ? 0 : Integer.SIZE - 1), Integer.SIZE - count)
                    : emitter.emit(Op.AND, emitter.emit(Op.SHR, x, signBit), divisor - 1);
            Operand moved = emitter.emit(Op.ADD, x, bias);
            if (moved instanceof Value value) {
                value.setRange(Range.between(dividends.min(), Math.max(dividends.max(), divisor - 2L)));
            }
            return isRemainder
                    ? emitter.emit(Op.SUB, emitter.emit(Op.AND, moved, divisor - 1), bias)
                    : emitter.emit(Op.SHR, moved, count);
        }
        // Where indexing is cheap, the back end looks a remainder up.
        boolean isLookedUp = isRemainder
                && goal == Goal.SPEED
                && machine.costs().hasShortIndex()
                && dividends.max() <= Byte.MAX_VALUE;
        if (dividends.min() >= 0 && dividends.max() < 2L * divisor && !isLookedUp) {
            Operand isPast = emitter.emit(Op.ULE, Constant.of(divisor), x);
            return isRemainder
                    ? emitter.emit(
                            Op.SUB, x, emitter.emit(Op.AND, emitter.emit(Op.SUB, Constant.ZERO, isPast), divisor))
                    : isPast;
        }
        boolean multiplies = goal == Goal.SPEED
                && dividends.min() >= 0
                && dividends.max() <= machine.costs().reciprocalReach();
        Operand quotient = multiplies
                ? quotientsInBlock.computeIfAbsent(
                        List.copyOf(division.operands()), key -> byReciprocal(emitter, x, divisor))
                : null;
        return quotient != null && isRemainder ? emitter.emit(Op.SUB, x, times(emitter, quotient, divisor)) : quotient;
    }

    /** Null if the factor is too large. */
    private @Nullable Operand byReciprocal(Emitter emitter, Operand x, int divisor) {
        long most = emitter.rangeOf(x).max();
        Reciprocal reciprocal =
                new Reciprocal(divisor, Math.max(1, Reciprocal.of(divisor, most).shift()));
        if (reciprocal.shift() >= 32 || reciprocal.factor() > machine.costs().reciprocalReach()) {
            return null;
        }
        Operand quotient = emitter.emit(Op.USHR, times(emitter, x, (int) reciprocal.factor()), reciprocal.shift());
        if (quotient instanceof Value value) {
            value.setRange(Range.between(0, most / divisor));
        }
        return quotient;
    }

    private Operand times(Emitter emitter, Operand x, int factor) {
        Operand sum = product(emitter, x, factor);
        return sum == null ? emitter.emit(Op.MUL, x, factor) : sum;
    }

    private static @Nullable Operand shift(Emitter emitter, Instruction shift) {
        Operand x = shift.operand(0);
        Operand count = shift.operand(1);
        if (new Range(0, 31).contains(emitter.rangeOf(count))) {
            return null;
        }
        Operand ifInside = emitter.emit(Op.SUB, Constant.ZERO, emitter.emit(Op.ULT, count, 32));
        if (shift.op() == Op.SHR) {
            Operand bounded = emitter.emit(Op.OR, count, emitter.emit(Op.XOR, ifInside, -1));
            return emitter.emit(Op.SHR, x, emitter.emit(Op.AND, bounded, 31));
        }
        return emitter.emit(Op.AND, emitter.emit(shift.op(), x, emitter.emit(Op.AND, count, 31)), ifInside);
    }

    /** Prefers equality where only one value passes or fails, and an unsigned order where there is no sign. */
    private void order(Instruction test) {
        Operand a = test.operand(0);
        Operand b = test.operand(1);
        Range left = ranges.at(test, a);
        Range right = ranges.at(test, b);
        boolean isStrict = test.op() == Op.LT || test.op() == Op.ULT;
        boolean isSigned = test.op() == Op.LT || test.op() == Op.LE;
        boolean hasNoSign = left.min() >= 0 && right.min() >= 0;
        if (!isSigned && !hasNoSign) {
            if (right.min() >= 0 && left.max() < right.min() && isStrict) {
                // An index that cannot be too large can only be negative.
                test.become(Op.LE, Constant.ZERO, a);
                order(test);
            }
            return;
        }
        Op less = hasNoSign ? Op.ULT : Op.LT;
        if (!(a instanceof Constant.Int) && !(b instanceof Constant.Int)) {
            test.become(isStrict ? less : Comparisons.opposite(less), a, b);
            return;
        }
        boolean isBelow = b instanceof Constant.Int;
        Operand x = isBelow ? a : b;
        Range values = isBelow ? left : right;
        long bound = (isBelow ? right : left).min() + (isBelow == isStrict ? 0L : 1L);
        Instruction sum = x instanceof Value value ? value.definition() : null;
        if (sum != null && sum.op() == Op.ADD && sum.operand(1) instanceof Constant.Int added) {
            Range inner = ranges.at(sum, 0);
            boolean isExact = (long) inner.min() + added.value() >= Integer.MIN_VALUE
                    && (long) inner.max() + added.value() <= Integer.MAX_VALUE;
            int saved = machine.wordBytes() == 1
                    ? Type.holding(values).bytes() - Type.holding(inner).bytes()
                    : 0;
            if (isExact && (saved > 0 || (saved == 0 && uses.count(x) == 1))) {
                x = sum.operand(0);
                values = inner;
                bound -= added.value();
                less = inner.min() >= 0 ? Op.ULT : Op.LT;
                ranges.note(test, x, inner);
            }
        }
        Instruction negation = x instanceof Value value ? value.definition() : null;
        if (negation != null
                && negation.op() == Op.SUB
                && negation.operand(0).equals(Constant.ZERO)
                && uses.count(x) == 1
                && ranges.at(negation, 1).min() > Integer.MIN_VALUE
                && Math.abs(bound) < Integer.MAX_VALUE) {
            // -y < b is 1 - b <= y.
            Operand opposite = Constant.of((int) (1 - bound));
            Operand y = negation.operand(1);
            ranges.note(test, y, ranges.at(negation, 1));
            test.become(isBelow ? Op.LE : Op.LT, isBelow ? opposite : y, isBelow ? y : opposite);
            order(test);
        } else if (bound <= values.min() || bound > values.max()) {
            test.become(Op.COPY, Constant.of(isBelow == (bound > values.max()) ? 1 : 0));
        } else if (bound == values.min() + 1L) {
            test.become(isBelow ? Op.EQ : Op.NE, x, Constant.of(values.min()));
        } else if (bound == values.max()) {
            test.become(isBelow ? Op.NE : Op.EQ, x, Constant.of(values.max()));
        } else if (isBelow) {
            test.become(less, x, Constant.of((int) bound));
        } else {
            test.become(Comparisons.opposite(less), Constant.of((int) bound), x);
        }
    }
}
