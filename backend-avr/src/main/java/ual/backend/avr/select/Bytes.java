package ual.backend.avr.select;

import static ual.codegen.machine.MachineOperand.modify;
import static ual.codegen.machine.MachineOperand.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.backend.avr.emit.Expansion;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Registers;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Label;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Arithmetic;
import ual.ir.Constant;
import ual.ir.Op;
import ual.ir.Place;

/** Appends operations on bytes, and on numbers made of them, to a block. It folds what constant bytes allow. */
final class Bytes {
    static final Immediate ZERO = Immediate.ZERO;
    static final Immediate ONES = Immediate.of(0xFF);

    /** A bit of a byte. */
    record Bit(Source source, int number) {}

    private final MachineFunction function;
    private final Map<Source, Bit> isolatedBits = new HashMap<>();
    private final Map<MachineBlock, Map<Source, Source>> hoisted = new HashMap<>();
    private final Map<Source, Source> signs = new HashMap<>();
    private MachineBlock block;
    private @Nullable MachineBlock beforeLoop;
    private Place place = Place.NOWHERE;

    Bytes(MachineFunction function) {
        this.function = function;
        block = function.blocks().get(0);
    }

    /** Constants that the block needs in registers go to the end of {@code beforeLoop}, if there is one. */
    void moveTo(MachineBlock next, @Nullable MachineBlock beforeLoop) {
        block = next;
        this.beforeLoop = beforeLoop;
        signs.clear();
    }

    void setPlace(Place place) {
        this.place = place;
    }

    /** The byte's value if it is a number, else -1. */
    static int number(Source source) {
        return source instanceof Immediate immediate && immediate.constant() instanceof Constant.Int known
                ? known.value()
                : -1;
    }

    static List<Source> padded(List<? extends Source> bytes, int count, Source fill) {
        List<Source> padded = new ArrayList<>(bytes.subList(0, Math.min(count, bytes.size())));
        while (padded.size() < count) {
            padded.add(fill);
        }
        return padded;
    }

