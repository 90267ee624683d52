package ual.frontend.lower;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Failure;
import ual.frontend.resolve.RuntimePackages;
import ual.frontend.source.Span;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Local;
import ual.ir.Attribute;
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

    private record Copy(Function source, @Nullable Integer constant) {}

    private final Set<Function> starters = new LinkedHashSet<>();
    private final Program program;
    private final Settings settings;
    private final Locations locations;
    private final RuntimePackages runtime;
    private final Survey survey;
    private final Map<Copy, ual.ir.Function> functions = new HashMap<>();
    private final Map<Global, ual.ir.Global> globals = new HashMap<>();
    private final Map<Global, Constant> constants = new HashMap<>();
    private final Map<String, Constant> symbols = new HashMap<>();
    private final Map<String, Data> texts = new HashMap<>();
    private final Map<Span, Data> blocks = new HashMap<>();
    private final Set<Global> beingFolded = new HashSet<>();
    private final Deque<Runnable> unlowered = new ArrayDeque<>();
    private final FunctionValues functionValues;

    Linker(Program program, Settings settings, Locations locations, RuntimePackages runtime) {
        this.program = program;
        this.settings = settings;
        this.locations = locations;
        this.runtime = runtime;
        this.survey = new Survey(runtime, settings.sources().boardName());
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

    RuntimePackages runtime() {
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
        String[] parts = name.split(Attribute.Name.COPY_FOR, 2);
        ual.ir.Function function =
                function(runtime.rawFunction(parts[0]), parts.length > 1 ? Integer.valueOf(parts[1]) : null);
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

    /** Its parameters are what it captures, the location of the call if it faults, the named ones, and the array of {@code ...}. */
    ual.ir.Function function(Function source, @Nullable Integer constant) {
        ual.ir.Function known = functions.get(new Copy(source, constant));
        if (known != null) {
            return known;
        }
        Dialect dialect = source.dialect();
        String suffix = constant == null
                ? ""
                : "." + source.parameters().get(source.contract().copiedFor()) + constant;
        Type type = dialect == Dialect.RAW ? Type.I32 : Type.ANY;
        ual.ir.Function function = program.addFunction(source + suffix);
        functions.put(new Copy(source, constant), function);
        for (Local capture : source.captures()) {
            function.entry().addParameter(type, capture.name());
        }
        if (source.contract().is(Contract.Trait.FAULTS)) {
            function.entry().addParameter(Type.I32, "at");
        }
        for (Local parameter : source.parameters()) {
            function.entry().addParameter(type, parameter.name());
        }
        if (source.variadic()) {
            function.entry().addParameter(Type.ANY, "varargs");
        }
        function.resultTypes().addAll(survey.results(source).types(type));
        later(() -> new Frame(this, function, dialect).lower(source, constant));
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
            variable(global).setInitial(value);
        } else {
            constants.put(global, value);
        }
        return true;
    }

    /** The value of a global that never changes. */
    @Nullable
    Constant constant(Global global) {
        if (global.dialect() != Dialect.USER && !global.reassigned() && !constants.containsKey(global)) {
            constants.put(global, initialValue(global));
        }
        return constants.get(global);
    }

    ual.ir.Global variable(Global global) {
        ual.ir.Global variable = globals.get(global);
        if (variable == null) {
            Constant initial = global.dialect() == Dialect.USER ? Constant.NIL : initialValue(global);
            variable = program.addGlobal(
                    global.toString(), global.dialect() == Dialect.RAW ? Type.I32 : Type.ANY, initial);
            globals.put(global, variable);
            if (global.start() instanceof Expr.Call call
                    && call.callee() instanceof Expr.Intrinsic intrinsic
                    && intrinsic.name().equals(Intrinsics.WORKING)) {
                program.workspace().add(variable);
            }
        }
        return variable;
    }

    private Constant initialValue(Global ofRuntime) {
        Frame scratch = new Frame(this, new Program().entry(), ofRuntime.dialect());
        Expr initializer = ofRuntime.start();
        if (initializer != null && !beingFolded.add(ofRuntime)) {
            throw Failure.at(initializer.at(), "`" + ofRuntime + "` is defined by itself");
        }
        Operand value = initializer == null
                ? scratch.code().nil()
                : scratch.expressions().value(initializer);
        beingFolded.remove(ofRuntime);
        if (value instanceof Constant constant) {
            return constant;
        }
        throw Failure.at(initializer == null ? null : initializer.at(), "`" + ofRuntime + "` must start as a constant");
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
