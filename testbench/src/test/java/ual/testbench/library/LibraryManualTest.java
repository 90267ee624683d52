package ual.testbench.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import ual.frontend.tree.Builtin;

class LibraryManualTest {
    private static final Pattern EXAMPLE = Pattern.compile("```ual\n(.*?)```\n```output\n(.*?)```", Pattern.DOTALL);

    private static String manual() throws IOException {
        Path fromRoot = Path.of("docs", "library.md");
        return Files.readString(
                Files.exists(fromRoot) ? fromRoot : Path.of("..").resolve(fromRoot));
    }

    @TestFactory
    List<DynamicTest> eachExamplePrintsWhatItSays() throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        Matcher example = EXAMPLE.matcher(manual());
        while (example.find()) {
            String program = example.group(1);
            String output = example.group(2);
            tests.add(DynamicTest.dynamicTest(
                    "example " + (tests.size() + 1),
                    () -> assertThat(Trial.of(program)
                                    .withFile("scores.txt", "12\n30\n")
                                    .agreedOutput())
                            .isEqualTo(output)));
        }
        assertThat(tests).hasSize(manual().split("```ual", -1).length - 1);
        return tests;
    }

    @Test
    void namesEveryFunction() throws IOException {
        String manual = manual();
        PublicFunctionsTest.all()
                .filter(function -> function.contract().builtin() != Builtin.ASSEMBLY)
                .forEach(function -> assertThat(manual).containsAnyOf(function.name() + "(", function.name() + "`"));
    }
}
