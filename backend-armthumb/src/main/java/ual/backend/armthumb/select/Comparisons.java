package ual.backend.armthumb.select;

import static ual.backend.armthumb.select.Emitter.modify;
import static ual.backend.armthumb.select.Emitter.read;
import static ual.backend.armthumb.select.Emitter.write;

import java.util.List;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Constants;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Plain;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.Virtual;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;

/** Selects comparisons: as flags for a branch, or as 0 and 1 without one. */
final class Comparisons {
    private final Emitter out;
    private final Uses uses;
    private final Arithmetics arithmetics;

    Comparisons(Emitter out, Uses uses, Arithmetics arithmetics) {
        this.out = out;
        this.uses = uses;
        this.arithmetics = arithmetics;
    }

    void branch(Instruction branch) {
        Instruction comparison = uses.foldable(branch, branch.operand(0));
        Condition condition = comparison != null && comparison.op().isComparison()
                ? compare(comparison, conditionOf(comparison.op()), comparison.operand(0), comparison.operand(1))
                : compare(branch, Condition.NE, branch.operand(0), Constant.ZERO);
        out.perform(new Selected.Fork(condition));
    }

    private static Condition conditionOf(Op comparison) {
        return switch (comparison) {
            case EQ -> Condition.EQ;
            case NE -> Condition.NE;
            case LT -> Condition.LT;
            case LE -> Condition.LE;
            case ULT -> Condition.LO;
            default -> Condition.LS;
        };
    }

    /** Sets the flags, and gives the condition on them that means the same. */
    private Condition compare(Instruction user, Condition condition, Operand left, Operand right) {
        if (left instanceof Constant.Int && !(right instanceof Constant.Int)) {
            return compare(user, condition.mirrored(), right, left);
        }
        if (right instanceof Constant.Int number) {
            return compareWithNumber(user, condition, left, number.value());
        }
        return compareRegisters(condition, left, right);
    }

    private Condition compareRegisters(Condition condition, Operand left, Operand right) {
        test(
                Plain.of(Form.CMP, 0, 1),
                MachineOperand.read(out.inRegister(left), Emitter.ANY),
                MachineOperand.read(out.inRegister(right), Emitter.ANY));
        return condition;
    }

    /** A test against a number, which has a twin against the neighbouring number: {@code x < 1} is {@code x <= 0}. */
    private record Bound(Condition condition, int number) {
        Bound twin() {
            return switch (condition) {
                case LT -> number == Integer.MIN_VALUE ? this : new Bound(Condition.LE, number - 1);
                case GE -> number == Integer.MIN_VALUE ? this : new Bound(Condition.GT, number - 1);
                case LE -> number == Integer.MAX_VALUE ? this : new Bound(Condition.LT, number + 1);
                case GT -> number == Integer.MAX_VALUE ? this : new Bound(Condition.GE, number + 1);
                case LO -> number == 0 ? this : new Bound(Condition.LS, number - 1);
                case HS -> number == 0 ? this : new Bound(Condition.HI, number - 1);
                case LS -> number == -1 ? this : new Bound(Condition.LO, number + 1);
                case HI -> number == -1 ? this : new Bound(Condition.HS, number + 1);
                default -> this;
            };
        }

        /** Whether it asks if the value is below the number, or the opposite, taking both as unsigned. */
        boolean isUnsignedBelow(boolean isNatural) {
            return condition == Condition.LO
                    || condition == Condition.HS
                    || (isNatural && number > 0 && (condition == Condition.LT || condition == Condition.GE));
        }

        Condition ifZeroMeansBelow() {
            return condition == Condition.LO || condition == Condition.LT ? Condition.EQ : Condition.NE;
        }
    }

    private Condition compareWithNumber(Instruction user, Condition condition, Operand value, int number) {
        boolean isNatural = Uses.rangeOf(value).min() >= 0;
        Bound given = new Bound(condition, number);
        List<Bound> bounds = List.of(given, given.twin());
        for (Bound bound : bounds) {
            Condition asked = bound.condition();
            if (bound.number() == 0 && (asked == Condition.EQ || asked == Condition.NE)) {
                return testZero(user, asked, value);
            } else if (bound.number() == 1 && bound.isUnsignedBelow(isNatural)) {
                return testZero(user, bound.ifZeroMeansBelow(), value);
            } else if (bound.number() == 0 && (asked == Condition.LT || asked == Condition.GE)) {
                test(Plain.immediate(Form.CMP_IMMEDIATE, 0, 0), out.read(value));
                return asked == Condition.LT ? Condition.MI : Condition.PL;
            }
        }
        for (Bound bound : bounds) {
            if (Constants.isByte(bound.number())) {
                test(Plain.immediate(Form.CMP_IMMEDIATE, 0, bound.number()), out.read(value));
                return bound.condition();
            }
        }
        for (Bound bound : bounds) {
            if (bound.number() < 0 && bound.number() > -8) {
                testInScratch(Form.ADDS_TINY, value, -bound.number());
                return bound.condition();
            } else if (Integer.bitCount(bound.number()) == 1 && bound.isUnsignedBelow(isNatural)) {
                testInScratch(Form.LSRS_IMMEDIATE, value, Integer.numberOfTrailingZeros(bound.number()));
                return bound.ifZeroMeansBelow();
            }
        }
        boolean isTwinCheaper = Constants.build(0, number).isEmpty()
                && !Constants.build(0, given.twin().number()).isEmpty();
        Bound best = isTwinCheaper ? given.twin() : given;
        return compareRegisters(best.condition(), value, Constant.of(best.number()));
    }

