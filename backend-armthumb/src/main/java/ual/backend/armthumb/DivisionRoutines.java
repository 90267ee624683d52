package ual.backend.armthumb;

import static ual.backend.armthumb.instruction.Registers.bit;
import static ual.backend.armthumb.select.Selected.Divide.DIVIDEND;
import static ual.backend.armthumb.select.Selected.Divide.DIVISOR;
import static ual.backend.armthumb.select.Selected.Divide.QUOTIENT;
import static ual.backend.armthumb.select.Selected.Divide.REMAINDER;
import static ual.backend.armthumb.select.Selected.Divide.SCRATCH;

import java.util.ArrayList;
import java.util.List;
import ual.backend.armthumb.instruction.Branch;
import ual.backend.armthumb.instruction.BranchAndLink;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.backend.armthumb.instruction.Routine;
import ual.backend.armthumb.select.Selected.Divide;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.ir.Goal;

/**
 * Long division, since the Cortex-M0 has no divide instruction. The routines keep the divisor.
 *
 * <p>For size there is one loop. For speed there is a step for each bit that a dividend of the program can have, and a
 * search that enters them at the first bit of the quotient, so that a narrow quotient is quick; a second set leaves the
 * quotient out. Signed division takes the signs off, calls these, and puts the signs back.
 */
final class DivisionRoutines {
    static final int STACK_BYTES = 12;

    private static final int FIRST_STEPS = 8;

    private final Goal goal;
    private final Variant full = new Variant("divide");
    private final Variant remainderOnly = new Variant("remainder");

    /** Two routines, and what the program asks of them. */
    private static final class Variant {
        private final Label unsigned;
        private final Label signed;
        private boolean isSignedUsed;
        private boolean hasQuotient;
        private int bits;

        Variant(String name) {
            unsigned = new Label("unsigned " + name);
            signed = new Label("signed " + name);
        }
    }

    DivisionRoutines(Goal goal) {
        this.goal = goal;
    }

    Operation.Call call(Divide divide) {
        boolean isFull = divide.needsQuotient() || goal != Goal.SPEED;
        Variant variant = isFull ? full : remainderOnly;
        variant.isSignedUsed |= divide.isSigned();
        variant.hasQuotient |= divide.needsQuotient();
        variant.bits = Math.max(variant.bits, Math.max(1, divide.dividendBits()));
        return new Operation.Call(
                divide.isSigned() ? variant.signed : variant.unsigned,
                bit(DIVIDEND) | bit(DIVISOR),
                bit(REMAINDER) | bit(SCRATCH) | (isFull ? bit(QUOTIENT) : 0));
    }

    List<Routine> routines() {
        List<Routine> routines = new ArrayList<>();
        for (Variant variant : List.of(full, remainderOnly)) {
            if (variant.isSignedUsed) {
                routines.addAll(signed(variant));
            }
            if (variant.bits > 0) {
                routines.add(new Routine(variant.unsigned, goal == Goal.SPEED ? unrolled(variant) : loop(variant)));
            }
        }
        return routines;
    }

    /** For speed, natural operands fall straight into the unsigned routine. */
    private List<Routine> signed(Variant variant) {
        List<Item> code = new ArrayList<>();
        code.add(Plain.immediate(Form.PUSH, bit(DIVIDEND) | bit(DIVISOR) | bit(Registers.LR)));
        negateIfNegative(code, DIVIDEND, List.of(DIVIDEND));
        negateIfNegative(code, DIVISOR, List.of(DIVISOR));
        code.add(new BranchAndLink(variant.unsigned));
        code.add(Plain.immediate(Form.POP, bit(SCRATCH)));
        negateIfNegative(code, SCRATCH, variant.hasQuotient ? List.of(REMAINDER, QUOTIENT) : List.of(REMAINDER));
        if (variant.hasQuotient) {
            code.add(Plain.immediate(Form.LDR_STACK, SCRATCH, 0));
            negateIfNegative(code, SCRATCH, List.of(QUOTIENT));
        }
        code.add(Plain.immediate(Form.POP, bit(DIVISOR) | bit(Registers.PC)));
        if (goal != Goal.SPEED) {
            return List.of(new Routine(variant.signed, code));
        }
        Label negative = new Label(variant.signed.title() + " of negatives");
        List<Item> test = List.of(
                Plain.of(Form.MOV, SCRATCH, DIVIDEND),
                Plain.of(Form.ORRS, SCRATCH, DIVISOR),
                new Branch(Condition.MI, negative));
        return List.of(new Routine(negative, code), new Routine(variant.signed, test));
    }

