package ual.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import ual.codegen.Target;
import ual.codegen.link.DoesNotFitException;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.ir.Goal;
import ual.ir.Rejection;

/** Damages real programs. The compiler answers each with diagnostics or a binary, never with an exception. */
class MutationTest {
    private static final Pattern TOKEN = Pattern.compile("\\w+|\"[^\"\n]*\"|\\s+|.", Pattern.DOTALL);
    private static final List<String> INTRUDERS = List.of(
            "end",
            "end_if_true",
            "else",
            "if_true",
            "function",
            "case",
            "default:",
            "return",
            "break",
            "local",
            "if_ok",
            "(",
            ")",
            "{",
            "}",
            "[",
            "]",
            ",",
            ".",
            ":",
            "...",
            "=",
            "\n>",
            "\n@",
            "\"",
            "/*",
            "--",
            "-- ( a -- )",
            "\n",
            "nil",
            "0",
            "-1",
            "0x80000000",
            "\"\"",
            "{}",
            "[]",
            "dstack",
            "drop",
            "main",
            "print",
            "\u201C",
            "\\");
    private static final List<Path> PROGRAMS = programs();
    private static final LoadOptions OPTIONS = LoadOptions.DEFAULT.withIncludePath(List.of(Path.of("../bench")));

    @Property(tries = 4000, seed = "1", shrinking = ShrinkingMode.OFF)
    void aDamagedProgramIsExplained(@ForAll Random random) {
        Source source = mutant(random, 1 + random.nextInt(4));
        Loaded loaded = Loader.load(source, OPTIONS);
        assertThat(loaded.program() == null)
                .as(source.text())
                .isEqualTo(loaded.diagnostics().stream().anyMatch(Diagnostic::isError));
        assertThat(loaded.report().isEmpty()).isEqualTo(loaded.diagnostics().isEmpty());
    }

    @Property(tries = 500, seed = "2", shrinking = ShrinkingMode.OFF)
    void damagedBytesAreExplained(@ForAll Random random) throws IOException {
        byte[] bytes = Files.readAllBytes(pick(random, PROGRAMS));
        for (int i = random.nextInt(4); i >= 0; i--) {
            bytes[random.nextInt(random.nextBoolean() ? 3 : bytes.length)] = (byte) random.nextInt(256);
        }
        try {
            Loaded loaded = Loader.load(
                    SourceFiles.decode("mutant.ual", Arrays.copyOf(bytes, random.nextInt(bytes.length))), OPTIONS);
            assertThat(loaded.program() != null || loaded.report().contains("error: "))
                    .isTrue();
        } catch (SourceFiles.Unreadable e) {
            assertThat(e.getMessage()).hasLineCount(1);
        }
    }

    @Property(tries = 60, seed = "3", shrinking = ShrinkingMode.OFF)
    void aDamagedProgramThatIsAcceptedCompiles(@ForAll Random random) {
        Source source;
        Loaded loaded;
        do {
            source = mutant(random, 2);
            loaded = Loader.load(source, OPTIONS);
        } while (loaded.program() == null);
        Target target = pick(random, Targets.all());
        Options options =
                Options.DEFAULT.withGoal(pick(random, List.of(Goal.values()))).withVerification(true);
        try {
            assertThat(UalCompiler.compile(loaded.program(), target, options).parts())
                    .isNotEmpty();
        } catch (DoesNotFitException | Rejection e) {
            assertThat(e.getMessage()).isNotBlank();
        } catch (RuntimeException e) {
            throw new AssertionError(target.name() + " " + options.goal() + "\n" + source.text(), e);
        }
    }

    private static Source mutant(Random random, int changes) {
        Path file = pick(random, PROGRAMS);
        String text = read(file);
        List<String> tokens = new ArrayList<>(
                TOKEN.matcher(text).results().map(MatchResult::group).toList());
        for (int i = 0; i < changes && !tokens.isEmpty(); i++) {
            int at = random.nextInt(tokens.size());
            int end = Math.min(tokens.size(), at + 1 + random.nextInt(12));
            switch (random.nextInt(8)) {
                case 0 -> tokens.remove(at);
                case 1 -> tokens.subList(at, end).clear();
                case 2 -> tokens.subList(at, tokens.size()).clear();
                case 3 -> tokens.addAll(random.nextInt(tokens.size()), List.copyOf(tokens.subList(at, end)));
                case 4 -> tokens.add(at, " " + pick(random, INTRUDERS) + " ");
                case 5 -> tokens.set(at, pick(random, INTRUDERS));
                default -> tokens.set(at, pick(random, tokens));
            }
        }
        return new Source(file.getFileName().toString(), String.join("", tokens));
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<Path> programs() {
        List<Path> programs = new ArrayList<>();
        for (String directory : List.of("../bench", "../testbench/src/test/resources/cases")) {
            try (Stream<Path> files = Files.list(Path.of(directory))) {
                files.filter(file -> file.toString().matches(".*\\.(ual|stacks)"))
                        .sorted()
                        .forEach(programs::add);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return programs;
    }
}