    private Condition testZero(Instruction user, Condition condition, Operand value) {
        Instruction masking = uses.foldable(user, value);
        if (masking == null || masking.op() != Op.AND) {
            test(Plain.immediate(Form.CMP_IMMEDIATE, 0, 0), out.read(value));
            return condition;
        }
        Operand masked = masking.operand(0);
        int mask = masking.operand(1) instanceof Constant.Int number ? number.value() : 0;
        if (mask > 0 && (mask & (mask + 1)) == 0) {
            testInScratch(Form.LSLS_IMMEDIATE, masked, Integer.numberOfLeadingZeros(mask));
        } else if (mask < -1 && (~mask & (~mask + 1)) == 0) {
            testInScratch(Form.LSRS_IMMEDIATE, masked, Integer.numberOfTrailingZeros(mask));
        } else if (Integer.bitCount(mask) == 1) {
            testInScratch(Form.LSLS_IMMEDIATE, masked, Integer.numberOfLeadingZeros(mask));
            return condition == Condition.NE ? Condition.MI : Condition.PL;
        } else {
            test(Plain.of(Form.TST, 0, 1), out.read(masked), out.read(masking.operand(1)));
        }
        return condition;
    }

    private void testInScratch(Form form, Operand value, int number) {
        test(Plain.immediate(form, 0, 1, number), write(out.fresh()), out.read(value));
    }

    private void test(Plain instruction, MachineOperand... operands) {
        out.perform(new Selected.Test(instruction), operands);
    }

    void flag(Instruction comparison) {
        Virtual target = out.register(comparison.result());
        Operand left = comparison.operand(0);
        Operand right = comparison.operand(1);
        Range a = Uses.rangeOf(left);
        Range b = Uses.rangeOf(right);
        boolean differenceFits =
                (long) a.min() - b.max() > Integer.MIN_VALUE && (long) a.max() - b.min() <= Integer.MAX_VALUE;
        switch (comparison.op()) {
            case EQ -> {
                List<Plain> code = List.of(Plain.of(Form.NEGS, 0, 1), Plain.of(Form.ADCS, 0, 1));
                out.compute(code, early(target), read(difference(left, right)));
            }
            case NE -> {
                out.move(target, difference(left, right));
                List<Plain> code = List.of(Plain.add(1, 0, -1), Plain.of(Form.SBCS, 0, 1));
                out.compute(code, modify(target), early(out.fresh()));
            }
            case ULT -> {
                List<Plain> code =
                        List.of(Plain.of(Form.CMP, 1, 2), Plain.of(Form.SBCS, 0, 0), Plain.of(Form.NEGS, 0, 0));
                out.compute(code, write(target), out.read(left), out.read(right));
            }
            case ULE -> {
                List<Plain> code = List.of(Plain.of(Form.CMP, 2, 1), Plain.of(Form.SBCS, 0, 0), Plain.add(0, 0, 1));
                out.compute(code, write(target), out.read(left), out.read(right));
            }
            case LT -> {
                if (differenceFits || right.equals(Constant.ZERO)) {
                    out.shift(Form.LSRS_IMMEDIATE, target, difference(left, right), 31);
                } else {
                    out.unary(Form.NEGS, target, minusOneIfLess(left, right), 0);
                }
            }
            default -> {
                Virtual greater = differenceFits
                        ? out.shift(Form.ASRS_IMMEDIATE, out.fresh(), difference(right, left), 31)
                        : minusOneIfLess(right, left);
                out.unary(Form.ADDS_TINY, target, greater, 1);
            }
        }
    }

    /** The borrow of an unsigned comparison, corrected by the two sign bits. */
    private Virtual minusOneIfLess(Operand left, Operand right) {
        Virtual a = out.inRegister(left);
        Virtual b = out.inRegister(right);
        Virtual result = out.shift(Form.LSRS_IMMEDIATE, out.fresh(), b, 31);
        Virtual sign = out.shift(Form.LSRS_IMMEDIATE, out.fresh(), a, 31);
        List<Plain> code = List.of(Plain.of(Form.CMP, 1, 2), Plain.of(Form.SBCS, 0, 3));
        out.compute(code, modify(result), read(a), read(b), read(sign));
        return result;
    }

    private Virtual difference(Operand left, Operand right) {
        Virtual difference = out.fresh();
        arithmetics.subtract(difference, left, right);
        return difference;
    }

    private static MachineOperand early(Virtual register) {
        return MachineOperand.writeEarly(register, Emitter.LOW);
    }
}
