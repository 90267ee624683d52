package ual.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The prompt, from a pipe. Standard output and error are taken together, and the status comes last. */
class ReplTest {
    @TempDir
    Path directory;

    private static String converse(String typed, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        int status = Main.run(List.of(arguments), new ByteArrayInputStream(typed.getBytes(UTF_8)), out, out);
        return out.toString(UTF_8) + "[" + status + "]";
    }

    @Test
    void takesStatementsExpressionsAndDefinitions() {
        String typed = """
                > push:5 push:3
                function minus(a, b)
                  return a - b
                end
                > minus
                local s = Stack.new() s.push("x")
                math.Abs(-4), {1, name = [nil,
                  2]}
                fmt.Printf("open")
                sys.Exit(pop())
                """;
        assertThat(converse(typed, "repl")).isEqualTo("""
                dstack [5, 3]
                dstack [5, 3]
                dstack [2]
                dstack [2]  s ["x"]
                4, {1, name = [nil, 2]}
                dstack [2]  s ["x"]
                open
                dstack [2]  s ["x"]
                [2]""");
    }

    @Test
    void survivesFaultsAndForgetsAnEntryWithAnError() {
        String typed = """
                function f(a) return a + 1 end function g() return f(1) end
                function f(a, b) return missing end
                > push:1 f push:0 div
                function r() return 1 + r() end r()
                function f(a) return a * 10 end
                g()
                """;
        assertThat(converse(typed, "repl"))
                .containsSubsequence(
                        "unknown name `missing`",
                        "error: division by zero at <prompt>:1\n",
                        "error: call stack overflow\n",
                        "\n10\n")
                .endsWith("[0]");
    }

    @Test
    void importsOnceAndSharesItsInput() throws IOException {
        Files.writeString(directory.resolve("greet.ual"), "package greet\nReady = print(\"ready\")\nWord = \"hi \"\n");
        String typed = "import \"greet\"\nimport \"greet\"\ngreet.Word .. con.ReadLine()\nAda\n";
        assertThat(converse(typed, "repl", "-I", directory.toString()).replace("dstack []\n", ""))
                .isEqualTo("ready\n\"hi Ada\"\n[0]");
    }

    @Test
    void stacksLoadsAndRuns() throws IOException {
        Path file =
                Files.writeString(directory.resolve("a program.txt"), "DEF twice { 2 * }\nA @ twice PRINT 1 PRINT\n");
        String typed = "run\n21 A ! 4\nload " + file + "\nRUN\nDEF twice {\n DUP + 1 + }\ntwice\nDROP DROP\n";
        assertThat(converse(typed, "repl", "--stacks")).isEqualTo("""
                error: there is nothing to run; `load` a file first
                dstack []
                dstack [4]
                dstack [4]
                42 1
                dstack [4]
                dstack [4]
                dstack [9]
                error: stack underflow at <prompt>:1
                dstack []
                [0]""");
    }
}
