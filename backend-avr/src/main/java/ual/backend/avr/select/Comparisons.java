package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.avr.emit.Expansion;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Registers;
import ual.codegen.allocate.Step;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Constant;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;

/** Compares in the fewest bytes that the ranges allow, and branches on the outcome or makes a 0 or 1 of it. */
final class Comparisons {
    /**
     * What decides, once the comparing is done.
     *
     * @param opcode as in a {@link Branch}
     * @param bit what {@code SBRS} and {@code SBRC} test
     */
    record Test(Opcode opcode, Bytes.@Nullable Bit bit) {
        Test opposite() {
            return new Test(opcode.opposite(), bit);
        }

        Branch branch(Step.Perform step, Symbol target) {
            return bit == null ? Branch.on(opcode, target) : new Branch(opcode, step.register(0), bit.number(), target);
        }

        List<MachineOperand> operands() {
            return bit == null ? List.of() : List.of(MachineOperand.read(bit.source(), Registers.ANY));
        }
    }

    private final Bytes code;
    private final Values values;

    Comparisons(Bytes code, Values values) {
        this.code = code;
        this.values = values;
    }

    Test compare(Op op, Operand left, Operand right) {
        return switch (op) {
            case EQ -> equal(left, right);
            case NE -> equal(left, right).opposite();
            case LT, ULT -> less(left, right, op == Op.LT);
            case LE, ULE -> less(right, left, op == Op.LE).opposite();
            default -> throw new IllegalArgumentException(op + " is no comparison");
        };
    }

    void branch(Test test, MachineBlock ifTrue, MachineBlock ifFalse) {
        Expansion expansion = (step, out) -> {
            out.add(test.branch(step, out.labelOf(ifTrue)));
            out.add(Jump.to(out.labelOf(ifFalse)));
        };
        code.perform(new Template(expansion, true, test.bit() == null, false), test.operands());
    }

    Source flag(Test test) {
        if (test.opcode() == Opcode.BRLO) {
            Virtual carry = code.copy(Bytes.ZERO);
            code.apply(Opcode.ADC, carry, carry);
            return carry;
        }
        Virtual flag = code.fresh();
        List<MachineOperand> operands = new ArrayList<>(test.operands());
        int last = operands.size();
        operands.add(MachineOperand.writeEarly(flag, Registers.UPPER));
        Expansion expansion = (step, out) -> {
            Label end = new Label();
            out.add(Opcode.LDI, step.register(last), Literal.of(1));
            out.add(test.branch(step, end));
            out.add(Opcode.LDI, step.register(last), Literal.of(0));
            out.add(end);
        };
        code.perform(new Template(expansion, false, test.bit() == null, false), operands);
        return flag;
    }

    private Test equal(Operand left, Operand right) {
        int size = Values.significantBytes(Values.rangeOf(left).union(Values.rangeOf(right)));
        List<Source> leftBytes = values.of(left, size);
        List<Source> rightBytes = values.of(right, size);
        List<Source> firsts = new ArrayList<>();
        List<Source> seconds = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            boolean isTurned = leftBytes.get(i) instanceof Immediate;
            Source second = isTurned ? leftBytes.get(i) : rightBytes.get(i);
            if (!leftBytes.get(i).equals(rightBytes.get(i))) {
                // Only the first comparison can take a constant, and for equality any order will do.
                boolean goesFirst = isLoaded(second) && (seconds.isEmpty() || !isLoaded(seconds.get(0)));
                firsts.add(goesFirst ? 0 : firsts.size(), isTurned ? rightBytes.get(i) : leftBytes.get(i));
                seconds.add(goesFirst ? 0 : seconds.size(), second);
            }
        }
        Bytes.Bit bit =
                firsts.size() == 1 && seconds.get(0).equals(Bytes.ZERO) ? code.isolatedBit(firsts.get(0)) : null;
        if (bit != null) {
            return new Test(Opcode.SBRC, bit);
        }
        chain(firsts.isEmpty() ? List.of(Bytes.ZERO) : firsts, firsts.isEmpty() ? List.of(Bytes.ZERO) : seconds);
        return new Test(Opcode.BREQ, null);
    }

    private Test less(Operand left, Operand right, boolean isSigned) {
        Range both = Values.rangeOf(left).union(Values.rangeOf(right));
        int size = Values.significantBytes(both);
        if (left instanceof Constant.Int known
                && !(right instanceof Constant.Int)
                && known.value() != (isSigned ? Integer.MAX_VALUE : -1)) {
            Constant.Int next = Constant.of(known.value() + 1);
            if (Values.significantBytes(both.union(Range.of(next.value()))) == size) {
                return less(right, next, isSigned).opposite();
            }
        }
        boolean needsSign = isSigned && both.min() < 0;
        List<Source> leftBytes = values.of(left, size);
        if (needsSign && right.equals(Constant.ZERO)) {
            return new Test(Opcode.SBRS, new Bytes.Bit(leftBytes.get(size - 1), 7));
        }
        List<Source> rightBytes = values.of(right, size);
        int low = 0;
        while (low < size - 1 && rightBytes.get(low).equals(Bytes.ZERO)) {
            low++;
        }
        chain(leftBytes.subList(low, size), rightBytes.subList(low, size));
        return new Test(needsSign ? Opcode.BRLT : Opcode.BRLO, null);
    }

    private void chain(List<Source> left, List<Source> right) {
        for (int i = 0; i < left.size(); i++) {
            if (i == 0 && isLoaded(right.get(0))) {
                code.apply(Opcode.CPI, left.get(0), Literal.of((Immediate) right.get(0)));
            } else {
                code.apply(i == 0 ? Opcode.CP : Opcode.CPC, left.get(i), right.get(i));
            }
        }
    }

    /** Whether it is a constant that no register holds for good. */
    private static boolean isLoaded(Source source) {
        return source instanceof Immediate && !source.equals(Bytes.ZERO);
    }
}
