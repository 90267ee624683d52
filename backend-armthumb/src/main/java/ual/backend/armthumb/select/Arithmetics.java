package ual.backend.armthumb.select;

import java.util.List;
import ual.backend.armthumb.instruction.Constants;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.select.Uses.WithNumber;
import ual.codegen.machine.Virtual;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;

/** Selects the integer operations other than division and comparison. What it folds, the allocator drops as dead. */
final class Arithmetics {
    private final Emitter out;
    private final Uses uses;

    Arithmetics(Emitter out, Uses uses) {
        this.out = out;
        this.uses = uses;
    }

    void select(Instruction instruction) {
        Virtual target = out.register(instruction.result());
        Operand left = instruction.operand(0);
        Operand right = instruction.operand(instruction.operands().size() - 1);
        if (instruction.op().isCommutative() && left instanceof Constant.Int) {
            right = left;
            left = instruction.operand(1);
        }
        switch (instruction.op()) {
            case COPY -> out.move(target, out.source(left));
            case SEXT8 -> extend(Form.SXTB, Type.I8, target, left);
            case SEXT16 -> extend(Form.SXTH, Type.I16, target, left);
            case ADD -> add(target, left, right);
            case SUB -> subtract(target, left, right);
            case MUL -> multiply(instruction, target, left, right);
            case AND -> and(instruction, target, left, right);
            case OR -> or(instruction, Form.ORRS, target, left, right);
            case XOR -> or(instruction, Form.EORS, target, left, right);
            case SHL -> shiftLeft(instruction, target, left, right);
            case SHR -> shift(Form.ASRS, Form.ASRS_IMMEDIATE, target, left, right);
            case USHR -> shift(Form.LSRS, Form.LSRS_IMMEDIATE, target, left, right);
            default -> throw new IllegalStateException(instruction.op() + " has no place at the machine level");
        }
    }

    private void extend(Form form, Type type, Virtual target, Operand value) {
        if (type.range().contains(Uses.rangeOf(value))) {
            out.move(target, out.source(value));
        } else {
            out.unary(form, target, out.inRegister(value), 0);
        }
    }

    void add(Virtual target, Operand left, Operand right) {
        int reach = out.hoistsConstants() ? 0xFF : 2 * 0xFF;
        if (!(right instanceof Constant.Int number) || number.value() < -reach || number.value() > reach) {
            out.binary(Form.ADDS, target, out.inRegister(left), out.inRegister(right));
            return;
        }
        int amount = number.value();
        if (amount != 0 && Math.abs(amount) < 8) {
            out.unary(amount < 0 ? Form.SUBS_TINY : Form.ADDS_TINY, target, out.inRegister(left), Math.abs(amount));
            return;
        }
        out.move(target, out.source(left));
        while (amount != 0) {
            int step = Math.max(-0xFF, Math.min(0xFF, amount));
            out.compute(List.of(Plain.add(0, 0, step)), Emitter.modify(target));
            amount -= step;
        }
    }

    void subtract(Virtual target, Operand left, Operand right) {
        if (right instanceof Constant.Int number && number.value() >= -0xFF && number.value() <= 0xFF) {
            add(target, left, Constant.of(-number.value()));
        } else if (left.equals(Constant.ZERO)) {
            out.unary(Form.NEGS, target, out.inRegister(right), 0);
        } else {
            out.binary(Form.SUBS, target, out.inRegister(left), out.inRegister(right));
        }
    }

    private void multiply(Instruction instruction, Virtual target, Operand left, Operand right) {
        if (right instanceof Constant.Int number && Integer.bitCount(number.value()) == 1) {
            int count = Integer.numberOfTrailingZeros(number.value());
            out.shift(Form.LSLS_IMMEDIATE, target, out.inRegister(left), count);
        } else {
            commute(instruction, Form.MULS, target, left, right);
        }
    }

    /** Overwrites the operand that is no longer needed, and of two such the one that a loop carries. */
    private void commute(Instruction instruction, Form form, Virtual target, Operand left, Operand right) {
        boolean leftDies = uses.isLastUse(instruction, left);
        boolean rightDies = right instanceof Constant || uses.isLastUse(instruction, right);
        if (rightDies && (!leftDies || (isCarried(right) && !isCarried(left)))) {
            out.inPlace(form, target, out.source(right), out.inRegister(left));
        } else {
            out.inPlace(form, target, out.source(left), out.inRegister(right));
        }
    }

    private static boolean isCarried(Operand operand) {
        return operand instanceof Value value && value.definition() == null;
    }

    private void and(Instruction instruction, Virtual target, Operand left, Operand right) {
        if (right instanceof Constant.Int mask) {
            mask(instruction, target, left, mask.value());
            return;
        }
        for (int side = 0; side < 2; side++) {
            WithNumber inverted = uses.match(instruction, side == 0 ? right : left, Op.XOR);
            if (inverted != null && inverted.number() == -1) {
                out.inPlace(Form.BICS, target, out.source(side == 0 ? left : right), out.inRegister(inverted.value()));
                return;
            }
        }
        commute(instruction, Form.ANDS, target, left, right);
    }

