package ual.backend.avr.select;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.avr.isa.Core;
import ual.codegen.assembly.Expression;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.Source;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;

/** Selects the operations that compute an integer from integers. */
final class Computations {
    /** With more multiplications than this, small code calls a helper. */
    private static final int MOST_INLINE_PRODUCTS = 4;

    private final Bytes code;
    private final Values values;
    private final Uses uses;
    private final Helpers helpers;
    private final Core core;
    private final Goal goal;
    private final Shifts shifts;
    private final Map<List<Operand>, List<Source>> divisions = new HashMap<>();

    /** The parameters, and what is computed from one in its own registers. */
    private final Set<Operand> carried = new HashSet<>();

    private boolean isHot;

    Computations(Bytes code, Values values, Uses uses, Helpers helpers, Core core, Goal goal) {
        this.core = core;
        this.code = code;
        this.values = values;
        this.uses = uses;
        this.helpers = helpers;
        this.goal = goal;
        shifts = new Shifts(code, values, core, goal);
    }

    void enter(Block block, boolean runsOnce) {
        isHot = goal == Goal.SPEED && !runsOnce;
        divisions.clear();
        carried.addAll(block.parameters());
    }

    List<Source> compute(Instruction instruction) {
        int size = instruction.result().type().bytes();
        Op op = instruction.op();
        boolean isTurned = op.isCommutative() && fitness(instruction, 1) > fitness(instruction, 0);
        Operand left = instruction.operand(isTurned ? 1 : 0);
        Operand right =
                instruction.operand(isTurned ? 0 : instruction.operands().size() - 1);
        if (carried.contains(left) && uses.isLast(left, instruction)) {
            carried.add(instruction.result());
        }
        return switch (op) {
            case COPY -> values.of(left, size);
            case SEXT8, SEXT16 -> {
                List<Source> low = values.of(left, op == Op.SEXT8 ? 1 : 2);
                yield Bytes.padded(low, size, size > low.size() ? code.sign(low.get(low.size() - 1)) : Bytes.ZERO);
            }
            case ADD -> add(instruction, left, right, size);
            case SUB ->
                right instanceof Constant.Int constant
                        ? code.add(values.of(left, size), Expression.of(-constant.value()))
                        : code.subtract(values.of(left, size), values.of(right, size));
            case AND, OR, XOR -> code.logic(op, values.of(left, size), values.of(right, size));
            case SHL, SHR, USHR -> shifts.shift(op, left, right, size);
            case MUL -> multiply(left, right, size);
            case DIV, MOD -> divide(left, right, op == Op.DIV, size);
            default -> throw new IllegalArgumentException(op + " is not for a back end");
        };
    }

    private List<Source> add(Instruction instruction, Operand left, Operand right, int size) {
        if (right instanceof Constant constant) {
            return code.add(values.of(left, size), Expression.of(constant));
        }
        for (Operand term : List.of(right, left)) {
            Instruction product = term instanceof Value value && uses.of(value).size() == 1 ? value.definition() : null;
            Operand other = term.equals(right) ? left : right;
            if (product != null
                    && canAccumulate(product, instruction)
                    && other.type().bytes() >= size) {
                return new Products(code)
                        .multiplyAdd(
                                values.of(other, size),
                                factor(product.operand(0), size),
                                factor(product.operand(1), size));
            }
        }
        if (size == 2 && right.type() == Type.I8 && Values.mayBeNegative(right)) {
            Source low = values.of(right, 1).get(0);
            List<Source> sum = code.add(values.of(left, size), List.of(low, Bytes.ZERO));
            return List.of(sum.get(0), code.decrementIfNegative(sum.get(1), low));
        }
        return code.add(values.of(left, size), values.of(right, size));
    }

