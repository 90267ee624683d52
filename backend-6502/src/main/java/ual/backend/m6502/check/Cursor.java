package ual.backend.m6502.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/** A processor on its way through finished code. */
final class Cursor {
    /** Labels and instructions. */
    record Code(List<Item> items, Map<Label, Integer> positions) {
        static Code of(List<Item> items) {
            Map<Label, Integer> positions = new HashMap<>();
            for (int i = 0; i < items.size(); i++) {
                if (items.get(i) instanceof Label label) {
                    positions.put(label, i);
                }
            }
            return new Code(items, positions);
        }
    }

    /** What control reaches by jumping to another routine, which returns for this one. */
    private static final int RETURNED = -1;

    private static final Instruction RETURN = Instruction.of(Mnemonic.RTS);
    private static final Instruction STOP = Instruction.of(Mnemonic.BRK).with(Instruction.FINAL);

    final SymbolicProcessor processor;
    private final Code code;
    private int position;

    Cursor(Code code, int position, SymbolicProcessor processor) {
        this.code = code;
        this.position = position;
        this.processor = processor;
    }

    Cursor copy() {
        return new Cursor(code, position, new SymbolicProcessor(processor));
    }

    int position() {
        return position;
    }

    /** The instruction at which it has stopped. */
    Instruction next() {
        return position == RETURNED
                ? RETURN
                : position == code.items().size()
                        ? STOP
                        : (Instruction) code.items().get(position);
    }

    /** Runs one item, unless that leaves the routine or branches on what is not known; says whether it did. */
    boolean step() {
        Item item = position == RETURNED || position == code.items().size()
                ? next()
                : code.items().get(position);
        if (item instanceof Instruction instruction) {
            Integer target = targetOf(instruction);
            Mnemonic mnemonic = instruction.mnemonic();
            if (target != null && instruction.isBranch()) {
                long flag = processor.flagOf(mnemonic);
                if (!Terms.isConstant(flag)) {
                    return false;
                }
                target = Processor.isTaken(mnemonic, flag) ? target : position + 1;
            }
            if (target != null) {
                position = target;
                return true;
            }
            if (instruction.endsFlow() || mnemonic == Mnemonic.JSR) {
                return false;
            }
            processor.perform(instruction);
        }
        position++;
        return true;
    }

    private @Nullable Integer targetOf(Instruction instruction) {
        Label target = instruction.target();
        return target == null ? null : code.positions().get(target);
    }

    /** Goes past the call, or the jump to another routine, at which it has stopped. */
    void call(int changed) {
        processor.call(changed);
        position = next().mnemonic() == Mnemonic.JMP ? RETURNED : position + 1;
    }
}
