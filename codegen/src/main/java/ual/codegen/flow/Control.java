package ual.codegen.flow;

import java.util.List;
import java.util.function.UnaryOperator;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Symbol;

/** What the shared passes need to know of a CPU's items. Two items do the same if they are equal. */
public interface Control {
    /** Where control goes after an item. */
    enum Kind {
        /** To the next, as after a label or a call. */
        ON,
        /** To the target or the next. */
        BRANCH,
        JUMP,
        /** To one of the targets. */
        TABLE,
        /** Out of the routine. */
        EXIT;

        public boolean endsFlow() {
            return this != ON && this != BRANCH;
        }
    }

    Kind kindOf(Item item);

    /** Of a branch, a jump or a table; none for any other item. */
    List<? extends Symbol> targetsOf(Item item);

    /** A branch, a jump or a table with other targets. */
    Item redirect(Item item, UnaryOperator<Symbol> change);

    /** The branch that goes to the target when this one is not taken. */
    Item opposite(Item branch, Symbol target);

    Item jump(Symbol target);
}
