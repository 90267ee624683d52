package ual.ir.represent;

import java.util.ArrayList;
import java.util.List;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Goal;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.graph.CallGraph;
import ual.ir.infer.Facts;

/** Takes a program from the dynamic level to the memory level. It must have no {@code APPLY} left. */
public final class Representation {
    /**
     * What the pass is asked for.
     *
     * @param isUnchecked whether index, type and stack checks become assumptions
     * @param isStressed whether every allocation on the heap collects
     * @param isFrugal whether to keep static only what lives for ever, for a program that did not fit otherwise
     */
    public record Options(Machine machine, Goal goal, boolean isUnchecked, boolean isStressed, boolean isFrugal) {}

    private Representation() {}

    public static void run(Program program, Facts facts, RuntimeLibrary library, Options options) {
        Output output = new Output(program, library, options);
        Placement placement = new Placement(output, new CallGraph(program), facts);
        program.functionValues().clear();
        program.functions().removeIf(function -> !facts.isReachable(function));
        List<Function> functions = List.copyOf(program.functions());
        List<Global> globals = List.copyOf(program.globals());
        List<Function> written = new ArrayList<>(functions);
        Layouts layouts = new Layouts(output, placement, facts);
        ObjectCode objects = new ObjectCode(layouts, written);
        Interfaces interfaces = new Interfaces(layouts, facts, functions);

        Translator entry = new Translator(output, interfaces, objects, facts, program.entry());
        interfaces.replaceGlobals(entry.emitter(), globals);
        interfaces.createStacks(entry.emitter(), objects);
        entry.run();
        for (Function function : functions) {
            if (!function.equals(program.entry())) {
                new Translator(output, interfaces, objects, facts, function).run();
            }
        }
        layouts.heap.finish(written);
        output.finishImages();

        program.setLevel(Level.MEMORY);
        CallGraph callGraph = new CallGraph(program);
        if (callGraph.bottomUp().stream().anyMatch(callGraph::isRecursive)) {
            program.setOverflowHandler(library.link("fault.CallStackOverflow"));
        }
    }
}
