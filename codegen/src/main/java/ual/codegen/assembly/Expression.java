package ual.codegen.assembly;

import org.jspecify.annotations.Nullable;
import ual.ir.Constant;

/** A number, or a symbol plus a number. */
public record Expression(@Nullable Symbol symbol, int offset) {
    public static Expression of(int number) {
        return new Expression(null, number);
    }

    public static Expression of(Symbol symbol) {
        return new Expression(symbol, 0);
    }

    /** For an integer or an address. */
    public static Expression of(Constant constant) {
        if (constant instanceof Constant.Address address) {
            return new Expression(Symbol.of(address.data()), address.offset());
        }
        return of(((Constant.Int) constant).value());
    }

    public Expression plus(int more) {
        return new Expression(symbol, offset + more);
    }

    public boolean isNumber() {
        return symbol == null;
    }
}
