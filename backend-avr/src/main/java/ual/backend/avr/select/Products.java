package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Registers;
import ual.codegen.assembly.Label;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;

/** Multiplies byte by byte, leaving out the products of zero bytes and those that fall beyond the result. */
final class Products {
    private final Bytes code;

    Products(Bytes code) {
        this.code = code;
    }

    /** How many multiplications {@link #multiply} takes at most. */
    static int count(int leftSize, int rightSize, int size) {
        int count = 0;
        for (int i = 0; i < Math.min(leftSize, size); i++) {
            count += Math.min(rightSize, size - i);
        }
        return count;
    }

    /** The low bytes of a product. A signed factor is taken as unsigned, and what that adds is subtracted after. */
    List<Source> multiply(
            List<Source> left, boolean isLeftSigned, List<Source> right, boolean isRightSigned, int size) {
        if (left.size() == 1 && right.size() == 1 && size > 1 && (isLeftSigned || isRightSigned)) {
            Opcode opcode = isLeftSigned && isRightSigned ? Opcode.MULS : Opcode.MULSU;
            List<Source> product = isLeftSigned
                    ? product(opcode, left.get(0), right.get(0), 2)
                    : product(opcode, right.get(0), left.get(0), 2);
            return Bytes.padded(product, size, code.sign(product.get(1)));
        }
        List<Source> product = unsigned(left, right, size);
        if (isLeftSigned && left.size() < size) {
            Source fill = isRightSigned ? code.sign(right.get(right.size() - 1)) : Bytes.ZERO;
            product = correct(product, left, Bytes.padded(right, size, fill));
        }
        if (isRightSigned && right.size() < size) {
            product = correct(product, right, Bytes.padded(left, size, Bytes.ZERO));
        }
        return product;
    }

    /** Adds the product of two unsigned numbers to a sum. */
    List<Source> multiplyAdd(List<Source> start, List<Source> left, List<Source> right) {
        List<Source> sum = new ArrayList<>(start);
        for (int i = 0; i < left.size(); i++) {
            for (int j = 0; j < right.size() && i + j < sum.size(); j++) {
                if (!left.get(i).equals(Bytes.ZERO) && !right.get(j).equals(Bytes.ZERO)) {
                    List<Source> window = sum.subList(i + j, sum.size());
                    Collections.copy(window, accumulate(window, left.get(i), right.get(j)));
                }
            }
        }
        return sum;
    }

    private List<Source> correct(List<Source> product, List<Source> signed, List<Source> other) {
        List<Virtual> high = code.copy(product.subList(signed.size(), product.size()));
        int size = high.size();
        List<MachineOperand> operands = new ArrayList<>();
        high.forEach(register -> operands.add(MachineOperand.modify(register, Registers.ANY)));
        operands.add(code.input(signed.get(signed.size() - 1), Registers.ANY));
        int[] positions = new int[size];
        for (int i = 0; i < size; i++) {
            if (!other.get(i).equals(Bytes.ZERO)) {
                positions[i] = operands.size();
                operands.add(code.input(other.get(i), Registers.ANY));
            }
        }
        code.perform(
                Template.pure((step, out) -> {
                    Label end = new Label();
                    out.add(new Branch(Opcode.SBRC, step.register(size), 7, end));
                    for (int i = 0; i < size; i++) {
                        out.add(
                                i == 0 ? Opcode.SUB : Opcode.SBC,
                                step.register(i),
                                positions[i] == 0 ? Registers.ZERO : step.register(positions[i]));
                    }
                    out.add(end);
                }),
                operands);
        List<Source> corrected = new ArrayList<>(product.subList(0, signed.size()));
        corrected.addAll(high);
        return corrected;
    }

    private List<Source> unsigned(List<Source> left, List<Source> right, int size) {
        List<Source> sum = Bytes.padded(List.of(), Math.min(size, left.size() + right.size()), Bytes.ZERO);
        // The even columns first: one product of each finds its bytes still zero, and is moved instead of added.
        List<int[]> later = new ArrayList<>();
        for (int parity = 0; parity < 2; parity++) {
            for (int column = parity; column < sum.size(); column += 2) {
                for (int i = Math.max(0, column - right.size() + 1); i <= column && i < left.size(); i++) {
                    if (left.get(i).equals(Bytes.ZERO) || right.get(column - i).equals(Bytes.ZERO)) {
                        continue;
                    }
                    List<Source> window = sum.subList(column, Math.min(sum.size(), column + 2));
                    if (Collections.frequency(window, Bytes.ZERO) == window.size()) {
                        Collections.copy(
                                window, product(Opcode.MUL, left.get(i), right.get(column - i), window.size()));
                    } else {
                        later.add(new int[] {i, column - i});
                    }
                }
            }
        }
        for (int[] factors : later) {
            List<Source> window = sum.subList(factors[0] + factors[1], sum.size());
            Collections.copy(window, accumulate(window, left.get(factors[0]), right.get(factors[1])));
        }
        return Bytes.padded(sum, size, Bytes.ZERO);
    }

    private List<Source> product(Opcode opcode, Source left, Source right, int size) {
        List<Virtual> product = code.fresh(size);
        List<MachineOperand> operands = factors(opcode, left, right);
        product.forEach(register -> operands.add(MachineOperand.write(register, Registers.ANY)));
        code.perform(
                Template.pure((step, out) -> {
                    out.add(opcode, step.register(0), step.register(1));
                    for (int i = 0; i < size; i++) {
                        out.add(Opcode.MOV, step.register(2 + i), Registers.SCRATCH + i);
                    }
                }),
                operands);
        return List.copyOf(product);
    }

    private List<Virtual> accumulate(List<Source> sum, Source left, Source right) {
        List<Virtual> total = code.copy(sum);
        List<MachineOperand> operands = factors(Opcode.MUL, left, right);
        total.forEach(register -> operands.add(MachineOperand.modify(register, Registers.ANY)));
        code.perform(
                Template.pure((step, out) -> {
                    out.add(Opcode.MUL, step.register(0), step.register(1));
                    for (int i = 0; i < total.size(); i++) {
                        out.add(
                                i == 0 ? Opcode.ADD : Opcode.ADC,
                                step.register(2 + i),
                                i < 2 ? Registers.SCRATCH + i : Registers.ZERO);
                    }
                }),
                operands);
        return total;
    }

    private List<MachineOperand> factors(Opcode opcode, Source left, Source right) {
        return new ArrayList<>(List.of(code.input(left, opcode.registers()), code.input(right, opcode.registers())));
    }
}
