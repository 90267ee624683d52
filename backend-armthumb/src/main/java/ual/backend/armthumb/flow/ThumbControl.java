package ual.backend.armthumb.flow;

import java.util.List;
import java.util.function.UnaryOperator;
import ual.backend.armthumb.instruction.Branch;
import ual.backend.armthumb.instruction.BranchAndLink;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.TableJump;
import ual.backend.armthumb.instruction.TailCall;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Control;

/** The Cortex-M's jumps and branches. */
final class ThumbControl implements Control {
    private static final int REACH = 250;

    @Override
    public Kind kindOf(Item item) {
        if (item instanceof Branch branch) {
            return branch.condition() == Condition.ALWAYS ? Kind.JUMP : Kind.BRANCH;
        }
        boolean leaves = item instanceof TailCall || (item instanceof Plain plain && plain.endsFlow());
        return leaves ? Kind.EXIT : item instanceof TableJump ? Kind.TABLE : Kind.ON;
    }

    @Override
    public List<? extends Symbol> targetsOf(Item item) {
        return item instanceof Branch branch
                ? List.of(branch.target())
                : item instanceof TableJump table ? table.targets() : List.of();
    }

    /** A table leads only to labels of its own routine. */
    @Override
    public Item redirect(Item item, UnaryOperator<Symbol> change) {
        if (item instanceof TableJump table) {
            return new TableJump(
                    table.register(),
                    table.targets().stream()
                            .map(target -> change.apply(target) instanceof Label label
                                            && label.title().isEmpty()
                                    ? label
                                    : target)
                            .toList());
        }
        return new Branch(((Branch) item).condition(), change.apply(((Branch) item).target()));
    }

    @Override
    public Item opposite(Item branch, Symbol target) {
        return new Branch(((Branch) branch).condition().opposite(), target);
    }

    @Override
    public Item jump(Symbol target) {
        return Branch.to(target);
    }

    @Override
    public int sizeOf(Item item) {
        if (item instanceof TableJump table) {
            return 10 + table.targets().size();
        } else if (item instanceof Directive.Bytes bytes) {
            return bytes.length();
        }
        return item instanceof Plain plain ? plain.greatestSize() : item instanceof BranchAndLink ? 4 : 2;
    }

    @Override
    public int reachOf(Item branch) {
        return REACH;
    }
}
