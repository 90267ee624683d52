package ual.frontend.lower;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Local;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.Variable;

/**
 * The function that is being lowered, and its variables. A local that never changes is just its value, one that closures
 * share is a cell, and any other is a {@link Variable} until the function is put in SSA form.
 */
final class Frame {
    private final Linker linker;
    private final Code code;
    private final Map<Local, Operand> held = new HashMap<>();
    private final Map<Local, Variable> variables = new HashMap<>();
    private @Nullable Statements statements;
    private @Nullable Function source;
    private Operand varargs = Constant.NIL;
    private boolean mayHaveCalled;

    Frame(Linker linker, ual.ir.Function function, Dialect dialect) {
        this.linker = linker;
        this.code = new Code(function, dialect, linker.locations());
    }

    void lower(Function function, @Nullable Integer pin) {
        source = function;
        code.at(function.at());
        Iterator<Value> parameters = code.builder().function().parameters().iterator();
        for (Local capture : function.captures()) {
            held.put(capture, parameters.next());
        }
        for (Local parameter : function.parameters()) {
            Operand given = parameters.next();
            declare(
                    parameter,
                    pin != null && parameter.equals(function.parameters().get(0)) ? Constant.of(pin) : given);
        }
        if (function.variadic()) {
            varargs = parameters.next();
        }
        statements().block(function.body());
        if (code.isReachable()) {
            leave(ValueList.EMPTY);
        }
        code.finish();
    }

    Linker linker() {
        return linker;
    }

    Survey survey() {
        return linker.survey();
    }

    Code code() {
        return code;
    }

    Statements statements() {
        if (statements == null) {
            statements = new Statements(this);
        }
        return statements;
    }

    Expressions expressions() {
        return new Expressions(this);
    }

    Calls calls() {
        return new Calls(this);
    }

    boolean isLowering(Function function) {
        return function.equals(source);
    }

    Operand varargs() {
        return varargs;
    }

    Shape results() {
        return source == null ? survey().valueResults() : survey().results(source);
    }

    void leave(ValueList values) {
        code.builder().emit(Op.RETURN, Attribute.NONE, values.encode(code, results()));
    }

    void declare(Local local, Operand value) {
        if (value instanceof Value named && named.name().isEmpty()) {
            named.setName(local.name());
        }
        if (survey().needsCell(local)) {
            held.put(local, code.dynamic(Op.ARRAY_OF, List.of(value)));
        } else if (local.reassigned() && survey().boundFunction(local) == null) {
            variables.put(local, new Variable(local.name(), code.valueType()));
            write(local, value);
        } else {
            held.put(local, value);
        }
    }

    /** What a closure keeps of a local: its value or its cell. */
    Operand capture(Local local) {
        return held.getOrDefault(local, Constant.NIL);
    }

    Operand read(Local local) {
        Variable variable = variables.get(local);
        if (variable != null) {
            return code.builder().read(variable);
        }
        return survey().needsCell(local) ? code.element(capture(local), Constant.ZERO) : capture(local);
    }

    void write(Local local, Operand value) {
        Variable variable = variables.get(local);
        if (variable != null) {
            code.builder().assign(variable, value);
        } else if (survey().needsCell(local)) {
            code.setElement(capture(local), Constant.ZERO, value);
        } else {
            held.put(local, value);
        }
    }

    Operand read(Global global) {
        Constant constant = linker.constant(global, code.dialect());
        if (constant != null) {
            return constant;
        }
        return code.builder().value(code.valueType(), Op.GET_GLOBAL, linker.variable(global, code.dialect()));
    }

    void write(Global global, Operand value) {
        boolean startsThus =
                isFirstToRun(global) && value instanceof Constant known && linker.initialise(global, known);
        if (!startsThus) {
            code.builder().emit(Op.SET_GLOBAL, linker.variable(global, code.dialect()), value);
        }
    }

    /** Whether this is the initializer of the global's package, and has run straight here with no other code of it. */
    private boolean isFirstToRun(Global global) {
        return source != null
                && source.name().equals(".init")
                && source.packageName().equals(global.packageName())
                && !mayHaveCalled;
    }

    /** Notes that other code of the user's may run here, or that what follows may not run. */
    void loseControl() {
        mayHaveCalled = true;
    }
}
