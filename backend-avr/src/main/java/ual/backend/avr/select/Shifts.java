package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Core;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.codegen.assembly.Label;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Constant;
import ual.ir.Goal;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;

/** Shifts: whole bytes for nothing, then the bits one by one, by a swap of nibbles, or from the other side. */
final class Shifts {
    private static final Immediate HIGH_NIBBLE = Immediate.of(0xF0);
    private static final Immediate LOW_NIBBLE = Immediate.of(0x0F);

    /** A loop is this many instructions longer than one step. */
    private static final int LOOP_OVERHEAD = 3;

    private final Bytes code;
    private final Values values;
    private final Core core;
    private final Goal goal;

    Shifts(Bytes code, Values values, Core core, Goal goal) {
        this.core = core;
        this.code = code;
        this.values = values;
        this.goal = goal;
    }

    List<Source> shift(Op op, Operand value, Operand count, int size) {
        boolean isNegative = Values.mayBeNegative(value);
        boolean isSigned = op == Op.SHR && isNegative;
        List<Source> bytes = op == Op.SHL
                ? values.of(value, size)
                : op == Op.USHR && isNegative ? values.of(value, 4) : values.significant(value);
        Opcode first = op == Op.SHL ? Opcode.ADD : isSigned ? Opcode.ASR : Opcode.LSR;
        List<Source> shifted;
        if (goal == Goal.SPEED
                && count instanceof Value
                && bytes.size() == 1
                && !isSigned
                && Values.rangeOf(count).max() > 3
                && new Range(0, 7).contains(Values.rangeOf(count))) {
            shifted = List.of(
                    byBitsOfCount(first, bytes.get(0), values.of(count, 1).get(0)));
        } else if (!(count instanceof Constant.Int known)) {
            shifted = loop(
                    first,
                    bytes,
                    values.of(count, 1).get(0),
                    Values.rangeOf(count).min() > 0);
        } else if (op == Op.SHL) {
            shifted = left(bytes, known.value());
        } else {
            shifted = right(bytes, known.value(), isSigned, size);
        }
        boolean needsSign = isSigned && shifted.size() < size;
        return Bytes.padded(shifted, size, needsSign ? code.sign(shifted.get(shifted.size() - 1)) : Bytes.ZERO);
    }

    private List<Source> left(List<Source> bytes, int count) {
        List<Source> result = Bytes.padded(List.of(), Math.min(count / 8, bytes.size()), Bytes.ZERO);
        List<Source> rest = bytes.subList(0, bytes.size() - result.size());
        while (!rest.isEmpty() && rest.get(0).equals(Bytes.ZERO)) {
            result.add(Bytes.ZERO);
            rest = rest.subList(1, rest.size());
        }
        int inputs = rest.size();
        while (inputs > 0 && rest.get(inputs - 1).equals(Bytes.ZERO)) {
            inputs--;
        }
        if (inputs > 0) {
            result.addAll(leftByBits(rest.subList(0, Math.min(rest.size(), inputs + 1)), inputs, count % 8));
        }
        return result;
    }

    private List<Source> leftByBits(List<Source> bytes, int inputs, int bits) {
        int size = bytes.size();
        if (core.hasMultiplier() && inputs == 1 && size == 2 && bits >= 2 && bits < 7) {
            return new Products(code).multiply(bytes.subList(0, 1), false, List.of(Immediate.of(1 << bits)), false, 2);
        }
        if (bits == 7 || (size > 1 && (8 - bits) * (inputs + 1) + 1 < bits * size)) {
            List<Source> wider = new ArrayList<>(List.of(Bytes.ZERO));
            wider.addAll(bytes.subList(0, inputs));
            return repeat(Opcode.LSR, wider, 8 - bits).subList(0, size);
        }
        if (bits < 4 || size > 2) {
            return repeat(Opcode.ADD, bytes, bits);
        }
        return repeat(Opcode.ADD, byNibble(bytes, HIGH_NIBBLE), bits - 4);
    }

    /** May give fewer bytes than asked for, which then extend as the value does. */
    private List<Source> right(List<Source> bytes, int count, boolean isSigned, int size) {
        Source top = bytes.get(bytes.size() - 1);
        int bits = count % 8;
        if (count >= 8 * bytes.size() - (isSigned ? 1 : 0)) {
            return List.of(isSigned ? code.sign(top) : Bytes.ZERO);
        }
        List<Source> rest = bytes.subList(count / 8, Math.min(bytes.size(), count / 8 + size + 1));
        int width = rest.size();
        boolean hasSpareByte = width > size;
        if (width == 2 && hasSpareByte && bits == 4) {
            Source low = code.logic(Op.AND, code.unary(Opcode.SWAP, rest.get(0)), LOW_NIBBLE);
            return List.of(
                    code.logic(Op.OR, low, code.logic(Op.AND, code.unary(Opcode.SWAP, rest.get(1)), HIGH_NIBBLE)));
        }
        if (hasSpareByte && (8 - bits) <= bits) {
            return repeat(Opcode.ADD, rest, 8 - bits).subList(1, width);
        }
        if (!hasSpareByte
                && (bits == 7 || (8 - bits) * (width + 1) + 1 < bits * width - (width == 2 && !isSigned ? 2 : 0))) {
            return rightFromTheLeft(rest, bits, isSigned);
        }
        if (bits >= 4 && width <= 2 && !isSigned) {
            List<Source> reversed = new ArrayList<>(rest);
            Collections.reverse(reversed);
            List<Source> swapped = byNibble(reversed, LOW_NIBBLE);
            Collections.reverse(swapped);
            return repeat(Opcode.LSR, swapped, bits - 4);
        }
        return repeat(isSigned ? Opcode.ASR : Opcode.LSR, rest, bits);
    }

