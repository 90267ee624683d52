package ual.compiler;

import java.util.List;
import ual.backend.tinygo.GoBoard;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.codegen.link.DoesNotFitException;
import ual.codegen.link.Image;
import ual.frontend.lower.Lowered;
import ual.frontend.lower.Lowering;
import ual.frontend.lower.RuntimeSources;
import ual.frontend.lower.Settings;
import ual.frontend.tree.Program;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Place;
import ual.ir.Rejection;
import ual.ir.pipeline.PassObserver;

/** The compiler as a Java API. Its input comes from {@link ual.frontend.load.Loader}. */
public final class UalCompiler {
    private UalCompiler() {}

    /**
     * Compiles a program for a board. One that does not fit is tried again with less growth for speed, with less static data, and for size.
     *
     * @throws DoesNotFitException with the needs of the smallest try
     */
    public static Image compile(Program source, Target target, Options options) {
        return compile(source, target, options, PassObserver.NONE);
    }

    /** The same, with an observer, which sees every try. */
    public static Image compile(Program source, Target target, Options options, PassObserver observer) {
        Options current = options;
        boolean isFrugal = false;
        boolean isLean = false;
        while (true) {
            try {
                ual.ir.Program program =
                        pipeline(source, target, current, observer).run(isFrugal, isLean);
                if (!target.placesBlocks() && program.data().stream().anyMatch(datum -> datum.fixedAddress() >= 0)) {
                    throw new Rejection(
                            Rejection.Reason.UNAVAILABLE,
                            Place.NOWHERE,
                            "`mem.At` is not available on " + target.name(),
                            List.of());
                }
                return target.generate(program, current.goal(), current.verifies());
            } catch (DoesNotFitException tooLarge) {
                if (!isLean
                        && current.goal() == Goal.SPEED
                        && (tooLarge.memory() != Image.Memory.RAM
                                || target.memory().flash() == null)) {
                    isLean = true;
                } else if (!isFrugal && tooLarge.memory() == Image.Memory.RAM) {
                    isFrugal = true;
                } else if (current.goal() == Goal.SPEED) {
                    current = current.withGoal(Goal.SIZE);
                } else {
                    throw tooLarge.withNames(new PartNames(source, options)::of);
                }
            }
        }
    }

    /** Translates a program to one Go file. Go's compiler does the optimising, and all the checks stay. */
    public static String toGo(Program source, GoBoard board, Options options, PassObserver observer) {
        RuntimeSources sources = new RuntimeSources(GoWriter.RUNTIME_DIRECTORY);
        Lowered lowered = Lowering.lower(
                source, new Settings(GoWriter.MACHINE, Goal.SIZE, sources, options.embeddedFiles(), true));
        Pipeline pipeline = new Pipeline(new SourceIndex(source), lowered, GoWriter.MACHINE, options, observer);
        return GoWriter.write(pipeline.runForGo(), lowered.files(), board);
    }

    /** The IR that the board's back end receives. */
    public static ual.ir.Program optimise(Program source, Target target, Options options, PassObserver observer) {
        return pipeline(source, target, options, observer).run(false, false);
    }

    /** The same passes with the board of the {@link ual.ir.eval.Evaluator}, which can so run the program after each. */
    public static ual.ir.Program optimiseForEvaluator(
            Program source, Machine machine, Options options, PassObserver observer) {
        return pipeline(source, machine, RuntimeSources.HOST, options, observer).run(false, false);
    }

    private static Pipeline pipeline(Program source, Target target, Options options, PassObserver observer) {
        return pipeline(source, target.machine(), Targets.runtime(target), options, observer);
    }

    private static Pipeline pipeline(
            Program source, Machine machine, RuntimeSources sources, Options options, PassObserver observer) {
        Settings settings = new Settings(machine, options.goal(), sources, options.embeddedFiles());
        return new Pipeline(new SourceIndex(source), Lowering.lower(source, settings), machine, options, observer);
    }
}
