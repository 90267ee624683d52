package ual.frontend.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Failure;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Local;
import ual.ir.Attribute;
import ual.ir.Block;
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
    private static final int DEEPEST_EXPANSION = 120;

    private final Linker linker;
    private final Code code;
    private final Map<Local, Operand> held = new HashMap<>();
    private final Map<Local, Variable> variables = new HashMap<>();
    private @Nullable Statements statements;
    private @Nullable Function source;
    private @Nullable Frame caller;
    private int depth;
    private final List<Exit> exits = new ArrayList<>();
    private Operand varargsArray = Constant.NIL;
    private @Nullable ValueList varargs;
    private boolean mayHaveCalled;

    /** A return from an inline function, and the block that it goes on in. */
    private record Exit(Block block, ValueList values) {}

    Frame(Linker linker, ual.ir.Function function, Dialect dialect) {
        this(linker, new Code(function, dialect, linker.locations()));
    }

    private Frame(Linker linker, Code code) {
        this.linker = linker;
        this.code = code;
    }

    /** @param constant the value of the parameter that the function is copied for, if this is a copy */
    void lower(Function function, @Nullable Integer constant) {
        code.at(function.at());
        Iterator<Value> parameters = code.builder().function().parameters().iterator();
        for (Local capture : function.captures()) {
            held.put(capture, parameters.next());
        }
        if (function.contract().is(Contract.Trait.FAULTS)) {
            code.setSite(parameters.next());
        }
        List<Operand> arguments = new ArrayList<>();
        function.parameters().forEach(parameter -> arguments.add(parameters.next()));
        if (constant != null) {
            arguments.set(function.contract().copiedFor(), Constant.of(constant));
        }
        if (function.variadic()) {
            varargsArray = parameters.next();
        }
        body(function, arguments);
        code.finish();
    }

    /** Lowers the body of an inline function here. If only one of its returns is reached, constants stay constants. */
    ValueList expand(Function callee, List<Operand> captures, ValueList arguments) {
        if (depth == DEEPEST_EXPANSION) {
            throw Failure.at(callee.at(), "an `inline` function may call itself only until a constant stops it");
        }
        Frame inner = new Frame(linker, new Code(code, callee.dialect()));
        inner.caller = this;
        inner.depth = depth + 1;
        for (int i = 0; i < captures.size(); i++) {
            inner.held.put(callee.captures().get(i), captures.get(i));
        }
        int named = callee.parameters().size();
        inner.varargs = callee.variadic() ? arguments.skip(code, named) : null;
        inner.body(callee, arguments.first(code, named));
        if (inner.exits.size() == 1) {
            code.enter(inner.exits.get(0).block);
            return inner.exits.get(0).values;
        }
        Meeting meeting = new Meeting(code, inner.shapeOfExits());
        for (Exit exit : inner.exits) {
            code.enter(exit.block);
            meeting.arrive(exit.values);
        }
        return meeting.values();
    }

    /** It may be narrower than what the function can give at other calls. */
    private Shape shapeOfExits() {
        Shape shape = Shape.NEVER;
        for (Exit exit : exits) {
            Shape given = exit.values.closedShape();
            if (given == null || code.dialect() == Dialect.RAW) {
                return results();
            }
            shape = shape.join(given);
        }
        return shape;
    }

    private void body(Function function, List<Operand> arguments) {
        source = function;
        if (is(Contract.Trait.FAULTS)) {
            new LibraryCalls(this).requireRanges(function.contract(), arguments);
        }
        for (int i = 0; i < arguments.size(); i++) {
            declare(function.parameters().get(i), arguments.get(i));
        }
        statements().block(function.body());
        leave(ValueList.EMPTY);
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

    boolean is(Contract.Trait trait) {
        return source != null && source.contract().is(trait);
    }

    ValueList varargs() {
        return varargs != null ? varargs : ValueList.ofArray(code, varargsArray);
    }

    Operand varargsArray() {
        return varargsArray;
    }

    Shape results() {
        return source == null ? survey().valueResults() : survey().results(source);
    }

    void leave(ValueList values) {
        if (!code.isReachable()) {
            return;
        }
        if (caller == null) {
            code.builder().emit(Op.RETURN, Attribute.NONE, values.encode(code, results()));
        } else {
            Block after = code.newBlock();
            code.jump(after);
            exits.add(new Exit(after, values));
        }
    }

    void declare(Local local, Operand value) {
        if (caller == null && value instanceof Value named && named.name().isEmpty()) {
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
        Constant constant = linker.constant(global);
        if (constant != null) {
            return constant;
        }
        return code.builder().value(code.valueType(), Op.GET_GLOBAL, linker.variable(global));
    }

    void write(Global global, Operand value) {
        boolean startsThus =
                isFirstToRun(global) && value instanceof Constant known && linker.initialise(global, known);
        if (!startsThus) {
            code.builder().emit(Op.SET_GLOBAL, linker.variable(global), value);
        }
    }

    /** Whether this is the initializer of the global's package, and has run straight here with no other code of it. */
    private boolean isFirstToRun(Global global) {
        return source != null
                && source.isInitializer()
                && source.packageName().equals(global.packageName())
                && !mayHaveCalled;
    }

    /** Notes that other code of the user's may run here, or that what follows may not run. */
    void loseControl() {
        mayHaveCalled = true;
        if (caller != null) {
            caller.loseControl();
        }
    }
}
