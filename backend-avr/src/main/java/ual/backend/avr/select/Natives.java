package ual.backend.avr.select;

import java.util.List;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.backend.avr.isa.Verbatim;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Constant;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;

/** The operations that no instruction of the IR stands for. */
final class Natives {
    /** The data addresses that {@code sbi} and {@code cbi} reach. */
    private static final Range BIT_PORTS = new Range(0x20, 0x3F);

    private static final Literal STATUS = Literal.of(Registers.STATUS);

    private Natives() {}

    /**
     * Selects one that the boards' packages use.
     *
     * <ul>
     *   <li>{@code halt} sleeps for good, and {@code restart} goes to the start-up code, both after {@code interrupts.forbid};
     *   <li>{@code spin count} lets four cycles pass for each count;
     *   <li>{@code write address mask level} gives bits a level, 0 or 1, so that no interrupt comes between; {@code set} and {@code clear} do so with no level;
     *   <li>{@code interrupts.enable}; {@code interrupts.disable} gives the state that {@code interrupts.restore} takes.
     * </ul>
     */
    static void select(String name, Instruction instruction, Bytes code, Values values) {
        switch (name) {
            case "halt" ->
                code.perform(Template.effect((step, out) -> {
                    Label asleep = new Label();
                    out.add(asleep);
                    out.add(Plain.of(Opcode.SLEEP));
                    out.add(Jump.to(asleep));
                }));
            case "restart" -> code.perform(Template.effect((step, out) -> out.add(Jump.to(out.reset()))));
            case "interrupts.forbid" -> code.perform(Template.effect((step, out) -> out.add(Plain.of(Opcode.CLI))));
            case "spin" -> spin(code.copy(values.of(instruction.operand(0), 2)), code);
            case "set", "clear" -> writeBits(instruction, Constant.of(name.equals("set") ? 1 : 0), code, values);
            case "write" -> writeBits(instruction, instruction.operand(2), code, values);
            case "interrupts.enable" -> code.perform(Template.effect((step, out) -> out.add(Plain.of(Opcode.SEI))));
            case "interrupts.disable" -> {
                Virtual state = code.fresh();
                code.perform(
                        Template.effect((step, out) -> {
                            out.add(Opcode.IN, step.register(0), STATUS);
                            out.add(Plain.of(Opcode.CLI));
                        }),
                        MachineOperand.write(state, Registers.ANY));
                instruction
                        .results()
                        .forEach(result -> values.define(result, Bytes.padded(List.of(state), 4, Bytes.ZERO)));
            }
            // It changes the flags, so the peepholes must not take it for a plain store.
            case "interrupts.restore" ->
                code.perform(
                        Template.effect((step, out) ->
                                out.add(new Verbatim(List.of(Plain.of(Opcode.OUT, step.register(0), STATUS))))),
                        MachineOperand.read(values.of(instruction.operand(0), 1).get(0), Registers.ANY));
            default -> throw new IllegalArgumentException("the AVR has no native " + name);
        }
    }

    private static void spin(List<Virtual> count, Bytes code) {
        code.perform(
                Template.effect((step, out) -> {
                    Label again = new Label();
                    out.add(again);
                    out.add(Opcode.SBIW, step.register(0), Literal.of(1));
                    out.add(Branch.on(Opcode.BRNE, again));
                }),
                MachineOperand.pair(MachineOperand.Role.MODIFY, count.get(0), count.get(1), Registers.WORDS));
    }

    private static void writeBits(Instruction instruction, Operand level, Bytes code, Values values) {
        Source mask = values.of(instruction.operand(1), 1).get(0);
        Source flag = values.of(level, 1).get(0);
        if (instruction.operand(0) instanceof Constant.Int port
                && BIT_PORTS.contains(port.value())
                && Integer.bitCount(Bytes.number(mask)) == 1) {
            writeBit(
                    port.value() - BIT_PORTS.min(),
                    Integer.numberOfTrailingZeros(Bytes.number(mask)),
                    bitOf(level, values),
                    code);
            return;
        }
        List<Source> pointer = values.of(instruction.operand(0), 2);
        Source all = flag instanceof Virtual
                ? code.unary(Opcode.NEG, flag)
                : flag.equals(Bytes.ZERO) ? Bytes.ZERO : Bytes.ONES;
        Source kept = code.logic(Op.XOR, mask, Bytes.ONES);
        Source given = code.logic(Op.AND, all, mask);
        code.perform(
                Template.effect((step, out) -> out.add(new Verbatim(List.of(
                        Plain.of(Opcode.IN, Registers.SCRATCH_HIGH, STATUS),
                        Plain.of(Opcode.CLI),
                        Plain.of(Opcode.LD_Z, Registers.SCRATCH),
                        Plain.of(Opcode.AND, Registers.SCRATCH, step.register(1)),
                        Plain.of(Opcode.OR, Registers.SCRATCH, step.register(2)),
                        Plain.of(Opcode.ST_Z, Registers.SCRATCH),
                        Plain.of(Opcode.OUT, Registers.SCRATCH_HIGH, STATUS))))),
                MachineOperand.pair(MachineOperand.Role.READ, pointer.get(0), pointer.get(1), Registers.ONLY_Z),
                MachineOperand.read(kept, Registers.ANY),
                MachineOperand.read(given, Registers.ANY));
    }

    private record Bit(Source holder, int number) {}

    /** A level that is one bit of a value is tested where it is. */
    private static Bit bitOf(Operand level, Values values) {
        Instruction mask = level instanceof Value value ? value.definition() : null;
        boolean isMasked =
                mask != null && mask.op() == Op.AND && mask.operand(1).equals(Constant.ONE);
        Operand word = mask != null && isMasked ? mask.operand(0) : level;
        Instruction shift = word instanceof Value value ? value.definition() : null;
        if (shift != null
                && (shift.op() == Op.SHR || shift.op() == Op.USHR)
                && shift.operand(0) instanceof Value whole
                && shift.operand(1) instanceof Constant.Int count
                && count.value() < Byte.SIZE * whole.type().bytes()) {
            int index = count.value() / Byte.SIZE;
            return new Bit(values.of(whole, index + 1).get(index), count.value() % Byte.SIZE);
        }
        return new Bit(values.of(word, 1).get(0), 0);
    }

    private static void writeBit(int port, int bit, Bit level, Bytes code) {
        Source flag = level.holder();
        Literal tested = Literal.of(level.number());
        Plain set = Plain.of(Opcode.SBI, port, Literal.of(bit));
        Plain clear = Plain.of(Opcode.CBI, port, Literal.of(bit));
        if (flag instanceof Immediate) {
            code.perform(Template.effect(
                    (step, out) -> out.add((Bytes.number(flag) >> level.number() & 1) == 0 ? clear : set)));
        } else {
            code.perform(
                    Template.effect((step, out) -> out.add(new Verbatim(List.of(
                            Plain.of(Opcode.SBRC, step.register(0), tested),
                            set,
                            Plain.of(Opcode.SBRS, step.register(0), tested),
                            clear)))),
                    MachineOperand.read(flag, Registers.ANY));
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