    /** Whether it is a product that is best made right into the sum. Its own instructions are then dead. */
    private boolean canAccumulate(Instruction product, Instruction sum) {
        int size = sum.result().type().bytes();
        if (!core.hasMultiplier()
                || product.op() != Op.MUL
                || size > 2
                || product.result().type().bytes() < size
                || !uses.blockOf(product).equals(uses.blockOf(sum))) {
            return false;
        }
        return product.operands().stream()
                .allMatch(factor -> !Values.mayBeNegative(factor) || Values.significantBytes(factor) >= size);
    }

    private List<Source> factor(Operand operand, int size) {
        return values.of(operand, Math.min(size, Values.significantBytes(operand)));
    }

    /** How well an operand suits being overwritten by the result. */
    private int fitness(Instruction instruction, int index) {
        Operand operand = instruction.operand(index);
        if (operand instanceof Constant) {
            return -1;
        }
        boolean isWide = operand.type().bytes() >= instruction.result().type().bytes();
        return (uses.isLast(operand, instruction) ? 4 : 0) + (isWide ? 2 : 0) + (carried.contains(operand) ? 1 : 0);
    }

    private List<Source> multiply(Operand left, Operand right, int size) {
        int leftSize = Math.min(size, Values.significantBytes(left));
        int rightSize = Math.min(size, Values.significantBytes(right));
        if (!core.hasMultiplier()
                || (goal != Goal.SPEED && Products.count(leftSize, rightSize, size) > MOST_INLINE_PRODUCTS)) {
            List<Source> factors = values.of(leftSize < rightSize ? right : left, size);
            factors.addAll(values.of(leftSize < rightSize ? left : right, size));
            return List.copyOf(code.call(helpers.multiply(size), factors, size));
        }
        return new Products(code)
                .multiply(
                        values.of(left, leftSize),
                        Values.mayBeNegative(left),
                        values.of(right, rightSize),
                        Values.mayBeNegative(right),
                        size);
    }

    private List<Source> divide(Operand dividend, Operand divisor, boolean wantsQuotient, int size) {
        boolean isSigned = Values.mayBeNegative(dividend) || Values.mayBeNegative(divisor);
        Range sign = isSigned ? Range.of(-1) : Range.NONE;
        Range range = Values.rangeOf(dividend);
        if (Values.rangeOf(divisor).contains(-1) && range.min() < 0) {
            range = range.union(Range.between(0, -(long) range.min()));
        }
        int divisorSize = width(Values.rangeOf(divisor).union(sign));
        int dividendSize = Math.max(divisorSize, width(range.union(sign)));
        List<Source> results = divisions.get(List.of(dividend, divisor));
        if (results == null) {
            List<Source> arguments = values.of(dividend, dividendSize);
            int constant = isHot && core.hasMultiplier() && divisor instanceof Constant.Int known ? known.value() : 0;
            if (constant > 1 && !isSigned && dividendSize <= 2) {
                results = ConstantDivision.of(constant, range.max()).divide(arguments, divisorSize, code);
            } else if (constant > 1) {
                MachineFunction helper = helpers.divideByConstant(dividendSize, divisorSize, isSigned, constant);
                results = List.copyOf(code.call(helper, arguments, dividendSize + divisorSize));
            } else {
                arguments.addAll(values.of(divisor, divisorSize));
                results = List.copyOf(
                        code.call(helpers.divide(dividendSize, divisorSize, isSigned), arguments, arguments.size()));
            }
            divisions.put(List.of(dividend, divisor), results);
        }
        List<Source> bytes =
                wantsQuotient ? results.subList(0, dividendSize) : results.subList(dividendSize, results.size());
        return Bytes.padded(
                bytes, size, isSigned && size > bytes.size() ? code.sign(bytes.get(bytes.size() - 1)) : Bytes.ZERO);
    }

    /** There are no helpers for three bytes, as each width of operands costs a routine. */
    private static int width(Range range) {
        int bytes = Values.significantBytes(range);
        return bytes == 3 ? 4 : bytes;
    }
}
