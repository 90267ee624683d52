package ual.frontend.resolve;

import ual.frontend.source.Span;
import ual.frontend.tree.Expr;

/**
 * A name that a package defines.
 *
 * @param value the global or function that it stands for
 * @param isLocal whether it is declared with {@code local}, and so is private whatever its first letter
 */
record Symbol(String name, Expr value, boolean isLocal) {
    boolean isExported() {
        return !isLocal && Character.isUpperCase(name.charAt(0));
    }

    Expr usedAt(Span at) {
        return value instanceof Expr.GlobalVariable variable
                ? new Expr.GlobalVariable(variable.global(), at)
                : new Expr.FunctionValue(((Expr.FunctionValue) value).function(), at);
    }
}
