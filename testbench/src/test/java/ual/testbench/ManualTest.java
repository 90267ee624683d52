package ual.testbench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.testbench.difftest.Engine;

/** An example in the manual is followed by its {@code output}, or by the {@code report} of the compiler. */
class ManualTest {
    private static final Pattern EXAMPLE =
            Pattern.compile("```(ual|stacks)\n([^`]*)```\n```(output|report)\n(.*?)```\n", Pattern.DOTALL);
    private static final long CYCLE_LIMIT = 100_000_000;

    @TestFactory
    List<DynamicTest> eachExampleDoesWhatItSays() throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        for (String page : List.of("README.md", "docs/language.md", "docs/stacks.md")) {
            String text = Files.readString(Path.of("..", page));
            int count = 0;
            for (Matcher example = EXAMPLE.matcher(text); example.find(); ) {
                Source source = new Source("example." + example.group(1), example.group(2));
                boolean runs = example.group(3).equals("output");
                String expected = example.group(4);
                tests.add(DynamicTest.dynamicTest(page + " " + ++count, () -> check(source, runs, expected)));
            }
            assertThat(text.split("```(ual|stacks)\n", -1)).as(page).hasSize(count + 1);
        }
        return tests;
    }

    private static void check(Source source, boolean runs, String expected) {
        Loaded loaded = Loader.load(source, LoadOptions.DEFAULT);
        assertThat(loaded.report()).isEqualTo(runs ? "" : expected);
        if (!runs) {
            return;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Interpreter.run(loaded.program(), Environment.writingTo(out));
        assertThat(out.toString(ISO_8859_1)).isEqualTo(expected);
        for (String name : List.of("c64", "uno", "microbit")) {
            Target target = Targets.named(name).orElseThrow();
            out.reset();
            Case.simulator(target)
                    .run(
                            Engine.file(UalCompiler.compile(loaded.program(), target, Options.DEFAULT)),
                            InputStream.nullInputStream(),
                            out,
                            CYCLE_LIMIT);
            assertThat(out.toString(ISO_8859_1)).as(name).isEqualTo(expected);
        }
    }
}
