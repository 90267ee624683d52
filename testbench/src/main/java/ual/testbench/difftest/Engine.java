package ual.testbench.difftest;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.tree.Program;
import ual.ir.Level;
import ual.ir.RuntimeLibrary;
import ual.ir.eval.Evaluator;
import ual.ir.eval.Outcome;
import ual.simulation.emulator.Emulator;
import ual.simulation.emulator.Host;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;

/** Compiles a program and runs it, with no input. Several threads may use it at once. */
public interface Engine {
    Transcript run(Program program, Build build, long cycleLimit);

    /** For each built-in simulator, the board that it is named after. */
    static List<Target> simulatedTargets() {
        return Targets.all().stream()
                .filter(target -> target.name().equals(target.board().simulator()))
                .toList();
    }

    static Engine simulators() {
        return (program, build, cycleLimit) -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Terminal terminal = new Terminal(InputStream.nullInputStream(), out);
            Image image = build.compile(program);
            Simulator simulator =
                    Simulator.load(Objects.requireNonNull(build.target().board().simulator()), file(image), terminal);
            return transcript(CarryPromises.watch(image, simulator).run(cycleLimit), out);
        };
    }

    /** Throws at once if the host lacks the emulator for one of the targets. */
    static Engine emulators(Host host, List<Target> targets) {
        Map<String, Emulator> emulators = new TreeMap<>();
        for (Target target : targets) {
            emulators.put(target.name(), Emulator.on(host, target.board()));
        }
        return (program, build, cycleLimit) -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Emulator emulator =
                    Objects.requireNonNull(emulators.get(build.target().name()));
            byte[] file = file(build.compile(program));
            return transcript(emulator.run(file, InputStream.nullInputStream(), out, cycleLimit), out);
        };
    }

    /** Leaves out the back ends: runs the IR as the last pass leaves it. */
    static Engine evaluator() {
        return (program, build, cycleLimit) -> {
            ual.ir.Program last =
                    UalCompiler.optimiseForEvaluator(program, build.target().machine(), build.options(), build.audit());
            return transcript(new Evaluator(last, build.target().machine())
                    .withStepLimit(cycleLimit / 4)
                    .run());
        };
    }

    /** The file that people would load or flash. */
    static byte[] file(Image image) {
        return OutputFormat.usualFor(image.map()).write(image, place -> "");
    }

    /** Runs the IR at any level. */
    static Transcript evaluate(ual.ir.Program program, Supplier<RuntimeLibrary> runtime, Build build, long cycleLimit) {
        Evaluator evaluator = new Evaluator(program, build.machine()).withStepLimit(cycleLimit / 4);
        return transcript((program.level() == Level.DYNAMIC ? evaluator.withRuntime(runtime.get()) : evaluator).run());
    }

    private static Transcript transcript(Outcome outcome) {
        return new Transcript(outcome.output(), outcome.status(), Objects.requireNonNullElse(outcome.problem(), ""));
    }

    private static Transcript transcript(Execution execution, ByteArrayOutputStream out) {
        return new Transcript(out.toString(StandardCharsets.ISO_8859_1), execution.status(), execution.problem());
    }
}
