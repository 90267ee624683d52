package ual.interpreter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each line of meaning.txt is statements, {@code ==>}, and what they print. A pilcrow stands for a line break. */
class MeaningTest {
    static List<String> lines() throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/meaning.txt")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("lines")
    void printsWhatTheManualSays(String line) {
        String[] sides = line.split(" ==> ", 2);
        assertThat(Runs.output(sides[0].replace('\u00B6', '\n'))).isEqualTo(sides[1]);
    }
}
