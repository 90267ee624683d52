package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.List;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step.Kind;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;

/** Works out those bytes of an arithmetic instruction's result that can vary. */
final class Arithmetic {
    private final ByteBuilder out;
    private final Values values;
    private final Comparisons comparisons;
    private final Helpers helpers;

    Arithmetic(ByteBuilder out, Values values, Comparisons comparisons, Helpers helpers) {
        this.out = out;
        this.values = values;
        this.comparisons = comparisons;
        this.helpers = helpers;
    }

    List<Source> compute(Instruction instruction, Urgency urgency) {
        boolean isHot = urgency != Urgency.SHORT;
        int count = Values.varyingBytes(instruction.result());
        Op op = instruction.op();
        Operand a = instruction.operand(0);
        return switch (op) {
            case COPY -> values.bytes(a, count);
            case SEXT8, SEXT16 -> {
                List<Source> low = values.bytes(a, op == Op.SEXT8 ? 1 : 2);
                yield Values.extend(low, values.sign(ByteBuilder.top(low)), count);
            }
            case ADD, SUB -> sum(instruction, count);
            case AND -> logic(Kind.AND, instruction, count);
            case OR -> logic(Kind.OR, instruction, count);
            case XOR -> logic(Kind.XOR, instruction, count);
            case SHL, SHR, USHR -> shift(instruction, count, urgency);
            case MUL -> new Scaling(out, values, helpers, isHot).multiply(a, instruction.operand(1), count);
            case DIV, MOD ->
                new Scaling(out, values, helpers, isHot).divide(a, instruction.operand(1), op == Op.MOD, count);
            default -> ByteBuilder.resize(List.of(comparisons.flag(instruction)), count);
        };
    }

    private List<Source> sum(Instruction instruction, int count) {
        Operand a = instruction.operand(0);
        Operand b = instruction.operand(1);
        boolean adds = instruction.op() == Op.ADD;
        if (b instanceof Constant.Int number) {
            // Small constants are the ones that increments and decrements can stand for.
            int value = (number.value() << (32 - 8 * count)) >> (32 - 8 * count);
            if (value < 0) {
                adds = !adds;
            }
            b = Constant.of(value < 0 ? -value : value);
        }
        List<Source> first = values.bytes(a, count);
        List<Source> second = values.bytes(b, count);
        List<Source> result = adds ? out.add(first, second) : out.subtract(first, second);
        if (staysInRange(Values.range(a), Values.range(b), Values.range(instruction.result()), adds, count)) {
            out.markInRange();
        }
        return result;
    }

    /** Whether all three are unsigned numbers of that width, and a result that wrapped would be out of its range. */
    private static boolean staysInRange(Range a, Range b, Range result, boolean adds, int count) {
        long modulus = 1L << (8 * count);
        Range all = a.union(b).union(result);
        if (all.min() < 0 || all.max() >= modulus) {
            return false;
        }
        return adds ? (long) a.max() + b.max() - modulus < result.min() : modulus + a.min() - b.max() > result.max();
    }

    private List<Source> logic(Kind kind, Instruction instruction, int count) {
        List<Source> a = values.bytes(instruction.operand(0), count);
        List<Source> b = values.bytes(instruction.operand(1), count);
        List<Source> result = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            result.add(out.logic(kind, a.get(i), b.get(i)));
        }
        return result;
    }

    private List<Source> shift(Instruction instruction, int count, Urgency urgency) {
        Shifts shifts = new Shifts(out, urgency, helpers);
        Operand a = instruction.operand(0);
        Range distance = Values.range(instruction.operand(1));
        boolean isLeft = instruction.op() == Op.SHL;
        boolean isNegative = Values.range(a).min() < 0;
        boolean isSigned = instruction.op() == Op.SHR && isNegative;
        int width = isLeft ? count : isNegative && !isSigned ? 4 : Values.bytesFor(Values.range(a));
        List<Source> bytes = values.bytes(a, width);
        if (distance.isConstant()) {
            int by = distance.min() & 31;
            return isLeft
                    ? shifts.left(bytes, by)
                    : isSigned ? shifts.rightSigned(bytes, by, count) : shifts.right(bytes, by, count);
        }
        Source by = values.bytes(instruction.operand(1), 1).get(0);
        if (width == 1 && bytes.get(0) instanceof Source.Literal literal && !isSigned && distance.max() < 8) {
            int[] shifted = new int[Math.max(0, distance.max()) + 1];
            for (int i = 0; i < shifted.length; i++) {
                shifted[i] = isLeft ? literal.value() << i : literal.value() >> i;
            }
            return ByteBuilder.resize(List.of(out.copy(helpers.table(shifted, by))), count);
        }
        List<Source> result = shifts.byVariable(
                bytes,
                by,
                distance.contains(0),
                isLeft ? shifts::leftOnce : isSigned ? shifts::rightOnceSigned : shifts::rightOnce);
        return Values.extend(result, isSigned ? values.sign(ByteBuilder.top(result)) : Source.Literal.ZERO, count);
    }
}
