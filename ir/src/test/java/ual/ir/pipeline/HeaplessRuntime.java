package ual.ir.pipeline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Attribute;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.Type;

/** The faults and the switches for interrupts, as natives of the evaluator. */
final class HeaplessRuntime implements RuntimeLibrary {
    private static final List<String> PLACELESS = List.of("fault.OutOfMemory", "fault.CallStackOverflow");

    private final Program program;
    private final Map<String, Function> linked = new HashMap<>();

    HeaplessRuntime(Program program) {
        this.program = program;
    }

    @Override
    public Function link(String name) {
        return linked.computeIfAbsent(name, this::write);
    }

    @Override
    public void define(String symbol, Constant value) {}

    private Function write(String name) {
        Function function = program.addFunction(name);
        Builder builder = new Builder(function, function.entry());
        if (name.equals("interrupts.Disable")) {
            function.resultTypes().add(Type.I32);
            builder.emit(Op.RETURN, builder.value(Type.I32, Op.NATIVE, new Attribute.Name("interrupts.disable")));
        } else if (name.equals("interrupts.Restore")) {
            builder.emit(
                    Op.NATIVE,
                    new Attribute.Name("interrupts.restore"),
                    function.entry().addParameter(Type.I32, "state"));
            builder.emit(Op.RETURN);
        } else if (name.startsWith("fault.")) {
            if (!PLACELESS.contains(name)) {
                function.entry().addParameter(Type.I32, "at");
            }
            builder.emit(Op.NATIVE, new Attribute.Name(name), function.parameters());
            builder.emit(Op.UNREACHABLE);
        } else {
            throw new IllegalArgumentException("the program needs " + name);
        }
        return function;
    }
}
