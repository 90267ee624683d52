package ual.backend.m6502.inline;

import java.util.List;
import java.util.stream.Stream;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/** Code that every stage takes for a call, and that replaces the call only at the end, untouched. */
public record InlineCode(List<Item> items, List<Port> ports) {
    public static final int NONE = -1;

    /**
     * A byte of zero page that the code shares with the program.
     *
     * @param symbol stands for its address in the instructions
     * @param input which of the call's arguments it starts as, or {@link #NONE}
     * @param output which of the call's results it ends as, or {@link #NONE}
     * @param startsPointer whether the next port must lie right after it
     */
    public record Port(Label symbol, int input, int output, boolean startsPointer) {}

    public static InlineCode of(Mnemonic... implied) {
        return new InlineCode(Stream.of(implied).<Item>map(Instruction::of).toList(), List.of());
    }

    public static InlineCode callWithoutCarry(int address) {
        Instruction call = Instruction.of(Mnemonic.JSR, Mode.ABSOLUTE, Expression.of(address));
        return new InlineCode(List.of(Instruction.of(Mnemonic.CLC), call), List.of());
    }

    /** As {@link ual.backend.m6502.isa.Resource} bits. A jump to code outside may change anything. */
    public int changes() {
        int changed = 0;
        for (Item item : items) {
            if (item instanceof Instruction instruction) {
                boolean leaves = instruction.mnemonic() == Mnemonic.JMP && instruction.target() == null;
                changed |= leaves ? Resource.REGISTERS : instruction.writes();
            } else if (!(item instanceof Label)) {
                changed |= Resource.REGISTERS;
            }
        }
        return changed;
    }
}
