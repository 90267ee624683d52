package ual.frontend.lower;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Local;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Machine;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.Type;

/**
 * Adds the functions, globals and data of the tree to a program as they are first asked for. A function gets its
 * signature at once and its body later, so that no recursion follows the call graph.
 */
final class Linker implements RuntimeLibrary {
    /** In the name of a raw function, before the number of the pin that this copy is for. */
    static final String FOR_PIN = "#";

    private record Copy(Function source, @Nullable Integer pin) {}

    private final Set<Function> starters = new LinkedHashSet<>();
    private final Program program;
    private final Settings settings;
    private final Locations locations;
    private final RuntimeCode runtime;
    private final Survey survey;
    private final Map<Copy, ual.ir.Function> functions = new HashMap<>();
    private final Map<Global, ual.ir.Global> globals = new HashMap<>();
    private final Map<Global, Constant> constants = new HashMap<>();
    private final Map<String, Constant> symbols = new HashMap<>();
    private final Map<String, Data> texts = new HashMap<>();
    private final Map<Span, Data> blocks = new HashMap<>();
    private final Deque<Runnable> unlowered = new ArrayDeque<>();
    private final FunctionValues functionValues;

    Linker(Program program, Settings settings, Locations locations, RuntimeCode runtime) {
        this.program = program;
        this.settings = settings;
        this.locations = locations;
        this.runtime = runtime;
        this.survey = new Survey(runtime);
        this.functionValues = new FunctionValues(program, survey);
    }

    Program program() {
        return program;
    }

    Settings settings() {
        return settings;
    }

    Machine machine() {
        return settings.machine();
    }

    Locations locations() {
        return locations;
    }

    RuntimeCode runtime() {
        return runtime;
    }

    Survey survey() {
        return survey;
    }

    FunctionValues functionValues() {
        return functionValues;
    }

    @Override
    public ual.ir.Function link(String name) {
        String[] parts = name.split(FOR_PIN, 2);
        ual.ir.Function function =
                function(runtime.function(parts[0]), parts.length > 1 ? Integer.valueOf(parts[1]) : null);
        lowerPending();
        return function;
    }

    @Override
    public void define(String symbol, Constant value) {
        symbols.put(symbol, value);
    }

    Constant symbol(String name, Supplier<Constant> ifUndefined) {
        return symbols.computeIfAbsent(name, n -> ifUndefined.get());
    }

    /** The functions that the entry calls before any of the user's code, in the order in which they were added. */
    Set<Function> starters() {
        return starters;
    }

    void later(Runnable lowering) {
        unlowered.add(lowering);
    }

    void lowerPending() {
        while (!unlowered.isEmpty()) {
            unlowered.remove().run();
        }
    }

    /** Its parameters are what it captures, the named ones, and the array of {@code ...}. */
    ual.ir.Function function(Function source, @Nullable Integer pin) {
        ual.ir.Function known = functions.get(new Copy(source, pin));
        if (known != null) {
            return known;
        }
        Dialect dialect = runtime.dialectOf(source);
        Type type = dialect == Dialect.RAW ? Type.I32 : Type.ANY;
        ual.ir.Function function = program.addFunction(pin == null ? source.toString() : source + ".pin" + pin);
        functions.put(new Copy(source, pin), function);
        for (Local capture : source.captures()) {
            function.entry().addParameter(type, capture.name());
        }
        for (Local parameter : source.parameters()) {
            function.entry().addParameter(type, parameter.name());
        }
        if (runtime.takesLocation(source)) {
            function.parameters().get(source.captures().size()).setType(Type.I32);
        }
        if (source.variadic()) {
            function.entry().addParameter(Type.ANY, "varargs");
        }
        function.resultTypes().addAll(survey.results(source).types(type));
        later(() -> new Frame(this, function, dialect).lower(source, pin));
        return function;
    }

    /**
     * Makes a constant the value that a global starts with, unless code has been lowered that uses the global. The caller
     * knows that no other code can read it first.
     */
    boolean initialise(Global global, Constant value) {
        if (globals.containsKey(global)) {
            return false;
        }
        if (global.reassigned()) {
            variable(global, Dialect.USER).setInitial(value);
        } else {
            constants.put(global, value);
        }
        return true;
    }

    /** The value of a global that never changes, as code of that dialect names it. */
    @Nullable
    Constant constant(Global global, Dialect user) {
        if (user != Dialect.USER && !global.reassigned() && !constants.containsKey(global)) {
            constants.put(global, initialValue(global));
        }
        return constants.get(global);
    }

    ual.ir.Global variable(Global global, Dialect user) {
        ual.ir.Global variable = globals.get(global);
        if (variable == null) {
            Constant initial = user == Dialect.USER ? Constant.NIL : initialValue(global);
            variable = program.addGlobal(global.toString(), user == Dialect.RAW ? Type.I32 : Type.ANY, initial);
            globals.put(global, variable);
            if (user != Dialect.USER
                    && runtime.initializer(global) instanceof Expr.Call call
                    && call.callee() instanceof Expr.Intrinsic intrinsic
                    && intrinsic.name().equals(Intrinsics.WORKING)) {
                program.workspace().add(variable);
            }
        }
        return variable;
    }

    private Constant initialValue(Global ofRuntime) {
        Frame scratch = new Frame(this, new Program().entry(), runtime.dialectOf(ofRuntime));
        Expr initializer = runtime.initializer(ofRuntime);
        Operand value = initializer == null
                ? scratch.code().nil()
                : scratch.expressions().value(initializer);
        if (value instanceof Constant constant) {
            return constant;
        }
        throw new IllegalStateException(ofRuntime + " must start as a constant");
    }

    /** The address of these bytes and a closing 0, in ROM. */
    Constant text(String bytes) {
        return texts.computeIfAbsent(bytes, b -> table("text", (b + '\0').getBytes(StandardCharsets.ISO_8859_1), 1))
                .address();
    }

    Data table(String name, byte[] contents, int alignment) {
        Data data = program.addData(name, Data.Section.ROM, contents.length, alignment);
        data.setContents(contents);
        return data;
    }

    /** The one block of memory that belongs to a place in the source. */
    Constant block(Span site, Supplier<Data> maker) {
        return blocks.computeIfAbsent(site, s -> maker.get()).address();
    }
}
