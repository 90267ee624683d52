package ual.testbench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import ual.backend.tinygo.GoBoard;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.compiler.Options;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.tree.Program;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.ir.Goal;
import ual.ir.pipeline.PassObserver;
import ual.simulation.emulator.Emulator;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;
import ual.testbench.difftest.Build;
import ual.testbench.difftest.Engine;
import ual.testbench.difftest.Reference;
import ual.testbench.difftest.Transcript;

/**
 * NAME.ual with its output and status in NAME.expected, flags in NAME.args and console input in NAME.input, the last two
 * optional. A source without an expected file is a package that the others import.
 */
final class Case {
    static final List<Case> CASES = in("src/test/resources/cases");
    static final List<Case> BENCHMARKS = in("../bench");

    /** The built-in simulator in the role of an emulator. */
    static Emulator simulator(Target target) {
        return (file, in, out, limit) ->
                Simulator.load(target.name(), file, new Terminal(in, out)).run(limit);
    }

    private static final long CYCLE_LIMIT = 2_000_000_000;

    private final Path directory;
    private final String name;
    private final Map<String, Image> images = new ConcurrentHashMap<>();
    private Options options = Options.DEFAULT.withVerification(true);
    private LoadOptions loadOptions = LoadOptions.DEFAULT;

    private Case(Path expected) {
        directory = expected.getParent();
        name = expected.getFileName().toString().replace(".expected", "");
        Map<String, String> embedded = new TreeMap<>();
        for (Iterator<String> flags =
                        List.of(text(name + ".args").strip().split("\\s+")).iterator();
                flags.hasNext(); ) {
            String flag = flags.next();
            switch (flag) {
                case "" -> {}
                case "--unchecked" -> options = options.withUnchecked(true);
                case "--implicit-fallthrough" -> loadOptions = loadOptions.withImplicitFallthrough(true);
                case "--embed" -> embedded.computeIfAbsent(flags.next(), this::text);
                default -> throw new IllegalArgumentException(name + ".args has the unknown flag " + flag);
            }
        }
        options = options.withEmbeddedFiles(embedded);
    }

    private static List<Case> in(String directory) {
        try (Stream<Path> files = Files.list(Path.of(directory))) {
            return files.filter(file -> file.toString().endsWith(".expected"))
                    .sorted()
                    .map(Case::new)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String text(String file) {
        try {
            return Files.exists(directory.resolve(file)) ? Files.readString(directory.resolve(file), ISO_8859_1) : "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Program program() {
        Loaded loaded =
                Loader.load(directory.resolve(name + (name.startsWith("stacks_") ? ".stacks" : ".ual")), loadOptions);
        assertThat(loaded.program()).as(loaded.report()).isNotNull();
        return loaded.program();
    }

    Build build(Target target, Goal goal) {
        return new Build(target, options.withGoal(goal));
    }

    /** Each build is made once, for all the tests that look at it. */
    Image image(Build build) {
        return images.computeIfAbsent(
                build.toString(), key -> UalCompiler.compile(program(), build.target(), build.options()));
    }

    void assertInterpreted() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Environment environment =
                Environment.writingTo(out).withInput(input()).withEmbedded(Reference.asBytes(options.embeddedFiles()));
        int status = Interpreter.run(program(), environment).status();
        assertThat(new Transcript(out.toString(ISO_8859_1), status, "")).hasToString(text(name + ".expected"));
    }

    Execution assertRuns(Build build, Emulator emulator) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Execution execution = emulator.run(Engine.file(image(build)), input(), out, CYCLE_LIMIT);
        Transcript expected = new Transcript(text(name + ".expected"), 0, "");
        assertThat(new Transcript(out.toString(ISO_8859_1), execution.status(), execution.problem()).toString())
                .as("%s %s", name, build)
                .isEqualTo((build.target().board().showsOnlyAscii() ? expected.inAscii() : expected).output());
        return execution;
    }

    void assertRunsAsGo(BiFunction<String, InputStream, Transcript> run) {
        String source = UalCompiler.toGo(program(), GoBoard.HOST, options, PassObserver.NONE);
        assertThat(run.apply(source, input())).hasToString(text(name + ".expected"));
    }

    private InputStream input() {
        return new ByteArrayInputStream(text(name + ".input").getBytes(ISO_8859_1));
    }

    @Override
    public String toString() {
        return name;
    }
}
