package ual.ir.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Machines;
import ual.ir.Program;
import ual.ir.Rejection;
import ual.ir.eval.Evaluator;
import ual.ir.eval.Outcome;
import ual.ir.text.IrParser;
import ual.ir.text.IrPrinter;

/** Runs each {@link PassCase}. Beside what a case expects, its program must do the same afterwards, on edge values. */
class PassFilesTest {
    private static final Path RESOURCES = Path.of("src/test/resources");
    private static final Set<String> AROUND_TEST = Set.of("start", "read", "fail");
    private static final int[] XS = {
        0, 1, 2, 4, 7, 40, 255, 256, 65_535, 65_536, -1, -7, Integer.MAX_VALUE, Integer.MIN_VALUE
    };
    private static final int[] YS = {255, -1, 0x12348765};

    static List<PassCase> cases() throws IOException {
        List<PassCase> cases = new ArrayList<>();
        try (Stream<Path> files = Files.list(RESOURCES.resolve("passes"))) {
            for (Path file : files.sorted().toList()) {
                String pass = String.valueOf(file.getFileName()).replace(".ir", "");
                cases.addAll(PassCase.parse(pass, Files.readString(file)));
            }
        }
        return cases;
    }

    @Test
    void everyPassHasAFileAndEveryFileAPass() throws IOException {
        assertThat(cases().stream().map(PassCase::pass).distinct())
                .containsExactlyInAnyOrderElementsOf(
                        Arrays.stream(Pass.values()).map(Pass::label).toList());
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aCaseHolds(PassCase test) throws IOException {
        String text = test.text() + "\n" + Files.readString(RESOURCES.resolve("around-test.ir"));
        for (String name : test.setting("machines", "mos avr thumb")) {
            check(test, parse(text), Objects.requireNonNull(Machines.BY_NAME.get(name), name), test + ", on " + name);
        }
    }

    private static Program parse(String text) {
        Program program = IrParser.parse(text);
        for (Function function : program.functions()) {
            if (function.name().equals("tick")) {
                program.addHandler("timer", function);
            } else if (function.name().equals("test") || AROUND_TEST.contains(function.name())) {
                // This keeps them from being inlined.
                function.markRare();
            }
        }
        return program;
    }

    private static void check(PassCase test, Program program, Machine machine, String title) {
        if (!test.all("refused").isEmpty()) {
            assertThatThrownBy(() -> run(test, program, machine), title)
                    .isInstanceOf(Rejection.class)
                    .hasMessageContainingAll(test.all("refused").toArray(String[]::new));
            return;
        }
        String before = listing(program);
        List<Outcome> expected = outcomes(program, machine);
        assertThat(expected).as(title).allMatch(outcome -> outcome.problem() == null, "runs as written");
        run(test, program, machine);
        String after = listing(program);
        String context = title + "\n" + after;

        int position = 0;
        for (String text : test.all("has")) {
            Matcher match = pattern(text).matcher(after);
            assertThat(match.find(position)).as("%s\nhas: %s", context, text).isTrue();
            position = match.end();
        }
        for (String text : test.all("gone")) {
            assertThat(before).as(title).containsPattern(pattern(text));
            assertThat(after).as(title).doesNotContainPattern(pattern(text));
        }
        test.all("lacks").forEach(text -> assertThat(after).as(title).doesNotContainPattern(pattern(text)));
        assertThat(outcomes(program, machine)).as("%s", context).containsExactlyElementsOf(expected);
    }

    private static void run(PassCase test, Program program, Machine machine) {
        Stage[] stages = test.setting("passes", test.pass()).stream()
                .map(name -> name.equals("prepare")
                        ? Schedule.PREPARE
                        : Pass.named(name).orElseThrow())
                .toArray(Stage[]::new);
        Goal goal = Goal.valueOf(test.setting("goal", "speed").get(0).toUpperCase(Locale.ROOT));
        Jobs.run(Schedule.all(stages), program, machine, goal);
    }

    private static String listing(Program program) {
        return IrPrinter.print(program)
                .replaceAll("(?s)function @(" + String.join("|", AROUND_TEST) + ")\\(.*?\n}", "");
    }

    private static Pattern pattern(String text) {
        return Pattern.compile(
                Arrays.stream(text.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*?")));
    }

    /** After the two integers, the input has a few bytes for the case itself to read. */
    private static List<Outcome> outcomes(Program program, Machine machine) {
        List<Outcome> outcomes = new ArrayList<>();
        for (int x : XS) {
            for (int y : YS) {
                byte[] input = ByteBuffer.allocate(12)
                        .putInt(x)
                        .putInt(y)
                        .putInt(0x050001C8)
                        .array();
                outcomes.add(new Evaluator(program, machine)
                        .withRuntime(new HeaplessRuntime(new Program()))
                        .withInput(input)
                        .withStepLimit(100_000)
                        .run());
            }
        }
        return outcomes;
    }
}
