package ual.ir.text;

import java.util.HashMap;
import java.util.Map;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Global;

/** A program's functions, globals and data by name, and the constants that may mention them. */
final class Symbols {
    private final Map<String, Object> declared = new HashMap<>();

    void declare(String name, Object symbol, Tokens line) {
        if (declared.put(name, symbol) != null) {
            throw line.error(name + " is declared twice");
        }
    }

    Function function(Tokens line) {
        return find(line, "@", Function.class);
    }

    Global global(Tokens line) {
        return find(line, "@", Global.class);
    }

    Constant.Address address(Tokens line) {
        Data datum = find(line, "&", Data.class);
        return new Constant.Address(datum, line.isAtInteger() ? line.integer() : 0);
    }

    Constant constant(Tokens line) {
        if (line.accept("nil")) {
            return Constant.NIL;
        }
        if (line.accept("stack")) {
            line.expect("(");
            String name = line.string();
            line.expect(",");
            int limit = line.integer();
            line.expect(")");
            return new Constant.NamedStack(name, limit);
        }
        return switch (line.peek()) {
            case '&' -> address(line);
            case '"' -> new Constant.Text(line.string());
            default -> Constant.of(line.integer());
        };
    }

    private <T> T find(Tokens line, String sigil, Class<T> sort) {
        String name = line.symbol(sigil);
        Object symbol = declared.get(name);
        if (symbol == null || !sort.isInstance(symbol)) {
            throw line.error("there is no " + sort.getSimpleName() + " called " + name);
        }
        return sort.cast(symbol);
    }
}
