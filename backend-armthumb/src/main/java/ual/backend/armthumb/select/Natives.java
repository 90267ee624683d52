package ual.backend.armthumb.select;

import java.util.ArrayList;
import java.util.List;
import ual.backend.armthumb.instruction.Core;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Inline;
import ual.backend.armthumb.instruction.InlineParser;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Virtual;
import ual.ir.Assembly;
import ual.ir.Attribute;
import ual.ir.Instruction;

/** Selects what the boards' packages ask for by name, and inline assembly. */
final class Natives {
    private final Emitter out;
    private final Core core;

    Natives(Emitter out, Core core) {
        this.out = out;
        this.core = core;
    }

    void select(Instruction instruction) {
        if (instruction.attribute() instanceof Assembly assembly) {
            inline(instruction, assembly);
            return;
        }
        String name = ((Attribute.Name) instruction.attribute()).text();
        switch (name) {
            case "exit" -> out.perform(new Selected.Stop(), out.readIn(Selected.Stop.STATUS, instruction.operand(0)));
            case "interrupts.disable" -> {
                List<Plain> code = List.of(Plain.of(Form.MRS, 0, 0), Plain.immediate(Form.CPSID, 0));
                Virtual state = instruction.results().isEmpty() ? out.fresh() : out.register(instruction.result());
                out.perform(new Selected.Template(code, true), MachineOperand.write(state, Emitter.ANY));
            }
            case "interrupts.restore" ->
                out.perform(
                        new Selected.Template(List.of(Plain.of(Form.MSR, 0, 0)), true),
                        MachineOperand.read(out.inRegister(instruction.operand(0)), Emitter.ANY));
            default -> throw new IllegalStateException("the Cortex-M has no native '" + name + "'");
        }
    }

    /** Variables keep clear of the registers that the text names, and those that it writes are lost. */
    private void inline(Instruction instruction, Assembly assembly) {
        Inline code = InlineParser.parse(assembly, instruction.place(), core);
        int named = 0;
        for (Inline.Statement statement : code.statements()) {
            named |= statement instanceof Inline.Execute execute
                    ? execute.instruction().namedRegisters()
                    : 0;
        }
        RegisterSet allowed = Emitter.LOW.without(registers(named | code.writes()));
        if (allowed.size() < assembly.slots().size()) {
            String cause = "this assembly has " + assembly.slots().size() + " variables, but leaves only "
                    + allowed.size() + " of r0 to r7 for them";
            throw assembly.reject(instruction.place(), 0, cause);
        }
        List<MachineOperand> operands = new ArrayList<>();
        List<Boolean> inputs = new ArrayList<>();
        for (int i = 0; i < assembly.slots().size(); i++) {
            Assembly.Slot slot = assembly.slots().get(i);
            Virtual register = out.fresh();
            inputs.add(slot.isRead());
            if (slot.isRead()) {
                // Having been changed, it cannot share the register of another variable with the same value.
                out.move(register, out.source(instruction.operand(assembly.operandOf(i))));
                out.claim(register);
            }
            operands.add(
                    slot.isRead()
                            ? MachineOperand.modify(register, allowed)
                            : MachineOperand.writeEarly(register, allowed));
        }
        out.add(new MachineInstruction.Perform(
                new Selected.Text(code, inputs), operands, registers(code.writes()), out.place()));
        for (int i = 0; i < assembly.slots().size(); i++) {
            if (assembly.slots().get(i).isWritten()) {
                out.move(
                        out.register(instruction.results().get(assembly.resultOf(i))),
                        operands.get(i).low());
            }
        }
    }

    private static RegisterSet registers(int mask) {
        return new RegisterSet(mask & Registers.ALL, 0, 0, 0);
    }
}
