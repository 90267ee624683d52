package ual.simulation.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Machine code written out in bytes, so that nothing here depends on the compiler. */
class SimulatorTest {
    private static final String SYS_2061 = "0108 0b08 0a00 9e32303631 00 0000";
    private static final String VECTORS = "00400020 09000000";

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    private Simulator load(String target, String code, String input) {
        Terminal terminal = new Terminal(new ByteArrayInputStream(input.getBytes(StandardCharsets.US_ASCII)), out);
        return switch (target) {
            case "c64" -> new C64(bytes(SYS_2061 + code), terminal);
            case "uno" -> new Uno(bytes(code), terminal);
            default -> new Microbit(bytes(VECTORS + code), terminal);
        };
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            c64      | 02                       | undefined instruction 0x0002, at 0x080D
            c64      | 00                       | BRK
            c64      | 200d08                   | hardware stack is full
            c64      | 2000e5                   | jump into ROM
            c64      | 60                       | without giving a status
            c64      | e673 8dffd7 60           | overwriting its zero page at 0x0073
            c64      | c601 8dffd7 60           | BASIC with its ROM
            c64      | ee19d0                   | also touches the device register 0xD019
            c64      | a200 9d5ed0              | also touches the device register 0xD05E
            c64      | a9ea 8d0d08 4c0d08       | wild write has replaced this instruction
            uno      | ffff                     | undefined instruction 0xFFFF
            uno      | 0000                     | jump beyond the program
            uno      | 0092 0009                | wild write to 0x0900
            uno      | 0092 0500                | wild write to the registers
            uno      | ffdf                     | stack has left the RAM
            uno      | 0092 c600                | transmitter is off
            uno      | ad91                     | undefined instruction 0x91AD
            microbit | 00de                     | undefined instruction 0xDE00
            microbit | 08b1                     | undefined instruction 0xB108
            microbit | 0120 0168                | unaligned read of 0x0001
            microbit | 0020 0160                | wild write to 0x0000
            microbit | 0820 0047                | out of Thumb state
            microbit | 01b4 fde7                | wild write to 0x1FFFFFFC
            """)
    void stopsAtWhatNoCorrectProgramDoes(String target, String code, String problem) {
        Execution execution = load(target, code, "").run(100_000);
        assertThat(execution.end()).isEqualTo(Execution.End.CRASHED);
        assertThat(execution.problem()).contains(problem);
    }

    @ParameterizedTest
    @CsvSource({"c64, 4c0d08", "uno, ffcf", "microbit, fee7"})
    void stopsAtTheCycleLimit(String target, String endlessLoop) {
        assertThat(load(target, endlessLoop, "").run(1000).end()).isEqualTo(Execution.End.OUT_OF_CYCLES);
    }

    @ParameterizedTest
    @CsvSource({"c64, ad00c0 8dffd7 60", "uno, 0091 0002 0ebb 8895"})
    void ramStartsAsGarbage(String target, String exitWithAByteOfRam) {
        assertThat(load(target, exitWithAByteOfRam, "").run(1000).status()).isPositive();
    }

    @Test
    void theC64EchoesInBothCasesAndCountsCyclesByAddress() {
        Simulator echo = load("c64", "a003 20cfff 20d2ff 88 d0f7 8cffd7 60", "aZ_");
        echo.startProfiling();
        assertThat(echo.run(1000)).isEqualTo(new Execution(Execution.End.EXITED, 0, "", 88, 20));
        assertThat(out).hasToString("aZ_");
        assertThat(echo.cyclesByAddress()).contains(Map.entry(0x080D, 2L), Map.entry(0x0816, 8L));
    }

    @Test
    void decimalModeAddsDigits() {
        assertThat(load("c64", "f8 18 a958 6946 d8 8dffd7 60", "").run(1000).status())
                .isEqualTo(0x04);
    }

    @Test
    void theUnoLosesAByteThatComesTooSoon() {
        String send = "0093 c600";
        assertThat(load("uno", "08e0 0093 c100 01e4" + send + send + send, "")
                        .run(1000)
                        .problem())
                .contains("a byte is lost");
        assertThat(out).hasToString("AA");
    }

    @Test
    void aDamagedHexFileIsRefused() {
        byte[] good = ":02000200AA5AF8\n:00000001FF\n".getBytes(StandardCharsets.US_ASCII);
        assertThat(HexFile.flash(good)).isEqualTo(bytes("ffffaa5a"));
        good[9] = 'B';
        assertThatIllegalArgumentException()
                .isThrownBy(() -> HexFile.flash(good))
                .withMessageContaining("damaged");
    }
}
