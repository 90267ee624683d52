package ual.compiler.explain;

import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.codegen.Target;
import ual.codegen.link.DoesNotFitException;
import ual.codegen.link.Image;
import ual.compiler.Options;
import ual.compiler.SourceIndex;
import ual.compiler.UalCompiler;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.graph.CallGraph;
import ual.ir.infer.Facts;
import ual.ir.pipeline.PassObserver;
import ual.ir.represent.Storage;

/** Watches a program being compiled, and reports its variables, objects, checks and uses of the heap. */
public final class Explanation implements PassObserver {
    private final ual.frontend.tree.Program source;
    private final Machine machine;
    private @Nullable Advice advice;
    private @Nullable Program program;
    private @Nullable Variables variables;
    private @Nullable Allocations allocations;
    private Lines checks = new Lines();

    private Explanation(ual.frontend.tree.Program source, Machine machine) {
        this.source = source;
        this.machine = machine;
    }

    /** The report on the very build that {@link UalCompiler#compile} makes, or on its last try if none fits. */
    public static String of(ual.frontend.tree.Program source, Target target, Options options) {
        Explanation explanation = new Explanation(source, target.machine());
        try {
            Image image = UalCompiler.compile(source, target, options, explanation);
            return explanation.report(image) + "\n" + image.usageWithHeap() + "\n";
        } catch (DoesNotFitException tooLarge) {
            return explanation.report(null) + "\n"
                    + String.valueOf(tooLarge.getMessage()).strip() + "\n";
        }
    }

    @Override
    public void beforeRepresentation(Program dynamic, Facts facts, Storage storage) {
        Causes causes = new Causes(dynamic, facts);
        advice = new Advice(dynamic, facts, causes, storage, machine);
        variables = new Variables(source.units(), new SourceIndex(source), dynamic, facts, causes, storage);
        allocations = new Allocations(dynamic, facts, causes, storage);
    }

    @Override
    public void after(String pass, Program current, Supplier<RuntimeLibrary> runtime) {
        program = current;
        if (current.level() != Level.MEMORY) {
            return;
        }
        checks = new Lines();
        CallGraph calls = new CallGraph(current);
        for (Function function : calls.bottomUp()) {
            for (Instruction instruction : function.instructions()) {
                Fault fault = faultOf(instruction);
                if (fault != null) {
                    String what = fault.name().toLowerCase(Locale.ROOT).replace('_', ' ');
                    checks.add(calls, function, instruction, what);
                }
            }
        }
    }

    private static @Nullable Fault faultOf(Instruction instruction) {
        Function callee = instruction.callee();
        for (Fault fault : Fault.values()) {
            if (callee != null && callee.name().startsWith(fault.handler())) {
                return fault;
            }
        }
        return null;
    }

    private String report(@Nullable Image image) {
        Program last = Objects.requireNonNull(program);
        Allocations objects = Objects.requireNonNull(allocations);
        return Objects.requireNonNull(advice).describe() + "\n"
                + Objects.requireNonNull(variables).describe(last, image)
                + "\n" + objects.describeObjects(last, image)
                + "\n" + checks.describe("Checks")
                + "\n" + objects.describeHeap();
    }
}