    List<Virtual> fresh(int count) {
        List<Virtual> registers = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            registers.add(function.newRegister());
            if (i % 2 == 1) {
                function.suggestPair(registers.get(i - 1), registers.get(i));
            }
        }
        return registers;
    }

    Virtual fresh() {
        return function.newRegister();
    }

    void move(List<Virtual> targets, List<? extends Source> sources) {
        block.instructions().add(new MachineInstruction.Move(targets, List.copyOf(sources), place));
    }

    List<Virtual> copy(List<? extends Source> sources) {
        List<Virtual> copies = fresh(sources.size());
        move(copies, sources);
        return copies;
    }

    Virtual copy(Source source) {
        return copy(List.of(source)).get(0);
    }

    void perform(Template template, List<MachineOperand> operands) {
        block.instructions().add(new MachineInstruction.Perform(template, operands, RegisterSet.NONE, place));
    }

    void perform(Template template, MachineOperand... operands) {
        perform(template, List.of(operands));
    }

    void performDestroying(Template template, MachineOperand operand, RegisterSet clobbers) {
        block.instructions().add(new MachineInstruction.Perform(template, List.of(operand), clobbers, place));
    }

    List<Virtual> call(MachineFunction callee, List<Source> arguments, int resultCount) {
        List<Virtual> results = fresh(resultCount);
        block.instructions().add(new MachineInstruction.Call(callee, arguments, results, place));
        signs.clear();
        return results;
    }

    void leave(List<Source> results) {
        block.instructions().add(new MachineInstruction.Return(results, place));
    }

    /** An operand that reads a byte, which may be a constant that was loaded before the loop. */
    MachineOperand input(Source source, RegisterSet allowed) {
        MachineBlock home = beforeLoop;
        if (source instanceof Virtual || home == null) {
            return read(source, source instanceof Virtual ? allowed : allowed.intersect(Registers.UPPER));
        }
        Source register = hoisted.computeIfAbsent(home, unused -> new HashMap<>())
                .computeIfAbsent(source, unused -> {
                    Virtual loaded = fresh();
                    home.instructions()
                            .add(
                                    home.instructions().size() - 1,
                                    new MachineInstruction.Move(List.of(loaded), List.of(source), place));
                    return loaded;
                });
        return read(register, allowed);
    }

    /** One instruction on one or two registers. The first is changed in place if the instruction writes it. */
    void apply(Opcode opcode, Source first, Source second) {
        if (first.equals(ZERO)) {
            perform(
                    template(opcode, (step, out) -> out.add(opcode, Registers.ZERO, step.register(0))),
                    input(second, Registers.ANY));
        } else if (second.equals(ZERO)) {
            perform(
                    template(opcode, (step, out) -> out.add(opcode, step.register(0), Registers.ZERO)),
                    operand(opcode, first));
        } else if (first.equals(second)) {
            perform(
                    template(opcode, (step, out) -> out.add(opcode, step.register(0), step.register(0))),
                    operand(opcode, first));
        } else {
            perform(
                    template(opcode, (step, out) -> out.add(opcode, step.register(0), step.register(1))),
                    operand(opcode, first),
                    input(second, Registers.ANY));
        }
    }

    void apply(Opcode opcode, Source register, Literal constant) {
        perform(
                template(opcode, (step, out) -> out.add(opcode, step.register(0), constant)),
                operand(opcode, register));
    }

    void apply(Opcode opcode, Virtual register) {
        apply(opcode, register, Literal.NONE);
    }

    Source unary(Opcode opcode, Source source) {
        Virtual result = copy(source);
        apply(opcode, result);
        return result;
    }

    /** 0xFF if the byte's top bit is set, else 0. */
    Source sign(Source top) {
        if (number(top) >= 0) {
            return number(top) >= 0x80 ? ONES : ZERO;
        }
        Source sign = signs.get(top);
        if (sign == null) {
            Virtual register = copy(top);
            apply(Opcode.ADD, register, register);
            apply(Opcode.SBC, register, register);
            sign = register;
            signs.put(top, sign);
            signs.put(sign, sign);
        }
        return sign;
    }

    /** Completes the addition of a signed byte that was added as unsigned. */
    Source decrementIfNegative(Source high, Source added) {
        Virtual result = copy(high);
        perform(
                Template.pure((step, out) -> {
                    Label end = new Label();
                    out.add(new Branch(Opcode.SBRC, step.register(1), 7, end));
                    out.add(Opcode.DEC, step.register(0));
                    out.add(end);
                }),
                modify(result, Registers.ANY),
                read(added, Registers.ANY));
        return result;
    }

    /** If the byte is one bit of another and zeros otherwise, that bit. */
    @Nullable
    Bit isolatedBit(Source source) {
        return isolatedBits.get(source);
    }

    /** {@code AND}, {@code OR} or {@code XOR}. */
    List<Source> logic(Op op, List<? extends Source> left, List<? extends Source> right) {
        List<Source> result = new ArrayList<>();
        List<Source> changed = new ArrayList<>();
        for (int i = 0; i < left.size(); i++) {
            result.add(fold(op, left.get(i), right.get(i)));
            changed.add(left.get(i) instanceof Virtual ? left.get(i) : right.get(i));
        }
        List<Virtual> copies = copy(changed);
        for (int i = 0; i < left.size(); i++) {
            if (result.get(i) == null) {
                Source other = left.get(i) instanceof Virtual ? right.get(i) : left.get(i);
                applyLogic(op, copies.get(i), other);
                result.set(i, copies.get(i));
                if (op == Op.AND && Integer.bitCount(number(other)) == 1) {
                    isolatedBits.put(
                            copies.get(i), new Bit(changed.get(i), Integer.numberOfTrailingZeros(number(other))));
                }
            }
        }
        return result;
    }

    Source logic(Op op, Source left, Source right) {
        return logic(op, List.of(left), List.of(right)).get(0);
    }

    List<Source> add(List<? extends Source> left, List<? extends Source> right) {
        List<Source> result = new ArrayList<>();
        while (result.size() < left.size()
                && (left.get(result.size()).equals(ZERO)
                        || right.get(result.size()).equals(ZERO))) {
            result.add(left.get(result.size()).equals(ZERO) ? right.get(result.size()) : left.get(result.size()));
        }
        List<Source> changed = new ArrayList<>();
        List<Source> added = new ArrayList<>();
        for (int i = result.size(); i < left.size(); i++) {
            boolean isTurned = left.get(i) instanceof Immediate && !right.get(i).equals(ZERO);
            changed.add(isTurned ? right.get(i) : left.get(i));
            added.add(isTurned ? left.get(i) : right.get(i));
        }
        List<Virtual> sum = copy(changed);
        for (int i = 0; i < sum.size(); i++) {
            apply(
                    i == 0 ? Opcode.ADD : Opcode.ADC,
                    sum.get(i),
                    added.get(i).equals(changed.get(i)) && !added.get(i).equals(ZERO) ? sum.get(i) : added.get(i));
        }
        result.addAll(sum);
        return result;
    }

    List<Source> add(List<? extends Source> left, Expression constant) {
        int skipped =
                constant.isNumber() ? Math.min(left.size(), Integer.numberOfTrailingZeros(constant.offset()) / 8) : 0;
        List<Source> result = new ArrayList<>(left.subList(0, skipped));
        List<Virtual> sum = copy(left.subList(skipped, left.size()));
        for (int i = 0; i < sum.size(); i++) {
            Literal negated = Literal.negatedByteOf(constant, skipped + i);
            if (sum.size() == 1 && (negated.equals(Literal.of(1)) || negated.equals(Literal.of(0xFF)))) {
                apply(negated.equals(Literal.of(1)) ? Opcode.DEC : Opcode.INC, sum.get(i));
            } else if (i > 0 && negated.equals(Literal.of(0))) {
                apply(Opcode.SBC, sum.get(i), ZERO);
            } else {
                apply(i == 0 ? Opcode.SUBI : Opcode.SBCI, sum.get(i), negated);
            }
        }
        result.addAll(sum);
        return result;
    }

    List<Source> subtract(List<? extends Source> left, List<? extends Source> right) {
        int skipped = 0;
        while (skipped < left.size() && right.get(skipped).equals(ZERO)) {
            skipped++;
        }
        List<Source> result = new ArrayList<>(left.subList(0, skipped));
        if (skipped == left.size() - 1 && left.get(skipped).equals(ZERO)) {
            result.add(unary(Opcode.NEG, right.get(skipped)));
            return result;
        }
        if (left.size() == 2 && skipped == 0 && left.equals(List.of(ZERO, ZERO)) && right.get(1) instanceof Virtual) {
            List<Virtual> negated = copy(right);
            Virtual high = negated.get(1);
            apply(Opcode.NEG, high);
            apply(Opcode.NEG, negated.get(0));
            apply(Opcode.SBC, high, ZERO);
            return List.copyOf(negated);
        }
        List<Virtual> difference = copy(left.subList(skipped, left.size()));
        for (int i = 0; i < difference.size(); i++) {
            Source taken = right.get(skipped + i);
            if (taken instanceof Immediate constant && !constant.equals(ZERO)) {
                apply(i == 0 ? Opcode.SUBI : Opcode.SBCI, difference.get(i), Literal.of(constant));
            } else {
                apply(i == 0 ? Opcode.SUB : Opcode.SBC, difference.get(i), taken);
            }
        }
        result.addAll(difference);
        return result;
    }

    private static @Nullable Source fold(Op op, Source left, Source right) {
        if (number(left) >= 0 && number(right) >= 0) {
            return Immediate.of(Arithmetic.apply(op, number(left), number(right)));
        }
        Source neutral = op == Op.AND ? ONES : ZERO;
        Source absorbing = op == Op.AND ? ZERO : ONES;
        if (left.equals(neutral) || right.equals(neutral)) {
            return left.equals(neutral) ? right : left;
        }
        if (left.equals(right)) {
            return op == Op.XOR ? ZERO : left;
        }
        return op != Op.XOR && (left.equals(absorbing) || right.equals(absorbing)) ? absorbing : null;
    }

    private void applyLogic(Op op, Virtual register, Source other) {
        if (op == Op.XOR && other.equals(ONES)) {
            apply(Opcode.COM, register);
        } else if (op == Op.XOR) {
            apply(Opcode.EOR, register, other);
        } else if (other instanceof Immediate constant) {
            apply(op == Op.AND ? Opcode.ANDI : Opcode.ORI, register, Literal.of(constant));
        } else {
            apply(op == Op.AND ? Opcode.AND : Opcode.OR, register, other);
        }
    }

    private MachineOperand operand(Opcode opcode, Source source) {
        return opcode.writesRegister()
                ? modify((Virtual) source, opcode.registers())
                : input(source, opcode.registers());
    }

    private static Template template(Opcode opcode, Expansion expansion) {
        return new Template(expansion, false, opcode.readsFlags(), opcode.writesFlags());
    }
}
