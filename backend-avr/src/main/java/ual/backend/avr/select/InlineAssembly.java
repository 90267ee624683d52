package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.List;
import ual.backend.avr.emit.Expansion;
import ual.backend.avr.emit.Routine;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Core;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.backend.avr.isa.Verbatim;
import ual.backend.avr.select.AssemblyParser.Parsed;
import ual.backend.avr.select.AssemblyParser.Register;
import ual.codegen.allocate.Step;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.MachineOperand.Role;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Virtual;
import ual.ir.Assembly;
import ual.ir.Instruction;
import ual.ir.Rejection;

/**
 * Makes one operation of a piece of inline assembly. Each variable gets upper registers of its own, in aligned pairs, as
 * far restricted as the instructions on it need. Each register that the text names is an operand too, so nothing else is in it.
 */
final class InlineAssembly {
    private final Instruction instruction;
    private final Assembly assembly;
    private final List<Parsed> parsed;

    /** For each variable its first operand; one of four bytes has two. */
    private final List<Integer> firstOperands = new ArrayList<>();

    private final List<RegisterSet> allowed = new ArrayList<>();
    private final List<Integer> widths = new ArrayList<>();
    private RegisterSet named = RegisterSet.NONE;

    private InlineAssembly(Instruction instruction, Core core) {
        this.instruction = instruction;
        assembly = (Assembly) instruction.attribute();
        parsed = new AssemblyParser(assembly, instruction.place(), core).parse();
        for (Assembly.Slot slot : assembly.slots()) {
            firstOperands.add(allowed.size());
            int size = slot.type().bytes();
            for (int i = 0; i < size; i += 2) {
                allowed.add(size == 1 ? Registers.UPPER : Registers.UPPER.intersect(Registers.EVEN));
                widths.add(Math.min(size, 2));
            }
        }
        parsed.forEach(this::constrain);
        for (int i = 0; i < allowed.size(); i++) {
            allowed.set(i, allowed.get(i).without(named).without(widths.get(i) == 2 ? named.below() : named));
        }
        requireRoom();
    }

    static void select(Instruction instruction, Core core, Bytes code, Values values) {
        new InlineAssembly(instruction, core).select(code, values);
    }

    private void select(Bytes code, Values values) {
        List<MachineOperand> operands = new ArrayList<>();
        for (int i = 0; i < assembly.slots().size(); i++) {
            Assembly.Slot slot = assembly.slots().get(i);
            int size = slot.type().bytes();
            List<Virtual> bytes = slot.isRead()
                    ? code.copy(values.of(instruction.operand(assembly.operandOf(i)), size))
                    : code.fresh(size);
            Role role = slot.isRead() ? Role.MODIFY : Role.EARLY_WRITE;
            for (int low = 0; low < size; low += 2) {
                operands.add(new MachineOperand(
                        role,
                        bytes.get(low),
                        size == 1 ? null : bytes.get(low + 1),
                        allowed.get(operands.size()),
                        false));
            }
            if (slot.isWritten()) {
                values.define(instruction.results().get(assembly.resultOf(i)), Bytes.padded(bytes, 4, Bytes.ZERO));
            }
        }
        for (int register : named.without(RegisterSet.range(0, Registers.ZERO)).toList()) {
            operands.add(MachineOperand.writeEarly(code.fresh(), RegisterSet.of(register)));
        }
        code.perform(Template.effect(new Text(parsed, firstOperands)), operands);
    }

    private record Text(List<Parsed> parsed, List<Integer> firstOperands) implements Expansion {
        @Override
        public void expand(Step.Perform step, Routine out) {
            List<Plain> instructions = new ArrayList<>();
            for (Parsed each : parsed) {
                instructions.add(new Plain(
                        each.opcode(), numberOf(each.d(), step), numberOf(each.r(), step), Literal.of(each.k())));
            }
            out.add(new Verbatim(instructions));
        }

        @Override
        public int stackBytes() {
            return (int)
                    parsed.stream().filter(each -> each.opcode() == Opcode.PUSH).count();
        }

        private int numberOf(Register register, Step.Perform step) {
            return register.slot() < 0
                    ? register.number()
                    : step.register(firstOperands.get(register.slot()) + register.number() / 2) + register.number() % 2;
        }
    }

    private void constrain(Parsed each) {
        String text = each.opcode().text();
        for (int pointer : Registers.POINTERS.toList()) {
            if (text.indexOf("XYZ".charAt((pointer - Registers.X) / 2)) >= 0) {
                named = named.with(pointer).with(pointer + 1);
            }
        }
        if (text.contains("D")) {
            constrain(each.d(), each);
        }
        if (text.contains("R")) {
            constrain(each.r(), each);
        }
    }

    private void constrain(Register register, Parsed user) {
        RegisterSet choice = user.opcode().registers();
        boolean isWord = choice.equals(Registers.EVEN) || choice.equals(Registers.WORDS);
        if (register.slot() < 0) {
            named = named.with(register.number()).with(register.number() + (isWord ? 1 : 0));
            return;
        }
        int operand = firstOperands.get(register.slot()) + register.number() / 2;
        boolean isHigh = register.number() % 2 == 1;
        if (isWord && (isHigh || widths.get(operand) == 1)) {
            throw assembly.reject(
                    instruction.place(),
                    user.line(),
                    "this instruction takes two bytes of a variable, from byte 0 or 2");
        }
        allowed.set(operand, allowed.get(operand).intersect(isHigh ? choice.below() : choice));
    }

    /** The classes are nested or apart, so there is room if each holds those within it, and all pairs have pairs. */
    private void requireRoom() {
        for (int i = 0; i < allowed.size(); i++) {
            int needed = 0;
            for (int j = 0; j < allowed.size(); j++) {
                needed += covered(j).without(covered(i)).isEmpty() ? widths.get(j) : 0;
            }
            if (needed > covered(i).size()) {
                throw new Rejection(
                        instruction.place(),
                        "there are not enough registers for the variables of this assembly",
                        List.of(
                                "they share r16 to r31 with the registers that it names; adiw and sbiw take r24 and up, mulsu and fmul r16 to r23"));
            }
        }
    }

    private RegisterSet covered(int operand) {
        RegisterSet low = allowed.get(operand);
        return widths.get(operand) == 2 ? low.union(low.above()) : low;
    }
}
