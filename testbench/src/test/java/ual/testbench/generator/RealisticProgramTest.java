package ual.testbench.generator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import ual.frontend.load.Loaded;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.interpreter.Outcome;
import ual.testbench.generator.realistic.RealisticProgram;

class RealisticProgramTest {
    @Test
    void programsAreValidAndEndAndFewOfThemFault() {
        List<Outcome.Ending> endings = new ArrayList<>();
        for (int seed = 0; seed < 1000; seed++) {
            Specimen program = new RealisticProgram(seed);
            Loaded loaded = program.load(program.text());
            assertThat(loaded.program())
                    .as("seed %d: %s", seed, loaded.report())
                    .isNotNull();
            Environment environment =
                    Environment.writingTo(OutputStream.nullOutputStream()).withStepLimit(program.stepLimit());
            endings.add(Interpreter.run(loaded.program(), environment).ending());
        }
        assertThat(endings).containsOnly(Outcome.Ending.EXITED, Outcome.Ending.FAULTED);
        assertThat(endings).filteredOn(Outcome.Ending.FAULTED::equals).hasSizeBetween(1, 30);
    }

    @Test
    void aSeedAlwaysMeansTheSameProgram() {
        assertThat(new RealisticProgram(7).text())
                .isEqualTo(new RealisticProgram(7).text())
                .isNotEqualTo(new RealisticProgram(8).text());
    }

    @Test
    void shrinkingKeepsThePackagesThatMatter() {
        Specimen program = first(text -> Packages.files(text).size() > 2);
        String small = program.shrink(
                text -> text.contains("import \"world\"") && program.load(text).program() != null);
        assertThat(Packages.files(small)).containsOnlyKeys("world.ual", "main.ual");
        assertThat(small.lines()).hasSizeLessThan(14);
    }

    private static Specimen first(Predicate<String> test) {
        return LongStream.range(0, 1000)
                .mapToObj(RealisticProgram::new)
                .filter(program -> test.test(program.text()))
                .findFirst()
                .orElseThrow();
    }
}
