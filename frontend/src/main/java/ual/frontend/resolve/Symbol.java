package ual.frontend.resolve;

import ual.frontend.source.Span;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Values;

/**
 * A name that a package defines.
 *
 * @param value the global or function that it stands for
 * @param isLocal whether it is declared with {@code local}, and so is private whatever its first letter
 */
record Symbol(String name, Expr value, boolean isLocal) {
    boolean isExported() {
        return value instanceof Expr.Library || (!isLocal && Character.isUpperCase(name.charAt(0)));
    }

    Expr usedAt(Span at) {
        if (value instanceof Expr.GlobalVariable variable) {
            return new Expr.GlobalVariable(variable.global(), at);
        }
        Function function =
                value instanceof Expr.Library library ? library.function() : ((Expr.FunctionValue) value).function();
        Expr use =
                value instanceof Expr.Library ? new Expr.Library(function, at) : new Expr.FunctionValue(function, at);
        return function.contract().is(Contract.Trait.VALUE) ? new Expr.Call(use, Values.NONE, at) : use;
    }
}
