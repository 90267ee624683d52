package ual.backend.m6502.support;

import java.util.ArrayList;
import java.util.List;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/** Collects code that is written out instruction by instruction. */
final class CodeBuilder {
    private final List<Item> items = new ArrayList<>();

    List<Item> items() {
        return items;
    }

    CodeBuilder add(List<Item> more) {
        items.addAll(more);
        return this;
    }

    CodeBuilder implied(Mnemonic... mnemonics) {
        for (Mnemonic mnemonic : mnemonics) {
            items.add(Instruction.of(mnemonic));
        }
        return this;
    }

    CodeBuilder immediate(Mnemonic mnemonic, int value) {
        items.add(Instruction.immediate(mnemonic, value));
        return this;
    }

    CodeBuilder low(Mnemonic mnemonic, Expression value) {
        return with(mnemonic, Mode.IMMEDIATE, value);
    }

    CodeBuilder high(Mnemonic mnemonic, Expression value) {
        items.add(Instruction.of(mnemonic, Mode.IMMEDIATE, value).with(Instruction.HIGH_BYTE));
        return this;
    }

    CodeBuilder zeroPage(Mnemonic mnemonic, int address) {
        return with(mnemonic, Mode.ZERO_PAGE, Expression.of(address));
    }

    CodeBuilder through(Mnemonic mnemonic, int pointer) {
        return with(mnemonic, Mode.INDIRECT_Y, Expression.of(pointer));
    }

    /** Sets a pointer in zero page, by way of A. */
    CodeBuilder point(int pointer, Expression address) {
        return low(Mnemonic.LDA, address)
                .zeroPage(Mnemonic.STA, pointer)
                .high(Mnemonic.LDA, address)
                .zeroPage(Mnemonic.STA, pointer + 1);
    }

    CodeBuilder with(Mnemonic mnemonic, Mode mode, Expression operand) {
        items.add(Instruction.of(mnemonic, mode, operand));
        return this;
    }

    CodeBuilder to(Mnemonic mnemonic, Label target) {
        items.add(Instruction.to(mnemonic, target));
        return this;
    }

    CodeBuilder mark(Label label) {
        items.add(label);
        return this;
    }

    /** A new label at this point. */
    Label here() {
        Label label = new Label();
        items.add(label);
        return label;
    }
}
