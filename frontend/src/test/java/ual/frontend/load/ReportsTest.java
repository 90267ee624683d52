package ual.frontend.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Holds every diagnostic to the letter, so that a cascade or a lost hint shows. */
class ReportsTest {
    @TestFactory
    List<DynamicTest> reports(@TempDir Path scratch) throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        for (String topic : List.of("syntax", "names", "faults", "effects", "stacks")) {
            for (Transcript transcript : Transcript.readAll(Path.of("src/test/resources/reports", topic + ".txt"))) {
                tests.add(DynamicTest.dynamicTest(
                        topic + ": " + transcript.title(),
                        () -> assertThat(transcript.run(Files.createTempDirectory(scratch, topic)))
                                .isEqualTo(transcript.report())));
            }
        }
        return tests;
    }
}
