package ual.testbench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import ual.backend.tinygo.GoBoard;
import ual.compiler.Options;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.frontend.tree.Program;
import ual.ir.Rejection;
import ual.ir.pipeline.PassObserver;
import ual.simulation.emulator.LocalHost;
import ual.testbench.difftest.GoTools;
import ual.testbench.difftest.Reference;
import ual.testbench.difftest.Transcript;
import ual.testbench.generator.RandomProgram;

class GoTest {
    private static final String DEVICES = """
            package main import "con" import "io" import "mem" import "sys"
            ticks = 0
            function main()
              sys.OnTimer(1000, function() if ticks < 3 then ticks = ticks + 1 end end)
              sys.OnPin(2, io.RISING, function(pin) risen = pin end)
              io.PinMode(2, io.OUTPUT)
              io.WritePin(2, true)
              local start = sys.Millis()
              sys.Sleep(2)
              while ticks < 3 do end
              local block = mem.Buffer(8)
              mem.Poke32(block + ticks, 0x10203)
              print(risen, io.ReadPin(2), io.ReadAnalog(14), mem.Peek16(block + ticks), sys.Millis() - start >= 2, con.ReadLine())
            end
            """;

    private static Program load(String text) {
        Loaded loaded = Loader.load(new Source("example.ual", text), LoadOptions.DEFAULT);
        return Objects.requireNonNull(loaded.program(), loaded::report);
    }

    private static String translate(Program program, String board) {
        return UalCompiler.toGo(program, new GoBoard(board), Options.DEFAULT.withVerification(true), PassObserver.NONE);
    }

    private static Transcript run(String compiler, String source, InputStream input) {
        try (GoTools tools = new GoTools(compiler)) {
            return Tools.orSkip("the Go back end", tools::require).run(source, input);
        }
    }

    /** The packages of TinyGo are stood in for by their signatures. */
    private static void assertToolsHaveNothingToSay(String source) {
        try (LocalHost host = new LocalHost()) {
            Tools.require(host, "the Go back end", "go", "golang-go");
            host.put("main.go", source.getBytes(UTF_8));
            String path = "GOPATH=" + Path.of("src/test/resources/tinygo").toAbsolutePath();
            assertThat(host.ask("gofmt", "-d", "main.go").text()).isEmpty();
            assertThat(host.ask("env", "GO111MODULE=off", path, "go", "vet", "main.go")
                            .text())
                    .isEmpty();
        }
    }

    private static void assertAgrees(String text) {
        assertAgrees(Loader.load(new Source("example.ual", text), LoadOptions.DEFAULT));
    }

    private static void assertAgrees(Loaded loaded) {
        Program program = Objects.requireNonNull(loaded.program(), loaded::report);
        String source = translate(program, "");
        assertThat(run(GoTools.GO, source, InputStream.nullInputStream()))
                .isEqualTo(new Reference(program, Map.of(), Long.MAX_VALUE).transcript());
        assertToolsHaveNothingToSay(source);
    }

