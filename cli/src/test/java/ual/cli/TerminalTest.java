package ual.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Types at a process of ual in a pseudo-terminal, which script(1) provides. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TerminalTest {
    private static final String CTRL_C = "\3";
    private static final String CTRL_D = "\4";

    @TempDir
    Path directory;

    private Process process;

    private void start(String arguments) throws IOException {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/script")));
        // A build started in the background hands SIGINT down as ignored, and a JVM leaves it so.
        String command = "stty cols 100 rows 30; exec env --default-signal=INT \"$JAVA\""
                + " -XX:TieredStopAtLevel=1 ual.cli.Main " + arguments;
        ProcessBuilder builder = new ProcessBuilder("/usr/bin/script", "-qefc", command, "/dev/null");
        builder.environment()
                .putAll(Map.of(
                        "JAVA",
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                        "CLASSPATH", System.getProperty("java.class.path"),
                        "HOME", directory.toString(),
                        "SHELL", "/bin/sh",
                        "TERM", "xterm"));
        process = builder.redirectErrorStream(true).start();
    }

    @AfterEach
    void stop() {
        if (process != null) {
            process.destroy();
        }
    }

    private void typeAfter(String awaited, String keys) throws IOException {
        StringBuilder shown = new StringBuilder();
        while (shown.indexOf(awaited) < 0) {
            int next = process.getInputStream().read();
            assertThat(next).as("%s should follow %s", awaited, shown).isNotNegative();
            shown.append((char) next);
        }
        process.getOutputStream().write(keys.getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    @Test
    void aKeyArrivesWithoutEnter() throws Exception {
        Files.writeString(directory.resolve("key.ual"), """
                package main
                import "con"
                function main()
                  local key = con.Key()
                  print("ready")
                  while not key do key = con.Key() end
                  return key
                end
                """);
        start("run \"$HOME/key.ual\"");
        typeAfter("ready", "q");
        assertThat(process.waitFor()).isEqualTo('q');
    }

    @Test
    void thePromptSurvivesCtrlCInALoopAndInARead() throws Exception {
        start("repl");
        typeAfter("ual: ", "push(6) print(1000 + 1) while true do end\r");
        typeAfter("1001", CTRL_C);
        typeAfter("ual: ", "push(7) print(1000 + 2) con.ReadLine()\r");
        typeAfter("1002", CTRL_C);
        typeAfter("ual: ", "> mul\r");
        typeAfter("dstack [42]", "");
        typeAfter("ual: ", CTRL_D);
        assertThat(process.waitFor()).isZero();
    }
}
