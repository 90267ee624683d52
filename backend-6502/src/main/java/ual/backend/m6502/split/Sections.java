package ual.backend.m6502.split;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.Uses;

/** How a function's switches of interrupts are made. A pair in one block can often do with less than a state in a register. */
final class Sections {
    enum Form {
        /** The state is a value. */
        GENERAL,
        /** The state stays on the hardware stack. */
        STACKED,
        /** Interrupts are off already, or just one instruction touches memory. */
        EMPTY
    }

    private final Map<Instruction, Form> forms = new HashMap<>();
    private final boolean isInterrupting;

    /** A recursive function has its own uses for the stack. */
    Sections(Function function, boolean isRecursive, boolean isInterrupting) {
        this.isInterrupting = isInterrupting;
        Uses uses = new Uses(function);
        for (Block block : function.blocks()) {
            Instruction opening = null;
            int bytes = 0;
            Set<Value> loaded = new HashSet<>();
            for (Instruction instruction : block.instructions()) {
                // A use may become a second read of the memory.
                bytes += Collections.disjoint(loaded, instruction.operands()) ? 0 : 1;
                loaded.addAll(instruction.op() == Op.LOAD ? instruction.results() : List.of());
                if (isNative(instruction, Natives.DISABLE)) {
                    opening = uses.count(instruction.result()) == 1 ? instruction : null;
                    bytes = 0;
                    loaded.clear();
                } else if (opening != null
                        && isNative(instruction, Natives.RESTORE)
                        && isStateOf(instruction.operand(0), opening, uses)) {
                    Form form = bytes <= 1 ? Form.EMPTY : isRecursive ? Form.GENERAL : Form.STACKED;
                    forms.put(opening, form);
                    forms.put(instruction, form);
                    opening = null;
                } else if (instruction.attribute() instanceof Access access) {
                    bytes += access.type().bytes();
                } else if (!instruction.op().isArithmetic()) {
                    opening = null;
                }
            }
        }
    }

    Form formOf(Instruction change) {
        return isInterrupting && (isNative(change, Natives.DISABLE) || isNative(change, Natives.RESTORE))
                ? Form.EMPTY
                : forms.getOrDefault(change, Form.GENERAL);
    }

    private static boolean isStateOf(Operand state, Instruction opening, Uses uses) {
        Instruction copy = state instanceof Value value && uses.count(value) == 1 ? value.definition() : null;
        return copy != null
                && (copy.equals(opening) || (copy.op() == Op.COPY && isStateOf(copy.operand(0), opening, uses)));
    }

    private static boolean isNative(Instruction instruction, String name) {
        return instruction.op() == Op.NATIVE
                && instruction.attribute() instanceof Attribute.Name given
                && given.text().equals(name);
    }
}
