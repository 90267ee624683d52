package ual.testbench.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.testbench.difftest.Build;
import ual.testbench.difftest.Engine;
import ual.testbench.difftest.Reference;
import ual.testbench.difftest.Verdict;

/** A file that is longer than a chip's longest string. */
class LargeEmbeddedFileTest {
    private static final int LONGEST_STRING = 0xFFFF;
    private static final String READER = """
            package main import "io"
            function main()
              local large, small = io.open("large.txt").Ok, io.open("small.txt").Ok
              local lines, bytes = 0, 0
              while lines < 655 do lines, bytes = lines + 1, bytes + #large.read().Ok end
              print(bytes, small.read().Ok, #large.read().Ok, small.read("*a").Ok)
              print(#large.read("*a").Ok, large.read().Err)
            end
            """;

    /** The line that starts at byte 65,500 ends before, across or after the end of the first piece. */
    @ParameterizedTest
    @ValueSource(ints = {33, 34, 35, 60})
    void aLineMayEndAnywhere(int length) {
        String text = ("x".repeat(99) + "\n").repeat(655) + "y".repeat(length) + "\r\nlast\nline";
        assertThat(text.length()).isGreaterThan(LONGEST_STRING);
        assertThat(judge(text, "microbit", "64845 a " + length + " b\n9 end of file\n"))
                .isEqualTo(Verdict.Kind.AGREES);
    }

    @Test
    void whatNoStringCanHoldIsOutOfMemoryAndWhatNoFlashCanHoldDoesNotFit() {
        String text = ("x".repeat(99) + "\n").repeat(1400);
        String output = "64845 a 99 b\n74400 end of file\n";
        assertThat(judge(text, "microbit", output)).isEqualTo(Verdict.Kind.RAN_OUT);
        assertThat(judge(text, "uno", output)).isEqualTo(Verdict.Kind.DOES_NOT_FIT);
    }

    private static Verdict.Kind judge(String text, String board, String output) {
        Map<String, String> files = Map.of("large.txt", text, "small.txt", "a\nb");
        Reference reference = new Reference(
                Loader.load(new Source("reader.ual", READER), LoadOptions.DEFAULT)
                        .program(),
                files,
                100_000);
        assertThat(reference.transcript().output()).isEqualTo(output);
        Build build = new Build(Targets.named(board).orElseThrow(), Options.DEFAULT.withEmbeddedFiles(files));
        return reference.judge(build, Engine.simulators()).kind();
    }
}
