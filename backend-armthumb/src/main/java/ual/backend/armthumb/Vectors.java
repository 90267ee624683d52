package ual.backend.armthumb;

import static ual.backend.armthumb.instruction.Registers.bit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import ual.backend.armthumb.instruction.BranchAndLink;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.LiteralLoad;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.backend.armthumb.instruction.Routine;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.assembly.Symbol.Boundary;

/**
 * The vector table, which ends after its last handler, and the code round each handler. The core itself saves r0 to r3,
 * r12, lr and the flags, so a handler that changes nothing else needs none. All interrupts keep the same priority, and
 * so never nest.
 */
final class Vectors {
    private static final int RESET = 1;
    private static final int HARD_FAULT = 3;
    private static final int LOW_TO_SAVE = 0xF0;
    private static final int HIGH_TO_SAVE = 0xF00;

    private final NavigableMap<Integer, Symbol> handlers = new TreeMap<>();
    private final Symbol unexpected;
    private final List<Routine> wrappers = new ArrayList<>();

    Vectors(Symbol reset, Symbol unexpected) {
        this.unexpected = unexpected;
        handlers.put(RESET, reset);
        handlers.put(HARD_FAULT, unexpected);
    }

    /**
     * Makes a function the handler of some vectors, and gives the bytes that are pushed before it runs.
     *
     * @param slotsUsed how many of the allocator's static slots it uses, which start at {@code slots}
     */
    int add(List<Integer> indexes, Symbol function, int clobbers, Symbol slots, int slotsUsed) {
        if ((clobbers & (LOW_TO_SAVE | HIGH_TO_SAVE)) == 0 && slotsUsed == 0) {
            indexes.forEach(index -> handlers.put(index, function));
            return 0;
        }
        List<Item> code = new ArrayList<>();
        List<Item> undoing = new ArrayList<>();
        code.add(Plain.immediate(Form.PUSH, (clobbers & LOW_TO_SAVE) | bit(Registers.LR)));
        undoing.add(Plain.immediate(Form.POP, (clobbers & LOW_TO_SAVE) | bit(Registers.PC)));
        int carriers = (clobbers & HIGH_TO_SAVE) >> 8;
        for (int low = 0; low < 4; low++) {
            if (Registers.has(carriers, low)) {
                code.add(Plain.of(Form.MOV, low, low + 8));
                undoing.add(Plain.of(Form.MOV, low + 8, low));
            }
        }
        if (carriers != 0) {
            code.add(Plain.immediate(Form.PUSH, carriers));
            undoing.add(Plain.immediate(Form.POP, carriers));
        }
        for (int slot = 0; slot < slotsUsed; slot++) {
            Item address = LiteralLoad.of(0, new Expression(slots, 4 * slot));
            code.addAll(List.of(address, Plain.of(Form.LDR_OFFSET, 1, 0), Plain.immediate(Form.PUSH, bit(1))));
            undoing.addAll(List.of(Plain.of(Form.STR_OFFSET, 1, 0), Plain.immediate(Form.POP, bit(1)), address));
        }
        code.add(new BranchAndLink(function));
        Collections.reverse(undoing);
        code.addAll(undoing);
        Label wrapper = new Label(function.title() + " entry");
        wrappers.add(new Routine(wrapper, code));
        indexes.forEach(index -> handlers.put(index, wrapper));
        return 4 * (1 + Integer.bitCount(clobbers & (LOW_TO_SAVE | HIGH_TO_SAVE)) + slotsUsed);
    }

    boolean hasInterrupts() {
        return handlers.lastKey() > HARD_FAULT;
    }

    /** Bit 0 of a handler's address says that it is Thumb code. */
    Routine table() {
        List<Item> words = new ArrayList<>(List.of(new Directive.Word(4, 0, Expression.of(Boundary.STACK_TOP))));
        for (int index = RESET; index <= handlers.lastKey(); index++) {
            words.add(new Directive.Word(4, 0, new Expression(handlers.getOrDefault(index, unexpected), 1)));
        }
        return new Routine(new Label("vectors"), words);
    }

    List<Routine> wrappers() {
        return wrappers;
    }
}
