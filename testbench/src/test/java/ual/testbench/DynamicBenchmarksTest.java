package ual.testbench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.simulation.simulator.Execution;
import ual.testbench.difftest.Engine;

/** Tables, strings and the collector on the slowest chip. Each budget is up to a fifth above the manual's figure. */
class DynamicBenchmarksTest {
    @ParameterizedTest
    @CsvSource({"sequence, 46000", "sparse, 1850000", "words, 790000", "join, 460000", "lists, 6900000"})
    void staysWithinItsCycles(String name, long budget) {
        Loaded loaded = Loader.load(
                Path.of("../bench/dynamic", name + ".ual"),
                LoadOptions.DEFAULT.withIncludePath(List.of(Path.of("../bench"))));
        assertThat(loaded.program()).as(loaded.report()).isNotNull();
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        Interpreter.run(loaded.program(), Environment.writingTo(expected));

        Target c64 = Targets.named("c64").orElseThrow();
        byte[] file = Engine.file(UalCompiler.compile(loaded.program(), c64, Options.DEFAULT));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Execution run = Case.simulator(c64).run(file, InputStream.nullInputStream(), out, budget);
        assertThat(run.end()).isEqualTo(Execution.End.EXITED);
        assertThat(out.toByteArray()).isEqualTo(expected.toByteArray());
    }
}
