package ual.backend.avr.select;

import java.util.List;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.Virtual;
import ual.ir.Attribute;
import ual.ir.Goal;
import ual.ir.Instruction;

/** The operations that no instruction of the IR stands for. */
final class Natives {
    private Natives() {}

    /**
     * For the board package: {@code halt} sleeps for good with interrupts off, and {@code spin} lets four cycles pass for
     * each count of its argument.
     */
    static void select(Instruction instruction, Bytes code, Values values) {
        String name = ((Attribute.Name) instruction.attribute()).text();
        switch (name) {
            case "halt" ->
                code.perform(Template.effect((step, out) -> {
                    Label asleep = new Label();
                    out.add(Plain.of(Opcode.CLI));
                    out.add(asleep);
                    out.add(Plain.of(Opcode.SLEEP));
                    out.add(Jump.to(asleep));
                }));
            case "spin" -> {
                List<Virtual> count = code.copy(values.of(instruction.operand(0), 2));
                code.perform(
                        Template.effect((step, out) -> {
                            Label again = new Label();
                            out.add(again);
                            out.add(Opcode.SBIW, step.register(0), Literal.of(1));
                            out.add(Branch.on(Opcode.BRNE, again));
                        }),
                        MachineOperand.pair(MachineOperand.Role.MODIFY, count.get(0), count.get(1), Registers.WORDS));
            }
            default -> throw new IllegalArgumentException("the AVR has no native " + name);
        }
    }

    /** Leaves for the overflow handler if the stack has no room for a recursive call. */
    static void checkStack(Bytes code, Goal goal) {
        code.perform(
                Template.effect((step, out) -> {
                    int scratch = step.register(0);
                    List<Item> exact = List.of(
                            Plain.of(Opcode.IN, scratch, Literal.of(Registers.STACK_LOW)),
                            Plain.of(Opcode.CPI, scratch, Literal.byteOf(out.stackFloor(), 0)),
                            Plain.of(Opcode.IN, scratch, Literal.of(Registers.STACK_HIGH)),
                            Plain.of(Opcode.SBCI, scratch, Literal.byteOf(out.stackFloor(), 1)),
                            Branch.on(Opcode.BRLO, out.overflow()));
                    if (goal != Goal.SPEED) {
                        exact.forEach(out::add);
                        return;
                    }
                    // The high byte alone settles it until the stack is in its last page.
                    Label close = new Label();
                    Label back = new Label();
                    out.add(Opcode.IN, scratch, Literal.of(Registers.STACK_HIGH));
                    out.add(Opcode.CPI, scratch, Literal.byteOf(out.stackFloor().plus(0xFF), 1));
                    out.add(Branch.on(Opcode.BRLO, close));
                    out.add(back);
                    out.addAside(close);
                    exact.forEach(out::addAside);
                    out.addAside(Jump.to(back));
                }),
                MachineOperand.write(code.fresh(), Registers.UPPER));
    }
}
