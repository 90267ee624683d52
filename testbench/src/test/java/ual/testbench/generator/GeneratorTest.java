package ual.testbench.generator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.interpreter.Outcome;

class GeneratorTest {
    private static Loaded load(String text) {
        return Loader.load(new Source("random.ual", text), LoadOptions.DEFAULT);
    }

    @Test
    void programsAreValidAndEndAndFewOfThemFault() {
        List<Outcome.Ending> endings = new ArrayList<>();
        for (int seed = 0; seed < 500; seed++) {
            Loaded loaded = load(new RandomProgram(seed).text());
            assertThat(loaded.program())
                    .as("seed %d: %s", seed, loaded.report())
                    .isNotNull();
            Environment environment =
                    Environment.writingTo(OutputStream.nullOutputStream()).withStepLimit(200_000);
            endings.add(Interpreter.run(loaded.program(), environment).ending());
        }
        assertThat(endings).containsOnly(Outcome.Ending.EXITED, Outcome.Ending.FAULTED);
        assertThat(endings).filteredOn(Outcome.Ending.FAULTED::equals).hasSizeBetween(10, 100);
    }

    @Test
    void aSeedAlwaysMeansTheSameProgram() {
        assertThat(new RandomProgram(7).text())
                .isEqualTo(new RandomProgram(7).text())
                .isNotEqualTo(new RandomProgram(8).text());
    }

    @Test
    void shrinkingKeepsThePropertyAndLittleElse() {
        int seed = 0;
        while (!new RandomProgram(seed).text().contains("switch_case")) {
            seed++;
        }
        String small = new RandomProgram(seed)
                .shrink(text -> text.contains("switch_case") && load(text).program() != null);
        assertThat(small).contains("switch_case");
        assertThat(small.lines()).hasSizeLessThan(12);
    }
}