    static List<Case> cases() {
        List<Case> cases = new ArrayList<>(Case.CASES);
        cases.addAll(Boolean.getBoolean("ual.thorough") ? Case.BENCHMARKS : List.of());
        return cases;
    }

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Boolean.getBoolean("ual.thorough") ? 1000 : 10);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void aCaseGivesItsAnswer(Case program) {
        program.assertRunsAsGo((source, input) -> run(GoTools.GO, source, input));
    }

    @Test
    void theCasesRunUnderTinyGoWhereItIsInstalled() {
        try (GoTools tools = new GoTools(GoTools.TINYGO)) {
            Assumptions.assumeTrue(tools.isInstalled(), "tinygo is not installed");
            Case.CASES.forEach(program -> program.assertRunsAsGo(tools::run));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aGeneratedProgramAgrees(long seed) {
        assertAgrees(new RandomProgram(seed).text());
    }

    @Test
    void theHostHasPinsTimeAndInterrupts() {
        assertAgrees(DEVICES);
    }

    @Test
    void namesOfGoAndOfTheHelpersAreFreeForTheUser() {
        assertAgrees("""
                package main import "mem"
                os = [1]
                function func(len, int32) local flag = len > int32 os[0] = flag return flag, {len} end
                function main() local range, table = func(mem.Peek(9), -1) print(range, #table, os[0], "*/ // \\"`") end
                """);
    }

    /** Each of Go's own names is a global, in a program that needs most of the helpers. */
    @Test
    void noNameHidesOneThatTheHelpersNeed() {
        String names =
                "any append bool byte cap clear close comparable complex copy delete float32 float64 imag init int"
                        + " int8 int16 int32 int64 iota len make max min new panic println real recover rune time uint uint8"
                        + " uint16 uint32 uint64 uintptr unsafe T";
        StringBuilder text = new StringBuilder("package main import \"mem\" import \"sys\"\n");
        StringBuilder uses = new StringBuilder();
        for (String name : names.split(" ", -1)) {
            text.append("%1$s = mem.Peek(0) function set_%1$s() %1$s = %1$s + 1 return %1$s end\n".formatted(name));
            uses.append("t[#t + 1] = set_").append(name).append("()\n");
        }
        assertAgrees(text + "function main() local t = {[0] = [1], k = Stack.new()} sys.Sleep(0)\n" + uses
                + "for k, v in pairs(t) do print(k, v == t.k, type(v) .. k) end end");
    }

    @Test
    void aHandlerThatPrintsLeavesTheMainLinesDigitsAlone() {
        String source = translate(load("""
                package main import "sys"
                n = 0
                function main()
                  sys.OnTimer(10, function() n = n + 1 print(n % 2) end)
                  local v = 123456789
                  while n < 300 do
                    assert(tonumber(tostring(v)) == v)
                    v = v + 1
                  end
                end
                """), "");
        assertThat(run(GoTools.GO, source, InputStream.nullInputStream()).toString())
                .endsWith("[exit 0]\n");
    }

    @Test
    void whatVetWouldCallAMistakeIsWrittenAnotherWay() {
        assertAgrees("""
                package main import "mem"
                function main()
                  local x, a = mem.Peek32(0) | 1 << 31, [1, 2]
                  a[1] = a[1]
                  if x != -5 or x != -9 then print(x << 32, a[x & 1]) end
                end
                """);
    }

    @Test
    void endlessRecursionIsAFault() {
        assertAgrees("package main function down(n) return down(n + 1) + 1 end function main() down(0) end");
    }

    @Test
    void readsAsAPersonWouldWriteIt() {
        String source = translate(load("""
                package main import "mem"
                function digitSum(n)
                  local sum = 0
                  while n > 0 and sum != 99 do
                    sum = sum + n % 10
                    n = n / 10
                  end
                  return sum
                end
                function main()
                  for address = 1, 5 do
                    if mem.Peek(address) != 7 then print(digitSum(mem.Peek32(8))) end
                  end
                end
                """), "");
        assertThat(source)
                .contains(
                        "func digitSum(n int32) int32 {",
                        "n > 0 && sum != 99",
                        "sum += n % 10",
                        "for address := int32(1); ")
                .doesNotContain("goto", "any", "unsafe", "table");
    }

    @ParameterizedTest
    @ValueSource(strings = {"arduino", "microbit", "microbit-v2"})
    void aBoardsFormUsesTinyGosPackages(String board) {
        String source = translate(load(DEVICES), board);
        assertThat(source)
                .contains("\"machine\"", "\"runtime/interrupt\"", "\"runtime/volatile\"")
                .doesNotContain("\"os\"");
        assertToolsHaveNothingToSay(source);
    }

    @ParameterizedTest
    @ValueSource(strings = {"arduino", "microbit", "pico"})
    void blinkNeedsNoChange(String board) throws IOException {
        assertToolsHaveNothingToSay(translate(load(Files.readString(Path.of("../examples/blink.ual"))), board));
    }

    @Test
    void aFilesNameAndItsStringsStayText() {
        String text = "package main function main() print(\"\\\"`\\n*/ // \\\\ \\0\\xff é\") print([1][1]) end";
        assertAgrees(Loader.load(new Source("a\"b`\n// é%s.ual", text), LoadOptions.DEFAULT));
    }

    @Test
    void anyOtherBoardHasPinsButNoTimer() {
        assertToolsHaveNothingToSay(translate(
                load(
                        "package main import \"io\" import \"sys\" function main() io.WritePin(io.LED, 1) sys.Reboot() end"),
                "pico"));
        assertThatThrownBy(() -> translate(load(DEVICES), "pico"))
                .isInstanceOf(Rejection.class)
                .hasMessage("`sys.OnTimer` is not available on TinyGo's `pico`");
    }
}
