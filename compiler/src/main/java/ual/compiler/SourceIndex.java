package ual.compiler;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import ual.frontend.source.Source;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Local;
import ual.frontend.tree.Program;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Unit;
import ual.frontend.tree.Walk;
import ual.ir.Place;

/** Leads from a place in the IR or the image back to the user's source. */
public final class SourceIndex {
    private final Program program;
    private final Map<String, Source> files = new HashMap<>();
    private final Map<Place, String> functions = new HashMap<>();
    private final Map<String, Set<String>> locals = new LinkedHashMap<>();
    private final Set<Function> indexed = new HashSet<>();

    public SourceIndex(Program program) {
        this.program = program;
        program.units().forEach(unit -> files.put(unit.source().fileName(), unit.source()));
    }

    /** Whether the line is the user's and not the runtime's. */
    public boolean isUsers(Place place) {
        return files.containsKey(place.file());
    }

    /** Whether the line is in a package that comes with the board, such as {@code c64}. */
    public boolean isOfBoard(Place place) {
        Source file = files.get(place.file());
        return file != null && file.path().startsWith("ual/boards/");
    }

    /** The text of a line of the user's, or "". */
    public String textOf(Place place) {
        Source file = files.get(place.file());
        return file != null && place.line() >= 1 && place.line() <= file.lineCount() ? file.line(place.line()) : "";
    }

    /** The user's function that a line belongs to, such as {@code main.step}; nothing for the runtime's lines. */
    public Optional<String> functionOf(Place place) {
        indexAll();
        return Optional.ofNullable(functions.get(place));
    }

    /** The names of the parameters and locals of each of the user's own functions, named as by {@link #functionOf}. */
    public Map<String, Set<String>> locals() {
        indexAll();
        return locals;
    }

    private void indexAll() {
        if (indexed.isEmpty()) {
            for (Unit unit : program.units()) {
                unit.functions().forEach(function -> index(function, function.toString()));
                index(unit.initializer(), unit.name() + " (top level)");
            }
        }
    }

    private void index(Function function, String name) {
        if (!indexed.add(function)) {
            return;
        }
        claim(function.at(), name);
        Set<String> names = new LinkedHashSet<>();
        if (!isOfBoard(new Place(function.at().fileName(), 1))) {
            locals.put(name, names);
        }
        function.parameters().forEach(parameter -> names.add(parameter.name()));
        new Walk(
                        statement -> {
                            claim(statement.at(), name);
                            declaredBy(statement).forEach(local -> names.add(local.name()));
                        },
                        expression -> {
                            claim(expression.at(), name);
                            if (expression instanceof Expr.Chain chain) {
                                chain.links().forEach(link -> claim(link.at(), name));
                            } else if (expression instanceof Expr.FunctionValue value
                                    && value.function().name().contains(".")) {
                                index(value.function(), value.function().toString());
                            }
                        })
                .block(function.body());
    }

    private static List<Local> declaredBy(Stmt statement) {
        if (statement instanceof Stmt.Declare declaration) {
            return declaration.locals();
        }
        if (statement instanceof Stmt.ForRange loop) {
            return List.of(loop.variable());
        }
        return statement instanceof Stmt.ForIn loop ? loop.variables() : List.of();
    }

    private void claim(Span span, String function) {
        functions.putIfAbsent(new Place(span.fileName(), span.line()), function);
    }
}
