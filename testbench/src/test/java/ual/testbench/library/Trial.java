package ual.testbench.library;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import ual.compiler.Targets;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.lower.Lowered;
import ual.frontend.lower.Lowering;
import ual.frontend.lower.RuntimeSources;
import ual.frontend.lower.Settings;
import ual.frontend.source.Source;
import ual.frontend.tree.Program;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.eval.Evaluator;
import ual.ir.eval.Outcome;
import ual.ir.verify.Verifier;

/** A program and its world, to be run by the interpreter and, just as it is lowered, by the IR evaluator. */
record Trial(Program tree, String input, Map<String, String> files) {
    static final Machine NARROW = new Machine(
            1,
            2,
            30_000,
            0x100,
            0,
            true,
            true,
            Targets.named("uno").orElseThrow().machine().costs());
    static final Machine WIDE = new Machine(
            4,
            4,
            30_000,
            0x100,
            0,
            false,
            true,
            Targets.named("microbit").orElseThrow().machine().costs());

    static Trial of(String text) {
        return of(Loader.load(new Source("example.ual", text), LoadOptions.DEFAULT));
    }

    static Trial of(Loaded loaded) {
        return new Trial(Objects.requireNonNull(loaded.program(), loaded::report), "", Map.of());
    }

    Trial withInput(String bytes) {
        return new Trial(tree, bytes, files);
    }

    Trial withFile(String name, String bytes) {
        return new Trial(tree, input, Map.of(name, bytes));
    }

    Lowered lower(Machine machine, Goal goal) {
        Lowered lowered = Lowering.lower(tree, new Settings(machine, goal, RuntimeSources.HOST, files));
        Verifier.verify(lowered.program());
        return lowered;
    }

    /** Gives the status. */
    private int interpret(ByteArrayOutputStream console) {
        Map<String, byte[]> embedded = new TreeMap<>();
        files.forEach((name, bytes) -> embedded.put(name, bytes.getBytes(ISO_8859_1)));
        Environment environment = Environment.writingTo(console)
                .withInput(new ByteArrayInputStream(input.getBytes(ISO_8859_1)))
                .withEmbedded(embedded);
        return Interpreter.run(tree, environment).status();
    }

    String interpretedOutput() {
        ByteArrayOutputStream console = new ByteArrayOutputStream();
        interpret(console);
        return console.toString(ISO_8859_1);
    }

    /** Gives what the program prints, having made sure that all agree on that and on the status. */
    String agreedOutput() {
        ByteArrayOutputStream console = new ByteArrayOutputStream();
        int status = interpret(console);
        String output = console.toString(ISO_8859_1);
        assertEvaluatesTo(output, status, NARROW, Goal.SPEED);
        assertEvaluatesTo(output, status, WIDE, Goal.SIZE);
        return output;
    }

    private void assertEvaluatesTo(String output, int status, Machine machine, Goal goal) {
        Lowered lowered = lower(machine, goal);
        Outcome outcome = new Evaluator(lowered.program(), machine)
                .withRuntime(lowered.detachedRuntime())
                .withInput(input.getBytes(ISO_8859_1))
                .run();
        assertThat(outcome.problem()).isNull();
        assertThat(outcome.output()).isEqualTo(output);
        assertThat(outcome.status()).isEqualTo(status);
    }
}
