package ual.codegen.flow;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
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

    /** In bytes, if its target is near. */
    int sizeOf(Item item);

    /** How many bytes it covers in its shortest form, less some room for what the sizes leave out. */
    int reachOf(Item branch);

    /** Whether the item ends a fault. By default a jump to another routine does; only such have titles. */
    default boolean stops(Item item) {
        return kindOf(item) == Kind.JUMP && !targetsOf(item).get(0).title().isEmpty();
    }

    /** The labels that are reached other than as the routine's own targets. */
    default Set<Label> entrances() {
        return Set.of();
    }
}
