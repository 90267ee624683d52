package ual.testbench.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import ual.frontend.load.LoadOptions;
import ual.testbench.difftest.Reference;
import ual.testbench.generator.mutation.Original;

class OriginalTest {
    private static final String COLLATZ = """
            package main
            import "limits"

            function main()
              local n, steps = limits.START, 0
              while n != 1 do
                if n % 2 == 0 then
                  n = n / 2
                else
                  n = 3 * n + 1
                end
                steps = steps + 1
                print("1 + 2 < 3", n, steps)
              end
            end
            """;

    @TempDir
    Path directory;

    private Original original(String text) throws IOException, Original.Unsuitable {
        Files.writeString(directory.resolve("limits.ual"), "package limits\nSTART = 7\n");
        return new Original(Files.writeString(directory.resolve("game.ual"), text), LoadOptions.DEFAULT);
    }

    @Test
    void mutantsAreValidAndEndAndBehaveInManyWays() throws Exception {
        Original original = original(COLLATZ);
        Set<String> outputs = new TreeSet<>();
        for (int seed = 0; seed < 60; seed++) {
            Specimen mutant = original.mutant(seed);
            Reference run = new Reference(mutant.load(mutant.text()).program(), Map.of(), mutant.stepLimit());
            assertThat(run.hasEnded()).as(mutant.text()).isTrue();
            assertThat(mutant.text()).isEqualTo(original.mutant(seed).text());
            if (mutant.text().contains("print(")) {
                assertThat(mutant.text()).contains("\"1 + 2 < 3\"");
            }
            outputs.add(run.transcript().toString());
        }
        assertThat(outputs).hasSizeGreaterThan(25);
    }

    @Test
    void aMutantShrinksByWholeStatements() throws Exception {
        Specimen mutant = original(COLLATZ).mutant(1);
        String small = mutant.shrink(
                text -> text.contains("local n") && mutant.load(text).program() != null);
        assertThat(small).contains("local n").doesNotContain("while", "print");
    }

    @Test
    void whatCannotBeMutatedIsRefusedWithTheReason() {
        assertThatThrownBy(() -> original("package main\nimport \"mem\"\nfunction main() end"))
                .hasMessageContaining("imports mem");
        assertThatThrownBy(() -> original("package main\nfunction main() while true do end end"))
                .hasMessageContaining("does not end");
        assertThatThrownBy(() -> original("package main\nfunction main(")).hasMessageContaining("has errors");
    }
}
