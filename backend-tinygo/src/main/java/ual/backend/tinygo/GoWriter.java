package ual.backend.tinygo;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.Printer;
import ual.ir.Costs;
import ual.ir.Function;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.graph.CallGraph;
import ual.ir.infer.Facts;

/** Writes a whole program as one Go file. */
public final class GoWriter {
    public static final String TARGET_NAME = "tinygo";

    /** Its raw packages only declare what the helpers provide. */
    public static final String RUNTIME_DIRECTORY = "ual/backend/tinygo";

    /** Inference takes the size of RAM as the most items that an object can have, and the helpers see to that. */
    public static final Machine MACHINE = new Machine(4, 4, 1 << 23, 0x100, 0, false, true, Costs.NONE);

    /** Structuring recurses as deeply as a function has branches in a row. Only the pages that it reaches are committed. */
    private static final long STACK_BYTES = 1L << 29;

    private GoWriter() {}

    /**
     * Writes a program that is at the dynamic level, and calls no function values.
     *
     * @param files the name of each source file, as bytes, by the location before its first line
     */
    public static String write(Program program, SortedMap<Integer, String> files, GoBoard board) {
        FutureTask<String> task = new FutureTask<>(() -> text(program, files, board));
        new Thread(null, task, "go-writer", STACK_BYTES).start();
        try {
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    private static String text(Program program, SortedMap<Integer, String> files, GoBoard board) {
        Tidying.run(program, board.isHost() && !program.handlers().isEmpty());
        Helpers helpers = board.helpers();
        helpers.add("const mostItems = " + MACHINE.ramBytes() + "\n");
        helpers.add(sourceFiles(files));
        Symbols symbols = new Symbols(program, Facts.infer(program, MACHINE), helpers);
        CallGraph calls = new CallGraph(program);
        List<String> parts = new ArrayList<>();
        if (!symbols.declarations().isEmpty()) {
            parts.add(String.join("\n", symbols.declarations()) + "\n");
        }
        for (Function function : usersFirst(program)) {
            parts.add(new FunctionWriter(function, symbols, helpers)
                    .write(board.isHost() && calls.isRecursive(function)));
        }
        parts.addAll(helpers.neededBy(String.join("\n", parts)));
        String code = String.join("\n", parts);
        return "// Translated from ual. To run it: " + board.command("main.go") + "\n\npackage main\n\n" + imports(code)
                + code;
    }

    private static List<Function> usersFirst(Program program) {
        List<Function> functions = new ArrayList<>(program.functions());
        functions.sort((a, b) -> Boolean.compare(isOfLibrary(a), isOfLibrary(b)));
        return functions;
    }

    private static boolean isOfLibrary(Function function) {
        return function.entry().terminator().place().file().contains("/");
    }

    private static String sourceFiles(SortedMap<Integer, String> files) {
        StringBuilder text = new StringBuilder("var sourceFiles = [...]sourceFile{\n");
        files.forEach((base, name) -> text.append("\t{" + Printer.expression(Expr.quote(name)) + ", " + base + "},\n"));
        return text + "}\n";
    }

    private static String imports(String code) {
        Set<String> paths = Helpers.importsOf(code);
        return paths.isEmpty() ? "" : "import (\n\t\"" + String.join("\"\n\t\"", paths) + "\"\n)\n\n";
    }
}
