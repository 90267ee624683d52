package ual.backend.tinygo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import ual.ir.Program;
import ual.ir.Rejection;
import ual.ir.text.IrParser;
import ual.ir.verify.Verifier;

/** From IR text to Go text, with no Go installed. That the Go also runs is for the tests of whole programs. */
class GoWriterTest {
    /** Calls the function {@code @f} with integers of which nothing is known. */
    private static final String START = """
            function @start() {
              %a = load i32 [volatile] 0, 0
              %b = load i32 [volatile] 4, 0
              %r = call @f %a, %b
              store i32 [volatile] 8, 0, %r
              unreachable
            }
            """;

    private static String write(Program program, GoBoard board) {
        Verifier.verify(program);
        return GoWriter.write(program, new TreeMap<>(Map.of(0, "main.ual")), board);
    }

    /** A section is {@code === title}, IR that declares {@code @f}, a line {@code ---}, and that function in Go. */
    @TestFactory
    Stream<DynamicTest> functions() throws IOException {
        return Arrays.stream(Files.readString(Path.of("src/test/resources/functions.txt"))
                        .split("(?m)^=== ", -1))
                .skip(1)
                .map(section -> section.split("\n", 2))
                .map(titled -> DynamicTest.dynamicTest(titled[0], () -> {
                    String[] halves = titled[1].split("(?m)^---\n", 2);
                    String go = write(IrParser.parse(halves[0] + START), GoBoard.HOST);
                    int start = go.indexOf("func f(");
                    assertThat(go.substring(start, go.indexOf("\n}\n", start) + 2))
                            .isEqualTo(halves[1].strip());
                }));
    }

    private static Program usingBlock() {
        return IrParser.parse("""
                data @sprite initialised 3 align 64 = "a\\22\\ff"
                function @start() {
                  store u8 [volatile] &sprite, 0, 1
                  unreachable
                }
                """);
    }

    @Test
    void aBlockKeepsItsAlignmentAndContents() {
        assertThat(write(usingBlock(), GoBoard.HOST)).contains("var sprite = reserve(3, 64, \"a\\\"\\xff\")\n");
    }

    @Test
    void aFileHoldsOnlyTheHelpersAndImportsThatItNeeds() {
        assertThat(write(usingBlock(), GoBoard.HOST))
                .contains("func poke8(", "func memoryByte(")
                .doesNotContain("func peek8(", "import");
        assertThat(write(usingBlock(), new GoBoard("pico")))
                .contains("import (\n\t\"runtime/volatile\"\n\t\"unsafe\"\n)\n")
                .doesNotContain("memoryByte");
    }

    @Test
    void whatGoLacksIsRefusedAsUnavailable() {
        Program fixed = usingBlock();
        fixed.data().get(0).fixAt(0x400);
        Program timed = IrParser.parse("function @start() {\nruntime \"timer.Start\" 1000\nunreachable\n}\n");
        for (Program program : new Program[] {fixed, timed}) {
            assertThatThrownBy(() -> write(program, new GoBoard("pico")))
                    .isInstanceOfSatisfying(
                            Rejection.class,
                            rejection -> assertThat(rejection.reason()).isEqualTo(Rejection.Reason.UNAVAILABLE));
        }
    }
}
