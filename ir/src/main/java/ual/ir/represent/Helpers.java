package ual.ir.represent;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.ir.Function;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.SsaConstruction;

/** The small functions that the operations on one family share. Each is written when it is first called. */
final class Helpers {
    /** Writes a function's code, and gives its results. */
    interface Body {
        List<Operand> write(Emitter out, List<Operand> parameters);
    }

    private final String prefix;
    private final Map<String, Function> functions = new HashMap<>();

    Helpers(String prefix) {
        this.prefix = prefix;
    }

    List<Value> call(Emitter caller, String operation, List<Operand> arguments, Body body) {
        Function callee = functions.get(operation);
        if (callee == null) {
            callee = write(caller.output, operation, arguments.size(), body);
            functions.put(operation, callee);
        }
        return caller.builder.call(callee, arguments);
    }

    /** The same for a way that is seldom taken, and that should not disturb its caller's registers. */
    List<Value> callRarely(Emitter caller, String operation, List<Operand> arguments, Body body) {
        List<Value> results = call(caller, operation, arguments, body);
        Objects.requireNonNull(functions.get(operation)).markRare();
        return results;
    }

    private Function write(Output output, String operation, int parameters, Body body) {
        Function function = output.program.addFunction(prefix + "." + operation);
        for (int i = 0; i < parameters; i++) {
            function.entry().addParameter(Type.I32, "");
        }
        Emitter out = new Emitter(output, function, function.entry());
        List<Operand> results = body.write(out, List.copyOf(function.parameters()));
        out.builder.emit(Op.RETURN, results.toArray(Operand[]::new));
        results.forEach(result -> function.resultTypes().add(Type.I32));
        SsaConstruction.run(function);
        output.written.add(function);
        return function;
    }
}
