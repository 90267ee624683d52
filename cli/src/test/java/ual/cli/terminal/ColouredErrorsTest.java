package ual.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ColouredErrorsTest {
    @Test
    void onlyATerminalGetsColourAndNeverWithNoColor() {
        assertThat(ColouredErrors.isWanted(Map.of("TERM", "xterm"), true)).isTrue();
        assertThat(ColouredErrors.isWanted(Map.of("TERM", "xterm"), false)).isFalse();
        assertThat(ColouredErrors.isWanted(Map.of("TERM", "xterm", "NO_COLOR", "1"), true))
                .isFalse();
        assertThat(ColouredErrors.isWanted(Map.of("TERM", "dumb"), true)).isFalse();
    }

    @Test
    void labelsAndMarksAreColouredButNotTheSource() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new PrintStream(new ColouredErrors(out), true, UTF_8)
                .print("a.ual:1:2: warning: odd\n  1 | x = \"\u00E9:1: error: \"\n    | ^\n  hint: look\n");
        assertThat(out.toString(UTF_8).replace('\u001B', '~'))
                .isEqualTo(
                        "a.ual:1:2: ~[1;33mwarning~[0m: odd\n  1 | x = \"\u00E9:1: error: \"\n    | ~[1;33m^~[0m\n  ~[1;32mhint~[0m: look\n");
    }
}
