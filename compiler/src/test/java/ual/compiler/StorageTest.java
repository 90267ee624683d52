package ual.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import ual.codegen.Target;
import ual.codegen.link.DoesNotFitException;
import ual.codegen.link.Image;
import ual.compiler.explain.Explanation;
import ual.ir.Goal;
import ual.ir.eval.Evaluator;
import ual.ir.pipeline.PassObserver;

/** Where objects go, what that costs, and how running out ends. */
class StorageTest {
    private static final Target UNO = Targets.named("uno").orElseThrow();
    private static final String OPAQUE =
            "cell = mem.Buffer(2) function o(n) mem.Poke16(cell, n) return mem.Peek16(cell) end ";

    private static Image build(String body, Goal goal) {
        return UalCompiler.compile(Programs.load(OPAQUE + body), UNO, Options.DEFAULT.withGoal(goal));
    }

    private static List<String> parts(String body) {
        return build(body, Goal.PLAIN).parts().stream().map(Image.Part::name).toList();
    }

    private static String explain(String body) {
        return Explanation.of(Programs.load(OPAQUE + body), UNO, Options.DEFAULT);
    }

    private static String output(String body) {
        return Programs.output(OPAQUE + body, Goal.SPEED);
    }

    @ParameterizedTest
    @EnumSource
    void refusesAnArrayThatIsLargerThanTheRam(Goal goal) {
        assertThatThrownBy(
                        () -> build("function main() local a = Array.new(3000) a[o(5)] = 1 print(a[o(5)]) end", goal))
                .isInstanceOf(DoesNotFitException.class)
                .hasMessageContaining(".a")
                .hasMessageContaining("3,000");
    }

    @Test
    void refusesArraysThatAreOnlyTooLargeTogether() {
        assertThatThrownBy(() -> build("""
                function main()
                  local a, b = Array.new(1100), Array.new(1200)
                  a[o(5)], b[o(6)] = 1, 1
                  print(a[o(5)], b[o(5)])
                end""", Goal.SPEED))
                .isInstanceOf(DoesNotFitException.class)
                .hasMessageContaining("1,100")
                .hasMessageContaining("1,200");
    }

    @Test
    void refusesAGridThatIsTooLarge() {
        assertThatThrownBy(() -> build("""
                function main()
                  local grid = Array.new(50, nil)
                  for i = 0, 49 do grid[i] = Array.new(60) end
                  grid[o(1)][o(2)] = 1
                  print(grid[o(1)][o(2)])
                end""", Goal.SPEED))
                .isInstanceOf(DoesNotFitException.class)
                .hasMessageContaining("3,000");
    }

    @Test
    void refusesAnArrayThatIsTooLargeEvenInARecursion() {
        assertThatThrownBy(() -> build("""
                function f(n) local a = Array.new(3000) a[o(n)] = 1 if n then f(n - 1) end print(a[o(0)]) end
                function main() f(o(1)) end""", Goal.SPEED)).isInstanceOf(DoesNotFitException.class);
    }

    @Test
    void largeArraysThatAreNeverAliveTogetherShareTheHeap() {
        String body = """
                function main()
                  local a = Array.new(1300) a[o(5)] = 1 print(a[o(5)])
                  local b = Array.new(1400) b[o(5)] = 2 print(b[o(5)])
                end""";
        assertThat(parts(body)).contains("the heap");
        assertThat(output(body)).isEqualTo("1\n2\n");
    }

    @Test
    void anObjectThatDiesBeforeTheNextNeedsNoHeap() {
        assertThat(parts("""
                function pair(n) local a = Array.new(20) a[o(n)] = n return a end
                function main() while o(1) do print(pair(o(3))[o(3)]) end end""")).doesNotContain("the heap");
    }

    @Test
    void arraysOfUnknownLengthThatLastNeedNoCollector() {
        assertThat(
                        parts(
                                "function main() local a, b = Array.new(o(9)), Array.new(o(9), 1) a[2] = b[1] print(a[o(2)]) end"))
                .contains("the heap")
                .noneMatch(name -> name.startsWith("collector."));
    }

    @Test
    void aStackCanFillNearlyAllOfTheHeap() {
        assertThat(output("""
                function main()
                  local s, text = Stack.new(), ""
                  while #s < o(1700) do
                    s.push(#s & 255)
                    text = "n" .. #s
                  end
                  print(text, s.peek(o(1699)), s.peek())
                end""")).isEqualTo("n1700 0 163\n");
    }

    @Test
    void runningOutOfMemoryIsAFault() {
        for (String growth :
                List.of("all = {next = all}", "all = [all, \"x\" .. o(1)]", "push(o(1))", "t[#t + 1] = 1")) {
            assertThat(output("function main() local all, t = nil, {} while o(1) do " + growth
                            + " end while all do all = all.next or all[0] print() end print(pop(), t[o(1)]) end"))
                    .as(growth)
                    .isEqualTo("error: out of memory\n");
        }
        assertThat(
                        output(
                                "function main() print(#Array.new(o(1000), o(1) << 20 | 1), Array.new(o(600), o(1) << 20)[o(1)]) end"))
                .isEqualTo("error: out of memory\n");
    }

    @Test
    void rootsThatOutgrowTheHeapAreACallStackOverflow() {
        assertThat(output("""
                function dive(text) if o(1) then dive(text) else print(text .. o(2)) end print(text) end
                function main() for i = 1, o(2) do dive(("x"):rep(o(3))) end end""")).isEqualTo("error: call stack overflow\n");
    }

