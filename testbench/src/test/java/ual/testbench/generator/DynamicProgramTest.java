package ual.testbench.generator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import ual.frontend.load.Loaded;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.interpreter.Outcome;

class DynamicProgramTest {
    @Test
    void programsAreValidAndEndAndFewOfThemFault() {
        List<Outcome.Ending> endings = new ArrayList<>();
        for (int seed = 0; seed < 500; seed++) {
            Specimen program = new DynamicProgram(seed);
            Loaded loaded = program.load(program.text());
            assertThat(loaded.program())
                    .as("seed %d: %s", seed, loaded.report())
                    .isNotNull();
            Environment environment =
                    Environment.writingTo(OutputStream.nullOutputStream()).withStepLimit(program.stepLimit());
            endings.add(Interpreter.run(loaded.program(), environment).ending());
        }
        assertThat(endings).isSubsetOf(Outcome.Ending.EXITED, Outcome.Ending.FAULTED);
        assertThat(endings).filteredOn(Outcome.Ending.FAULTED::equals).hasSizeLessThan(25);
    }
}
