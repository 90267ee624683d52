package ual.backend.avr.emit;

import java.util.List;
import java.util.function.UnaryOperator;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.JumpTable;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Verbatim;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Control;

/** The AVR's jumps and branches. */
final class AvrControl implements Control {
    private static final int BRANCH_REACH = 124;
    private static final int JUMP_REACH = 4000;

    static final AvrControl INSTANCE = new AvrControl();

    private AvrControl() {}

    @Override
    public Kind kindOf(Item item) {
        if (item instanceof Plain plain) {
            return plain.opcode() == Opcode.RET ? Kind.EXIT : Kind.ON;
        } else if (item instanceof Jump jump) {
            return jump.isCall() ? Kind.ON : Kind.JUMP;
        }
        return item instanceof Branch ? Kind.BRANCH : item instanceof JumpTable ? Kind.TABLE : Kind.ON;
    }

    @Override
    public List<Symbol> targetsOf(Item item) {
        if (item instanceof Branch branch) {
            return List.of(branch.target());
        } else if (item instanceof Jump jump && !jump.isCall()) {
            return List.of(jump.target());
        }
        return item instanceof JumpTable table ? table.targets() : List.of();
    }

    @Override
    public Item redirect(Item item, UnaryOperator<Symbol> change) {
        if (item instanceof JumpTable table) {
            return new JumpTable(table.targets().stream().map(change).toList());
        }
        Symbol target = change.apply(targetsOf(item).get(0));
        return item instanceof Branch branch ? branch.to(target) : Jump.to(target);
    }

    @Override
    public Item opposite(Item branch, Symbol target) {
        return ((Branch) branch).opposite(target);
    }

    @Override
    public Item jump(Symbol target) {
        return Jump.to(target);
    }

    @Override
    public int sizeOf(Item item) {
        if (item instanceof Plain plain) {
            return plain.opcode().size();
        } else if (item instanceof Verbatim verbatim) {
            return verbatim.size();
        } else if (item instanceof JumpTable table) {
            return 6 + 2 * table.targets().size();
        }
        return item instanceof Branch branch && branch.testsBit() ? 4 : 2;
    }

    @Override
    public int reachOf(Item branch) {
        return ((Branch) branch).testsBit() ? JUMP_REACH : BRANCH_REACH;
    }
}
