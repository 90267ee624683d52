package ual.frontend.effect;

import java.util.Locale;
import ual.frontend.tree.Expr;

/** The two stacks that an effect covers. Each is checked on its own. */
enum Shared {
    DSTACK,
    RSTACK;

    static Shared of(Expr.SharedStack stack) {
        return stack.isReturnStack() ? RSTACK : DSTACK;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