    private List<Source> rightFromTheLeft(List<Source> bytes, int bits, boolean isSigned) {
        List<Virtual> wider = code.copy(Bytes.padded(bytes, bytes.size() + 1, Bytes.ZERO));
        Virtual top = wider.get(bytes.size());
        for (int i = 0; i < bytes.size(); i++) {
            code.apply(i == 0 ? Opcode.ADD : Opcode.ADC, wider.get(i), wider.get(i));
        }
        code.apply(isSigned ? Opcode.SBC : Opcode.ADC, top, top);
        return repeat(Opcode.ADD, List.copyOf(wider), 7 - bits).subList(1, wider.size());
    }

    /** Shifts one or two bytes by four bits, from the first towards the second. The mask is of what stays in a byte. */
    private List<Source> byNibble(List<Source> bytes, Immediate mask) {
        Source first = code.unary(Opcode.SWAP, bytes.get(0));
        if (bytes.size() == 1) {
            return new ArrayList<>(List.of(code.logic(Op.AND, first, mask)));
        }
        Source second = bytes.get(1).equals(Bytes.ZERO)
                ? Bytes.ZERO
                : code.logic(Op.AND, code.unary(Opcode.SWAP, bytes.get(1)), mask);
        second = code.logic(Op.XOR, second, first);
        first = code.logic(Op.AND, first, mask);
        return new ArrayList<>(List.of(first, code.logic(Op.XOR, second, first)));
    }

    private List<Source> repeat(Opcode first, List<Source> bytes, int times) {
        if (goal == Goal.SIZE && times * bytes.size() > bytes.size() + LOOP_OVERHEAD) {
            return loop(first, bytes, Immediate.of(times), true);
        }
        return unrolled(code, first, bytes, times);
    }

    /** Shifts a bit at a time. {@code first} is {@code ADD} to go left, else what the top byte gets. */
    static List<Source> unrolled(Bytes code, Opcode first, List<Source> bytes, int times) {
        List<Source> shifted = bytes;
        for (int time = 0; time < times; time++) {
            List<Virtual> copies = code.copy(shifted);
            for (int i = 0; i < copies.size(); i++) {
                if (first == Opcode.ADD) {
                    code.apply(i == 0 ? first : Opcode.ADC, copies.get(i), copies.get(i));
                } else {
                    code.apply(i == 0 ? first : Opcode.ROR, copies.get(copies.size() - 1 - i));
                }
            }
            shifted = List.copyOf(copies);
        }
        return shifted;
    }

    private List<Source> loop(Opcode first, List<Source> bytes, Source count, boolean runsOnce) {
        int size = bytes.size();
        List<Virtual> shifted = code.copy(bytes);
        List<MachineOperand> operands = new ArrayList<>();
        shifted.forEach(register -> operands.add(MachineOperand.modify(register, Registers.ANY)));
        operands.add(MachineOperand.modify(code.copy(count), Registers.ANY));
        code.perform(
                Template.pure((step, out) -> {
                    Label again = new Label();
                    Label test = new Label();
                    if (!runsOnce) {
                        out.add(Jump.to(test));
                    }
                    out.add(again);
                    for (int i = 0; i < size; i++) {
                        if (first == Opcode.ADD) {
                            out.add(i == 0 ? first : Opcode.ADC, step.register(i), step.register(i));
                        } else {
                            out.add(i == 0 ? first : Opcode.ROR, step.register(size - 1 - i));
                        }
                    }
                    out.add(test);
                    out.add(Opcode.DEC, step.register(size));
                    out.add(Branch.on(runsOnce ? Opcode.BRNE : Opcode.BRPL, again));
                }),
                operands);
        return List.copyOf(shifted);
    }

    /** A byte by up to 7 places, in 10 cycles; the single bit of {@code 1 << n} takes 6. */
    private Source byBitsOfCount(Opcode first, Source value, Source count) {
        Virtual shifted = code.copy(value);
        boolean isOneBit = first == Opcode.ADD && value.equals(Immediate.of(1));
        code.perform(
                Template.pure((step, out) -> {
                    int register = step.register(0);
                    Plain once = Plain.of(first, register, first == Opcode.ADD ? register : 0);
                    BiConsumer<Integer, Plain> ifSet = (bit, instruction) -> {
                        Label after = new Label();
                        out.add(new Branch(Opcode.SBRC, step.register(1), bit, after));
                        out.add(instruction);
                        out.add(after);
                    };
                    ifSet.accept(1, isOneBit ? Plain.of(Opcode.LDI, register, Literal.of(4)) : once);
                    if (!isOneBit) {
                        ifSet.accept(1, once);
                    }
                    ifSet.accept(0, once);
                    ifSet.accept(2, Plain.of(Opcode.SWAP, register));
                    if (!isOneBit) {
                        ifSet.accept(2, Plain.of(Opcode.ANDI, register, Literal.of(first == Opcode.ADD ? 0xF0 : 0x0F)));
                    }
                }),
                List.of(
                        MachineOperand.modify(shifted, Registers.UPPER),
                        MachineOperand.modify(code.copy(count), Registers.ANY)));
        return shifted;
    }
}
