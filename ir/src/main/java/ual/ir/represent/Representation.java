package ual.ir.represent;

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

    private final Program program;
    private final Facts facts;
    private final Output output;
    private final List<Global> globals;
    private final ObjectLayouts layouts;

    /** Makes all the choices, and adds the static objects to the program; its code stays as it is until {@link #apply}. */
    public Representation(Program program, Facts facts, RuntimeLibrary library, Options options) {
        this.program = program;
        this.facts = facts;
        output = new Output(program, library, options);
        globals = List.copyOf(program.globals());
        layouts = new ObjectLayouts(output, new Placement(output, new CallGraph(program), facts), facts);
    }

    public Storage storage() {
        return new Storage(layouts);
    }

    public void apply() {
        program.functionValues().clear();
        program.functions().removeIf(function -> !facts.isReachable(function));
        List<Function> functions = List.copyOf(program.functions());
        output.written.addAll(functions);
        ObjectCode objects = new ObjectCode(layouts);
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
        layouts.heap.finish(output.written);
        output.finishImages();

        program.setLevel(Level.MEMORY);
        CallGraph callGraph = new CallGraph(program);
        if (callGraph.bottomUp().stream().anyMatch(callGraph::isRecursive)) {
            program.setOverflowHandler(output.library.link("fault.CallStackOverflow"));
        }
    }
}
