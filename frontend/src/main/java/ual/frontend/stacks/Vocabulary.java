package ual.frontend.stacks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.source.Source;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Program;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Unit;
import ual.frontend.tree.Values;

/** The variables and functions of Stacks. At a prompt they last from one text to the next. */
public final class Vocabulary {
    public static final String EXTENSION = ".stacks";
    static final String PACKAGE = "main";

    private final Map<String, Global> variables = new LinkedHashMap<>();
    private final Map<String, Function> functions = new LinkedHashMap<>();

    /**
     * Reads a text as a program, and learns its words. A function that is defined again changes for its callers too.
     * The program's initializer zeroes the variables that are new. After an error nothing is learnt, and it gives null.
     */
    public @Nullable Program read(Source source, Diagnostics diagnostics) {
        Diagnostic.ofEncoding(source).ifPresent(diagnostics::report);
        StacksParser parser = new StacksParser(source, variables, functions, diagnostics);
        List<Step> steps = parser.program();
        if (diagnostics.hasErrors()) {
            return null;
        }
        Span start = new Span(source, 0, 0);
        List<Step> zeroing = new ArrayList<>();
        parser.variables().forEach((name, global) -> {
            if (variables.put(name, global) == null) {
                Expr.Target target = new Expr.GlobalVariable(global, start);
                zeroing.add(new Step.Plain(new Stmt.Assign(List.of(target), Values.of(new Expr.Int(0, start)), start)));
            }
        });
        parser.bodies().forEach((function, body) -> function.define(ControlFlow.define(body, function.at())));
        functions.putAll(parser.functions());
        Function main = function("main", steps, start);
        List<Function> all = new ArrayList<>(functions.values());
        all.add(main);
        Unit unit = new Unit(
                PACKAGE, source, List.copyOf(variables.values()), all, function(Function.INITIALIZER, zeroing, start));
        return new Program(List.of(unit), main, true);
    }

    /** Whether the text stops inside a block, so that a prompt should ask for more. */
    public boolean isUnfinished(Source source) {
        StacksParser parser = new StacksParser(source, variables, functions, new Diagnostics());
        parser.program();
        return parser.endedInsideBlock();
    }

    /** Whether the code has a label, in which case it starts by declaring where to go next. */
    public static boolean jumps(Function code) {
        return !code.body().isEmpty() && code.body().get(0) instanceof Stmt.Declare;
    }

    private static Function function(String name, List<Step> steps, Span at) {
        Function function = new Function(PACKAGE, name, at);
        function.define(ControlFlow.define(steps, at));
        return function;
    }
}