    private void mask(Instruction instruction, Virtual target, Operand value, int mask) {
        int bits = Integer.bitCount(mask);
        boolean isLowBits = mask > 0 && (mask & (mask + 1)) == 0;
        boolean isHighBits = mask < -1 && (~mask & (~mask + 1)) == 0;
        boolean isCheap = out.hoistsConstants() && uses.isLastUse(instruction, value);
        if (isLowBits && new Range(0, mask).contains(Uses.rangeOf(value))) {
            out.move(target, out.source(value));
        } else if (isLowBits && extractField(instruction, target, value, bits)) {
            return;
        } else if (mask == 0xFF || mask == 0xFFFF) {
            out.unary(mask == 0xFF ? Form.UXTB : Form.UXTH, target, out.inRegister(value), 0);
        } else if (isLowBits && !isCheap && !Constants.isByte(mask)) {
            Virtual raised = out.shift(Form.LSLS_IMMEDIATE, out.fresh(), out.inRegister(value), 32 - bits);
            out.shift(Form.LSRS_IMMEDIATE, target, raised, 32 - bits);
        } else if (isHighBits && !isCheap) {
            Virtual lowered = out.shift(Form.LSRS_IMMEDIATE, out.fresh(), out.inRegister(value), 32 - bits);
            out.shift(Form.LSLS_IMMEDIATE, target, lowered, 32 - bits);
        } else if (Constants.isByte(~mask)) {
            out.inPlace(Form.BICS, target, out.source(value), out.inRegister(Constant.of(~mask)));
        } else {
            commute(instruction, Form.ANDS, target, value, Constant.of(mask));
        }
    }

    /** Two shifts do {@code (x >> n) & lowBits} and {@code (x << n) & lowBits}, and one if no bits lie above. */
    private boolean extractField(Instruction instruction, Virtual target, Operand value, int bits) {
        WithNumber down = uses.match(instruction, value, Op.SHR);
        down = down != null ? down : uses.match(instruction, value, Op.USHR);
        WithNumber up = uses.match(instruction, value, Op.SHL);
        int raise;
        int lower = 32 - bits;
        Operand whole;
        if (down != null && down.number() + bits <= 32) {
            raise = 32 - bits - down.number();
            whole = down.value();
        } else if (up != null && up.number() < bits && bits != 8 && bits != 16) {
            raise = 32 - bits + up.number();
            whole = up.value();
        } else {
            return false;
        }
        Virtual source = out.inRegister(whole);
        Virtual raised = raise == 0 ? source : out.shift(Form.LSLS_IMMEDIATE, out.fresh(), source, raise);
        out.shift(Form.LSRS_IMMEDIATE, target, raised, lower);
        return true;
    }

    private void or(Instruction instruction, Form form, Virtual target, Operand left, Operand right) {
        if (form == Form.EORS && right.equals(Constant.of(-1))) {
            out.unary(Form.MVNS, target, out.inRegister(left), 0);
        } else if (!rotate(instruction, target, left, right) && !rotate(instruction, target, right, left)) {
            commute(instruction, form, target, left, right);
        }
    }

    private boolean rotate(Instruction instruction, Virtual target, Operand raised, Operand lowered) {
        WithNumber up = uses.match(instruction, raised, Op.SHL);
        WithNumber down = uses.match(instruction, lowered, Op.USHR);
        if (up == null || down == null || !up.value().equals(down.value()) || up.number() + down.number() != 32) {
            return false;
        }
        out.inPlace(Form.RORS, target, out.source(up.value()), out.inRegister(Constant.of(down.number())));
        return true;
    }

    /** Two shifts do {@code (x & lowBits) << n}, with no register for the mask. */
    private void shiftLeft(Instruction instruction, Virtual target, Operand value, Operand count) {
        WithNumber masked = uses.match(instruction, value, Op.AND);
        int spare = masked == null ? 0 : Integer.numberOfLeadingZeros(masked.number());
        if (masked != null
                && masked.number() == -1 >>> spare
                && count instanceof Constant.Int up
                && up.value() < spare
                && spare < 32
                && uses.match(instruction, masked.value(), Op.SHR) == null) {
            Virtual raised = out.shift(Form.LSLS_IMMEDIATE, out.fresh(), out.inRegister(masked.value()), spare);
            out.shift(Form.LSRS_IMMEDIATE, target, raised, spare - up.value());
        } else {
            shift(Form.LSLS, Form.LSLS_IMMEDIATE, target, value, count);
        }
    }

    private void shift(Form byRegister, Form byNumber, Virtual target, Operand value, Operand count) {
        if (count instanceof Constant.Int number) {
            out.shift(byNumber, target, out.inRegister(value), number.value());
        } else {
            out.inPlace(byRegister, target, out.source(value), out.inRegister(count));
        }
    }
}
