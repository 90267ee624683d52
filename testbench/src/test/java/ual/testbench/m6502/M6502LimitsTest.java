package ual.testbench.m6502;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import ual.codegen.link.Image;
import ual.compiler.Targets;
import ual.ir.Goal;
import ual.simulation.emulator.Emulator;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.LocalHost;
import ual.testbench.Chip;
import ual.testbench.Tools;
import ual.testbench.difftest.Engine;

/** The faults that other compilers for the 6502 have shipped. */
class M6502LimitsTest {
    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
    }

    /** 128 vectors fill a page, so that one would straddle two if the table were anywhere else. */
    @ParameterizedTest
    @ValueSource(ints = {40, 127, 128, 129})
    void noVectorOfAJumpTableEndsAPage(int cases) {
        Image image = build(
                "cell = mem.Buffer(1) function main() local sum = 0\n"
                        + "for turn = 1, 100 do sum = 0 for i = 0, " + (cases - 1)
                        + " do mem.Poke(cell, i) switch_case(mem.Peek(cell))\n"
                        + lines(cases, i -> "case " + i + ": mem.Poke(cell, " + (255 - i) + ")")
                        + "end_switch sum = sum * 3 + mem.Peek(cell) end end print(sum) end",
                Goal.SPEED);
        int sum = IntStream.range(0, cases).reduce(0, (total, i) -> (total * 3) + 255 - i);
        assertThat(Chip.C64.output(image)).isEqualTo(sum + "\n");
        assertThat(image.listing(place -> "")).contains("jmp (");
    }

    /** A hundred pointers are live at once. They take BASIC's zero page too, which the simulator checks at the end. */
    @ParameterizedTest
    @EnumSource
    void pointersOutgrowZeroPageAndBasicGetsItBack(Goal goal) {
        Image image = build(
                "block = mem.Buffer(110) cell = mem.Buffer(2) function main()\n"
                        + "for i = 0, 109 do mem.Poke(block + i, i) end\n"
                        + lines(100, i -> "mem.Poke16(cell, block + " + i + ") local p" + i + " = mem.Peek16(cell)")
                        + "local sum = 0 for turn = 0, mem.Peek(block + 2) do\n"
                        + lines(100, i -> "sum = sum + mem.Peek(p" + i + ") p" + i + " = p" + i + " + 1 & 0xFFFF")
                        + "end print(sum) end",
                goal);
        assertThat(Chip.C64.output(image)).isEqualTo(((3 * 4950) + 300) + "\n");
        assertThat(image.parts()).extracting(Image.Part::name).contains("locals", "system.zeroPage");
    }

    @Test
    void codeUnderBasicsRomRebootsAndReturnsToBasic() {
        Image image = build(
                "function main() local isFirst = mem.Peek(0x334) != 7\n"
                        + lines(10_000, i -> "mem.Poke(0x334, " + (i % 250) + ")")
                        + "mem.Poke(0x334, 7) print(isFirst) if isFirst then sys.Reboot() end end",
                Goal.SIZE);
        assertThat(image.bytes()).hasSizeGreaterThan(0xA000 - 0x0801);
        assertThat(Chip.C64.output(image)).isEqualTo("1\n0\n");
    }

    /** The 6502 enters a handler with the flag as it was. */
    @ParameterizedTest
    @EnumSource
    void aHandlerAddsInBinaryWhileTheMainLineIsInDecimalMode(Goal goal) {
        assertThat(Chip.C64.output(build("""
                nine = mem.Buffer(1)
                sum = 0
                function main()
                  mem.Poke(nine, 9)
                  sys.OnTimer(2000, function() if sum == 0 then sum = mem.Peek(nine) + mem.Peek(nine) end end)
                  asm.M6502("sed\\n ldy #9\\n wait: dex\\n bne wait\\n dey\\n bne wait\\n clc\\n lda #9\\n adc #9\\n"
                    .. "sta {=decimal:u8}\\n cld")
                  print(sum, decimal)
                end
                decimal = 0
                """, goal))).isEqualTo("18 24\n");
    }

    /** Bit 1 of $D018 chooses the set with both cases, in which screen code 1 is "a" and 65 is "A". */
    @Test
    void textShowsInBothCases() {
        Image image = build("""
                import "con"
                function main()
                  con.Cls()
                  print("aA")
                  print(mem.Peek(0xD018) & 2, mem.Peek(0x400), mem.Peek(0x401))
                end
                """, Goal.SPEED);
        try (Host host = new LocalHost()) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Tools.orSkip(
                            "the C64's screen",
                            () -> Emulator.on(
                                    host, Targets.named("c64").orElseThrow().board()))
                    .run(Engine.file(image), InputStream.nullInputStream(), out, 20_000_000);
            assertThat(out.toByteArray()).asString().endsWith("aA\n2 1 65\n");
        }
    }

    private static Image build(String declarations, Goal goal) {
        return Chip.C64.build("package main import \"asm\" import \"mem\" import \"sys\"\n" + declarations, goal);
    }

    @Test
    void anIndexMayStartFromBelowAddressZero() {
        String source = """
low = mem.At(0x340, "abcdefgh")
function main()
  local total = 0
  for i = 0x700, 0x707 do
    local n = mem.Peek(low + 7) & 1
    local at = (i + n * 0x800) & 0xFFF
    total = (total + mem.Peek(low - 0x700 + at)) & 0xFF
  end
  print(total)
end
""";
        for (Goal goal : Goal.values()) {
            assertThat(Chip.C64.output(build(source, goal))).isEqualTo("36\n");
        }
    }

    /** Tunes keep a pointer there. */
    @Test
    void assemblyMayUseTheLastFreeBytesOfZeroPage() {
        Image image = build(
                "import \"asm\" cell = mem.Buffer(1) function main() mem.Poke(cell, 1)\n"
                        + lines(70, i -> "local v" + i + " = mem.Peek(cell)")
                        + "asm.M6502(\"lda #9\\n sta $fb\\n sta $fc\\n sta $fd\\n sta $fe\") local sum = 0\n"
                        + lines(70, i -> "mem.Poke(cell, v" + i + ") sum = sum + mem.Peek(cell)") + "print(sum) end",
                Goal.SPEED);
        assertThat(Chip.C64.output(image)).isEqualTo("70\n");
    }

    @Test
    void onlyAnAccessOfSeveralBytesTurnsInterruptsOff() {
        String program =
                "count = 0 function tick() count = count + 1 & %d end function main() sys.OnTimer(5000, tick)\n"
                        + "while count < 3 do end sys.OnTimer(0, nil) print(\"done\") end";
        Image narrow = build(program.formatted(0xFF), Goal.SPEED);
        Image wide = build(program.formatted(0xFFFF), Goal.SPEED);
        assertThat(Chip.C64.output(narrow)).isEqualTo(Chip.C64.output(wide)).isEqualTo("done\n");
        assertThat(wide.listing(place -> "").split("\\bsei\\b", -1).length)
                .isGreaterThan(narrow.listing(place -> "").split("\\bsei\\b", -1).length);
    }

    @ParameterizedTest
    @EnumSource
    void aByteThatAHandlerChangesIsReadOnce(Goal goal) {
        Image image = build("""
                dial = {at = 0, mask = 255}
                function tick() dial.at = dial.at ^ 0x55 end
                function main()
                  sys.OnTimer(911, tick)
                  local torn = 0
                  for i = 1, 2000 do
                    local k = i & 255
                    local v = dial.at; local d = ((v + k) ^ (k - v)) & dial.mask
                    if d ~= 0 and d ~= ((0x55 + k) ^ (k - 0x55)) & 255 then torn = torn + 1 end
                  end
                  sys.OnTimer(0, nil)
                  print(torn)
                end""", goal);
        assertThat(Chip.C64.output(image)).isEqualTo("0\n");
    }
}