    private static void negateIfNegative(List<Item> code, int tested, List<Integer> negated) {
        Label natural = new Label();
        code.addAll(List.of(Plain.immediate(Form.CMP_IMMEDIATE, tested, 0), new Branch(Condition.PL, natural)));
        negated.forEach(register -> code.add(Plain.of(Form.NEGS, register, register)));
        code.add(natural);
    }

    /** Doubles a copy of the divisor until it passes half the dividend, then halves it back, subtracting. */
    private static List<Item> loop(Variant variant) {
        Label test = new Label();
        Label up = new Label();
        Label down = new Label();
        Label skip = new Label();
        List<Item> code = new ArrayList<>(List.of(
                Plain.of(Form.MOV, SCRATCH, DIVISOR),
                Plain.immediate(Form.LSRS_IMMEDIATE, QUOTIENT, DIVIDEND, 1),
                Branch.to(test),
                up,
                Plain.immediate(Form.LSLS_IMMEDIATE, SCRATCH, SCRATCH, 1),
                test,
                Plain.compare(SCRATCH, QUOTIENT),
                new Branch(Condition.LS, up)));
        if (variant.hasQuotient) {
            code.add(Plain.immediate(Form.MOVS_IMMEDIATE, QUOTIENT, 0));
        }
        code.addAll(List.of(down, Plain.compare(DIVIDEND, SCRATCH), new Branch(Condition.LO, skip)));
        code.addAll(List.of(Plain.of(Form.SUBS, DIVIDEND, DIVIDEND, SCRATCH), skip));
        if (variant.hasQuotient) {
            code.add(Plain.of(Form.ADCS, QUOTIENT, QUOTIENT));
        }
        code.addAll(List.of(
                Plain.immediate(Form.LSRS_IMMEDIATE, SCRATCH, SCRATCH, 1),
                Plain.compare(SCRATCH, DIVISOR),
                new Branch(Condition.HS, down),
                Plain.returnToCaller()));
        return code;
    }

    /** The last eight steps come first, within reach of the short branches that pick among them. */
    private static List<Item> unrolled(Variant variant) {
        List<Label> steps = new ArrayList<>();
        for (int bit = 0; bit < variant.bits; bit++) {
            steps.add(new Label());
        }
        List<Item> code = new ArrayList<>();
        if (variant.hasQuotient) {
            code.add(Plain.immediate(Form.MOVS_IMMEDIATE, QUOTIENT, 0));
        }
        addEntries(code, steps, 2, 4);
        Label wide = new Label();
        if (variant.bits > FIRST_STEPS) {
            compareShifted(code, FIRST_STEPS);
            code.add(new Branch(Condition.HS, wide));
        }
        addSteps(code, variant, steps.subList(0, Math.min(FIRST_STEPS, variant.bits)), 0);
        code.add(Plain.returnToCaller());
        if (variant.bits > FIRST_STEPS) {
            code.add(wide);
            addEntries(code, steps, 12, 16, 20, 24, 28);
            addSteps(code, variant, steps.subList(FIRST_STEPS, variant.bits), FIRST_STEPS);
            code.add(Branch.to(steps.get(FIRST_STEPS - 1)));
        }
        return code;
    }

    private static void addEntries(List<Item> code, List<Label> steps, int... widths) {
        for (int width : widths) {
            if (width < steps.size()) {
                compareShifted(code, width);
                code.add(new Branch(Condition.LO, steps.get(width - 1)));
            }
        }
    }

    /** Shifting the dividend down, not the divisor up, cannot overflow. */
    private static void compareShifted(List<Item> code, int count) {
        if (count > 0) {
            code.add(Plain.immediate(Form.LSRS_IMMEDIATE, SCRATCH, DIVIDEND, count));
        }
        code.add(Plain.compare(count > 0 ? SCRATCH : DIVIDEND, DIVISOR));
    }

    private static void addSteps(List<Item> code, Variant variant, List<Label> steps, int lowestBit) {
        for (int i = steps.size() - 1; i >= 0; i--) {
            int bit = lowestBit + i;
            Label skip = new Label();
            code.add(steps.get(i));
            compareShifted(code, bit);
            code.add(new Branch(Condition.LO, skip));
            if (bit > 0) {
                code.add(Plain.immediate(Form.LSLS_IMMEDIATE, SCRATCH, DIVISOR, bit));
            }
            code.addAll(List.of(Plain.of(Form.SUBS, DIVIDEND, DIVIDEND, bit > 0 ? SCRATCH : DIVISOR), skip));
            if (variant.hasQuotient) {
                code.add(Plain.of(Form.ADCS, QUOTIENT, QUOTIENT));
            }
        }
    }
}