    @Test
    void aLongListIsMarkedWithoutRecursion() {
        String body = OPAQUE + """
                function main()
                  local head, count = nil, 0
                  for i = 1, o(250) do head = {next = head, name = "n" .. i and nil} end
                  while head do head, count = head.next, count + 1 end
                  print(count)
                end""";
        var program = UalCompiler.optimiseForEvaluator(
                Programs.load(body), Programs.SMALL, Options.DEFAULT.withCollectorStress(true), PassObserver.NONE);
        assertThat(program.overflowHandler()).isNull();
        assertThat(new Evaluator(program, Programs.SMALL).run().output()).isEqualTo("250\n");
    }

    @Test
    void explainsWidthsPlacesAndChecks() {
        assertThat(explain("""
                function main()
                  local squares = Array.new(10)
                  for i = 0, 9 do squares[i] = i * 1000 end
                  local total = 0
                  while o(1) do
                    total = total + squares[o(2)]
                  end
                  print(total)
                end"""))
                .containsPattern("total +integer +32 bits")
                .contains("wide: at main.ual:6, the result of + may not fit in 16 bits")
                .containsPattern("main.ual:2 array squares: length 10, static; RAM 0x01.., 20 bytes")
                .containsPattern("elements +integer 0..9000 +16 bits")
                .contains("main.ual:6  index out of range")
                .contains("Heap allocations: none");
    }

    @Test
    void explainsTagsAndUsesOfTheHeap() {
        assertThat(explain("""
                function main()
                  local list = nil
                  while o(1) do
                    list = {next = list, score = o(2)}
                    if o(3) then list.score = nil end
                  end
                  while list do print(list.score) list = list.next end
                end"""))
                .containsPattern(".score +integer 0..65535 or nil +16 bits \\+ tag")
                .contains("tagged: nil from main.ual:5")
                .contains("tagged: integer from main.ual:1")
                .contains("main.ual:4  table: many are made");
    }

    @Test
    void explainsAProgramThatDoesNotFit() {
        assertThat(explain("big = Array.new(900) function main() big[o(1)] = o(1) << 16 print(big[o(2)]) end"))
                .contains("3,600 bytes")
                .contains("the result of <<");
    }

    @Test
    void constantTablesStayInFlash() {
        assertThat(explain("""
                NUMERALS = {{1000, "M"}, {5, "V"}}
                function main() local pair = NUMERALS[o(1)] print(pair[1], pair[2]) end"""))
                .contains("array main.NUMERALS: length 2, constant; flash", "table: constant; flash")
                .doesNotContain("tag", "static");
    }

    @Test
    void aGridOfTablesIsAnArrayOfArrays() {
        assertThat(explain("""
                function main()
                  local grid = {}
                  for y = 1, 9 do
                    grid[y] = {}
                    for x = 1, 9 do grid[y][x] = o(x) & 1 == 1 and o(y) & 255 or 0 end
                  end
                  print(grid[1 + (o(1) & 7)][1 + (o(2) & 7)])
                end"""))
                .containsPattern("array.*: length 9, a static pool of 9; RAM \\w+, 81 bytes")
                .contains("Checks: none");
    }

    @Test
    void aByteOrNilTakesAByte() {
        assertThat(explain("function main() local a = Array.new(100, nil) a[o(1)] = o(2) & 127 print(a[o(1)]) end"))
                .contains("100 bytes")
                .doesNotContain("200 bytes");
    }

    @Test
    void aListFillsMostOfTheRamBesideAPattern() {
        String body = """
                function main()
                  local list = {}
                  while #list < o(600) do list[#list + 1] = o(#list) end
                  print(#list, list[o(600)], ("a" .. o(12)):match("%d+%a?"))
                end""";
        assertThat(build(body, Goal.SPEED).listing(place -> "")).doesNotContain("CallStackOverflow");
        assertThat(output(body)).isEqualTo("600 599 12\n");
    }

    @Test
    void aLongChainOfJoinsKeepsItsOrder() {
        assertThat(output("function main() print(o(0)" + " .. o(1) .. 'a' .. o(23)".repeat(12) + ") end"))
                .isEqualTo("0" + "1a23".repeat(12) + "\n");
    }

    @Test
    void explainOpensWithTheBusiestCostAndItsEdit() {
        String report = explain("""
                function main()
                  local seen, speed = {}, o(1)
                  for i = 1, o(5) do speed = speed * 3 end
                  for frame = 1, o(9) do for cell = 1, o(9) do
                    seen[o(cell) * 40] = true
                  end end
                  print(seen[o(40)], speed < 5)
                end""");
        assertThat(report.lines().limit(3).map(String::strip))
                .satisfiesExactly(
                        title -> assertThat(title).isEqualTo("Likely to cost most"),
                        first -> assertThat(first).startsWith("main.ual:5").contains("scattered integer keys"),
                        edit -> assertThat(edit).contains("Array.new"));
        assertThat(explain("function main() print(o(1)) end")).startsWith("Likely to cost most: none");
    }

    @Test
    void onlyABuildWithAHeapGivesItsSize() {
        assertThat(build(
                                "function main() print(#(\"ab\"):rep(o(1) * 9 + o(2)), {} == {}) local t = {} for i = 1, o(3) do t[#t + 1] = i end print(t[o(2)]) end",
                                Goal.SPEED)
                        .usageWithHeap())
                .containsPattern(", heap 1,\\d{3} bytes$");
        assertThat(build("function main() print(o(1)) end", Goal.SPEED).usageWithHeap())
                .doesNotContain("heap");
    }
}
