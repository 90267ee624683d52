package ual.backend.armthumb.flow;

import static ual.backend.armthumb.instruction.Registers.bit;

import java.util.ArrayList;
import java.util.List;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Operation.Relay;
import ual.backend.armthumb.instruction.Operation.SetConstant;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Location;

/** Turns a copy between any two places into instructions. If no low register is free, one is lent and given back. */
final class Relays {
    private final Symbol staticSlots;
    private final List<Operation> code = new ArrayList<>();
    private final List<Operation> givingBack = new ArrayList<>();
    private int free;
    private int taken;
    private int pushed;

    private Relays(Symbol staticSlots, Relay relay, int free) {
        this.staticSlots = staticSlots;
        taken = relay.reads() | relay.writes();
        this.free = free & ~taken;
        pushed = relay.pushed();
    }

    static void expand(Code code, Symbol staticSlots) {
        Lives lives = new Lives(code);
        for (BasicBlock block : code.blocks()) {
            int[] live = lives.afterEachLine(block);
            List<Line> lines = List.copyOf(block.lines());
            block.lines().clear();
            for (int i = 0; i < live.length; i++) {
                Line line = lines.get(i);
                if (line.operation() instanceof Relay relay) {
                    Relays relays =
                            new Relays(staticSlots, relay, code.contract().usable() & ~live[i]);
                    relays.copy(relay.to(), relay.from());
                    relays.code.forEach(operation -> block.add(operation, line.place()));
                    code.notePushed(relays.pushed);
                } else {
                    block.lines().add(line);
                }
            }
        }
    }

    private void copy(Location to, Location from) {
        if (to instanceof Location.Register target && from instanceof Location.Register source) {
            code.add(Plain.of(Form.MOV, target.number(), source.number()));
            return;
        }
        int value = isLow(to) ? number(to) : isLow(from) ? number(from) : borrow();
        if (from instanceof Immediate constant) {
            code.add(new SetConstant(value, Expression.of(constant.constant())));
        } else if (!(from instanceof Location.Register)) {
            code.add(isNear(from) ? onStack(Form.LDR_STACK, value, from) : far(Form.LDR_OFFSET, value, value, from));
        } else if (!isLow(from)) {
            code.add(Plain.of(Form.MOV, value, number(from)));
        }
        if (!(to instanceof Location.Register)) {
            code.add(isNear(to) ? onStack(Form.STR_STACK, value, to) : far(Form.STR_OFFSET, value, borrow(), to));
        } else if (!isLow(to)) {
            code.add(Plain.of(Form.MOV, number(to), value));
        }
        code.addAll(givingBack);
    }

    private static boolean isLow(Location location) {
        return location instanceof Location.Register register && Registers.isLow(register.number());
    }

    private static int number(Location register) {
        return ((Location.Register) register).number();
    }

    private int offset(Location slot) {
        return pushed + (4 * ((Location.StackSlot) slot).index());
    }

    private boolean isNear(Location slot) {
        return slot instanceof Location.StackSlot && Form.LDR_STACK.takes(offset(slot));
    }

    private Plain onStack(Form form, int value, Location slot) {
        return Plain.immediate(form, value, offset(slot));
    }

    /** Puts the slot's address in a register, and gives the access. */
    private Plain far(Form form, int value, int address, Location slot) {
        if (slot instanceof Location.StaticSlot fixed) {
            code.add(new SetConstant(address, new Expression(staticSlots, 4 * (fixed.index() & ~31))));
            return Plain.immediate(form, value, address, 4 * (fixed.index() & 31));
        }
        code.add(new SetConstant(address, Expression.of(offset(slot))));
        code.add(Plain.of(Form.ADD, address, Registers.SP));
        return Plain.immediate(form, value, address, 0);
    }

    private int borrow() {
        int low = Integer.numberOfTrailingZeros((free & Registers.LOW) != 0 ? free : ~taken);
        if (!Registers.has(free, low) && free != 0) {
            int high = Integer.numberOfTrailingZeros(free);
            free &= ~bit(high);
            code.add(Plain.of(Form.MOV, high, low));
            givingBack.add(0, Plain.of(Form.MOV, low, high));
        } else if (!Registers.has(free, low)) {
            pushed += 4;
            code.add(Plain.immediate(Form.PUSH, bit(low)));
            givingBack.add(0, Plain.immediate(Form.POP, bit(low)));
        }
        free &= ~bit(low);
        taken |= bit(low);
        return low;
    }
}
