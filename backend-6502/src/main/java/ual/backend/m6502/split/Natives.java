package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.List;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step.Carry;
import ual.backend.m6502.bytes.Step.Kind;
import ual.backend.m6502.inline.AssemblyParser;
import ual.backend.m6502.inline.InlineCode;
import ual.backend.m6502.isa.Mnemonic;
import ual.ir.Assembly;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Operand;

/**
 * What a board package may ask of this back end.
 *
 * <ul>
 *   <li>{@code call address [a [x [y]]] -> a carry}: calls a routine of the machine's ROM at a constant address.
 *   <li>{@code callKeepingIndexes}: the same, for one that is documented to leave X and Y alone.
 *   <li>{@code callWithoutCarry}: the same, for one that wants the carry clear.
 *   <li>{@code leave}: goes back to what started the program. {@code restart}: starts it again.
 *   <li>{@code interrupts.disable -> state} and {@code interrupts.restore state}: the state is the status register.
 * </ul>
 */
final class Natives {
    static final String DISABLE = "interrupts.disable";
    static final String RESTORE = "interrupts.restore";

    private Natives() {}

    static void split(ByteBuilder out, Values values, Instruction instruction, Endings endings, Sections.Form form) {
        if (instruction.attribute() instanceof Assembly assembly) {
            assemble(out, values, instruction, assembly);
            return;
        }
        String name = ((Attribute.Name) instruction.attribute()).text();
        if (form != Sections.Form.GENERAL) {
            InlineCode code = form == Sections.Form.EMPTY
                    ? InlineCode.of()
                    : name.equals(DISABLE) ? InlineCode.of(Mnemonic.PHP, Mnemonic.SEI) : InlineCode.of(Mnemonic.PLP);
            out.call(Signature.of(code, 0, 0), List.of(), 0);
            instruction.results().forEach(state -> values.define(state, ByteBuilder.constant(0, 4)));
            return;
        }
        List<Operand> operands = instruction.operands();
        List<Source> arguments = new ArrayList<>();
        for (Operand operand : operands.subList(name.startsWith("call") ? 1 : 0, operands.size())) {
            arguments.addAll(values.bytes(operand, 1));
        }
        Signature callee =
                switch (name) {
                    case "leave" -> endings.leave();
                    case "restart" -> endings.restart();
                    case "call" -> inRom(operands.get(0), arguments.size(), false);
                    case "callWithoutCarry" -> withoutCarry(operands.get(0), arguments.size());
                    case "callKeepingIndexes" -> inRom(operands.get(0), arguments.size(), true);
                    case DISABLE -> Signature.of(InlineCode.of(Mnemonic.PHP, Mnemonic.PLA, Mnemonic.SEI), 0, 1);
                    case RESTORE -> Signature.of(InlineCode.of(Mnemonic.PHA, Mnemonic.PLP), 1, 0);
                    default -> throw new IllegalArgumentException("the 6502 has no native '" + name + "'");
                };
        List<Source> results = out.call(callee, arguments, callee.resultsInRegisters());
        out.setCarry(Carry.CHAIN);
        results.add(out.rotate(Kind.SHIFT_LEFT, Source.Literal.ZERO));
        for (int i = 0; i < instruction.results().size(); i++) {
            values.define(instruction.results().get(i), ByteBuilder.resize(results.subList(i, i + 1), 4));
        }
    }

    private static Signature inRom(Operand address, int parameters, boolean keepsIndexes) {
        Signature routine = new Signature("", ((Constant.Int) address).value(), parameters, 1);
        routine.setKept(keepsIndexes, keepsIndexes);
        return routine;
    }

    private static Signature withoutCarry(Operand address, int parameters) {
        return Signature.of(InlineCode.callWithoutCarry(((Constant.Int) address).value()), parameters, 1);
    }

    private static void assemble(ByteBuilder out, Values values, Instruction instruction, Assembly assembly) {
        InlineCode code = AssemblyParser.parse(assembly, instruction.place());
        List<Source> arguments = new ArrayList<>();
        int resultBytes = 0;
        for (int i = 0; i < assembly.slots().size(); i++) {
            Assembly.Slot slot = assembly.slots().get(i);
            if (slot.isRead()) {
                arguments.addAll(values.bytes(
                        instruction.operand(assembly.operandOf(i)), slot.type().bytes()));
            }
            resultBytes += slot.isWritten() ? slot.type().bytes() : 0;
        }
        List<Source> results = out.call(Signature.of(code, 0, 0), arguments, resultBytes);
        int next = 0;
        for (int i = 0; i < assembly.slots().size(); i++) {
            Assembly.Slot slot = assembly.slots().get(i);
            if (slot.isWritten()) {
                List<Source> bytes = results.subList(next, next + slot.type().bytes());
                values.define(instruction.results().get(assembly.resultOf(i)), values.extend(bytes, slot.type()));
                next += bytes.size();
            }
        }
    }
}
