package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Core;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Registers;
import ual.codegen.assembly.Label;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Goal;
import ual.ir.Op;

/** The routines that multiply and divide, each made when first needed. They are allocated like any other function. */
final class Helpers {
    private final Core core;
    private final Goal goal;
    private final Map<String, MachineFunction> made = new LinkedHashMap<>();

    Helpers(Core core, Goal goal) {
        this.core = core;
        this.goal = goal;
    }

    Collection<MachineFunction> all() {
        return made.values();
    }

    /** Takes two numbers of that many bytes, the smaller best second, and gives as many bytes of their product. */
    MachineFunction multiply(int size) {
        String name = "multiply" + 8 * size;
        MachineFunction function = made.get(name);
        if (function == null) {
            function = start(name);
            Bytes code = new Bytes(function);
            List<Source> left = parameter(function, code, size);
            List<Source> right = parameter(function, code, size);
            code.leave(
                    core.hasMultiplier()
                            ? new Products(code).multiply(left, false, right, false, size)
                            : shiftAndAdd(code, left, right));
        }
        return function;
    }

    /** Goes on only as long as the right factor has bits left. */
    private static List<Source> shiftAndAdd(Bytes code, List<Source> left, List<Source> right) {
        int size = left.size();
        List<Virtual> product = code.copy(Bytes.padded(List.of(), size, Bytes.ZERO));
        List<MachineOperand> operands = new ArrayList<>();
        for (List<Virtual> number : List.of(product, code.copy(left), code.copy(right))) {
            number.forEach(register -> operands.add(MachineOperand.modify(register, Registers.ANY)));
        }
        code.perform(
                Template.pure((step, out) -> {
                    Label again = new Label();
                    Label even = new Label();
                    out.add(again);
                    for (int i = size - 1; i >= 0; i--) {
                        out.add(i == size - 1 ? Opcode.LSR : Opcode.ROR, step.register(2 * size + i));
                    }
                    out.add(Branch.on(Opcode.BRSH, even));
                    for (int i = 0; i < size; i++) {
                        out.add(i == 0 ? Opcode.ADD : Opcode.ADC, step.register(i), step.register(size + i));
                    }
                    out.add(even);
                    for (int i = 0; i < size; i++) {
                        out.add(i == 0 ? Opcode.ADD : Opcode.ADC, step.register(size + i), step.register(size + i));
                    }
                    for (int i = 0; i < size; i++) {
                        out.add(i == 0 ? Opcode.CP : Opcode.CPC, step.register(2 * size + i), Registers.ZERO);
                    }
                    out.add(Branch.on(Opcode.BRNE, again));
                }),
                operands);
        return List.copyOf(product);
    }

    /** Takes a dividend and a divisor that is no wider, and gives a quotient and a remainder of those widths. */
    MachineFunction divide(int dividendSize, int divisorSize, boolean isSigned) {
        String name = (isSigned ? "divide_signed" : "divide") + 8 * dividendSize + "by" + 8 * divisorSize;
        MachineFunction function = made.get(name);
        if (function != null) {
            return function;
        }
        function = start(name);
        Bytes code = new Bytes(function);
        List<Source> dividend = parameter(function, code, dividendSize);
        List<Source> divisor = parameter(function, code, divisorSize);
        code.leave(isSigned ? signed(code, dividend, divisor) : unsigned(code, dividend, divisor));
        return function;
    }

    /** Takes only a dividend, and gives what {@link #divide} would. The divisor is positive. */
    MachineFunction divideByConstant(int dividendSize, int divisorSize, boolean isSigned, int divisor) {
        String name = (isSigned ? "divide_signed" : "divide") + 8 * dividendSize + "_by_" + divisor;
        MachineFunction function = made.get(name);
        if (function != null) {
            return function;
        }
        function = start(name);
        Bytes code = new Bytes(function);
        List<Source> dividend = parameter(function, code, dividendSize);
        Source sign = code.copy(dividend.get(dividendSize - 1));
        // Four bytes that are not signed are still below 2^31.
        long greatest = isSigned || dividendSize == 4 ? 1L << (8 * dividendSize - 1) : (1L << (8 * dividendSize)) - 1;
        List<Source> results = ConstantDivision.of(divisor, greatest)
                .divide(isSigned ? negateIf(code, dividend, sign) : dividend, divisorSize, code);
        if (isSigned) {
            List<Source> remainder = negateIf(code, results.subList(dividendSize, results.size()), sign);
            results = negateIf(code, results.subList(0, dividendSize), sign);
            results.addAll(remainder);
        }
        code.leave(results);
        return function;
    }

    private List<Source> unsigned(Bytes code, List<Source> dividend, List<Source> divisor) {
        List<Virtual> results = code.copy(Bytes.padded(dividend, dividend.size() + divisor.size(), Bytes.ZERO));
        List<MachineOperand> operands = new ArrayList<>();
        results.forEach(register -> operands.add(MachineOperand.modify(register, Registers.ANY)));
        divisor.forEach(register -> operands.add(MachineOperand.read(register, Registers.ANY)));
        operands.add(MachineOperand.writeEarly(code.fresh(), Registers.UPPER));
        code.perform(Template.pure(new LongDivision(dividend.size(), divisor.size(), goal == Goal.SPEED)), operands);
        return List.copyOf(results);
    }

    private List<Source> signed(Bytes code, List<Source> dividend, List<Source> divisor) {
        int size = dividend.size();
        Source dividendTop = dividend.get(size - 1);
        Source divisorTop = divisor.get(divisor.size() - 1);
        Source signs = code.logic(Op.XOR, dividendTop, divisorTop);
        Source remainderSign = code.copy(dividendTop);
        List<Source> magnitudes = negateIf(code, dividend, dividendTop);
        magnitudes.addAll(negateIf(code, divisor, divisorTop));
        List<Virtual> unsigned = code.call(divide(size, divisor.size(), false), magnitudes, magnitudes.size());
        List<Source> results = negateIf(code, unsigned.subList(0, size), signs);
        results.addAll(negateIf(code, unsigned.subList(size, unsigned.size()), remainderSign));
        return results;
    }

    /** Negates the number if the top bit of the sign is set. */
    private static List<Source> negateIf(Bytes code, List<? extends Source> number, Source sign) {
        List<Virtual> result = code.copy(number);
        int size = result.size();
        List<MachineOperand> operands = new ArrayList<>();
        result.forEach(register -> operands.add(MachineOperand.modify(register, Registers.UPPER)));
        operands.add(MachineOperand.read(sign, Registers.ANY));
        code.perform(
                Template.pure((step, out) -> {
                    Label end = new Label();
                    out.add(new Branch(Opcode.SBRC, step.register(size), 7, end));
                    for (int i = 1; i < size; i++) {
                        out.add(Opcode.COM, step.register(i));
                    }
                    out.add(Opcode.NEG, step.register(0));
                    for (int i = 1; i < size; i++) {
                        out.add(Opcode.SBCI, step.register(i), Literal.of(0xFF));
                    }
                    out.add(end);
                }),
                operands);
        return new ArrayList<>(result);
    }

    private MachineFunction start(String name) {
        MachineFunction function = new MachineFunction(name);
        function.blocks().add(new MachineBlock(1));
        made.put(name, function);
        return function;
    }

    private static List<Source> parameter(MachineFunction function, Bytes code, int size) {
        List<Virtual> bytes = code.fresh(size);
        function.parameters().addAll(bytes);
        return List.copyOf(bytes);
    }
}
