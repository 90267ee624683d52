package ual.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.pipeline.PassObserver;
import ual.ir.text.IrPrinter;

/** What a program does not pay for. */
class SpecialisationTest {
    private static final Set<Op> STACK_TRAFFIC = EnumSet.range(Op.NEW_STACK, Op.CLEAR);

    private static List<Op> operations(String body, Goal goal) {
        return Programs.dynamicCode(body, goal).stream().map(Instruction::op).toList();
    }

    @ParameterizedTest
    @EnumSource
    void aListThatNothingReadsStillRunsOutOfMemory(Goal goal) {
        assertThat(Programs.output("function main() local l while true do l = {next = l} end end", goal))
                .startsWith("error: out of memory");
    }

    @ParameterizedTest
    @EnumSource
    void aResultThatGoesStraightIntoConsiderAllocatesNothing(Goal goal) {
        String program = """
                function half(n)
                  if n & 1 then return {Err = "odd"} end
                  return {Ok = n / 2}
                end
                function main()
                  for i = 3, 4 do
                    half(i).consider {
                      if_ok  print(_1)
                      if_err print(_1)
                    }
                  end
                end""";
        assertThat(operations(program, goal)).noneMatch(op -> op.effect() == Op.Effect.ALLOCATES);
        assertThat(Programs.output(program, goal)).isEqualTo("odd\n2\n");
    }

    @ParameterizedTest
    @EnumSource
    void stackWordsOnConstantsLeaveNoCode(Goal goal) {
        String program = """
                function main()
                  > push:10 dup add push:5 swap sub
                  print(pop())
                end""";
        assertThat(operations(program, goal))
                .doesNotContainAnyElementsOf(STACK_TRAFFIC)
                .doesNotContain(Op.ADD, Op.SUB);
        assertThat(Programs.output(program, goal)).isEqualTo("-15\n");
    }

    @ParameterizedTest
    @EnumSource
    void stackWordsOnUnknownValuesLeaveOnlyTheArithmetic(Goal goal) {
        String program = """
                function main()
                  local cell = mem.Buffer(2)
                  mem.Poke16(cell, 0x050A)
                  > push(mem.Peek(cell)) dup add push(mem.Peek(cell + 1)) swap sub
                  print(pop())
                end""";
        assertThat(operations(program, goal))
                .doesNotContainAnyElementsOf(STACK_TRAFFIC)
                .contains(Op.SUB);
        assertThat(Programs.output(program, goal)).isEqualTo("-15\n");
    }

    @ParameterizedTest
    @EnumSource
    void cellsCrossRecursiveCallsAndLocalStacksVanish(Goal goal) {
        String program = """
                function triangle() -- ( n -- sum )
                  > dup if_true
                    > dup push:1 sub triangle add
                  > end_if_true
                end
                function twice(n)
                  local s = Stack.new(4)
                  s.push(n) s.dup() s.add()
                  return s.pop()
                end
                function main()
                  for n = 3, 4 do
                    push(twice(n) + twice(1))
                    triangle()
                    print(pop())
                  end
                end""";
        assertThat(operations(program, goal)).doesNotContainAnyElementsOf(STACK_TRAFFIC);
        assertThat(Programs.output(program, goal)).isEqualTo("36\n55\n");
    }

    @Test
    void aFunctionIsClonedForIntegersAndForStrings() {
        String program = """
                function larger(a, b) if a < b then return b end return a end
                function main()
                  for i = 1, 2 do print(larger(i, 1) + 1, larger(i == 1 and "a" or "c", "b")) end
                end""";
        assertThat(operations(program, Goal.PLAIN)).doesNotContain(Op.EXPECT, Op.EXPECT_ORDERED, Op.IS);
        assertThat(Programs.output(program, Goal.PLAIN)).isEqualTo("2 b\n3 c\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            while true do n = n + 1  if n == 200 then n = 0 end  show() end                         | 0 | 199
            while true do n = n - 3  if n < -100 then n = 5 end  show() end | -100 | 5
            while true do if mem.Peek(1) and n != 16 then n = n + 1 elseif n then n = n - 1 end show() end | 0 | 16
            for i = 1, 10 do for j = 1, 20 do add() end end  add()  show()                          | 0 | 51255
            """)
    void aCounterInAGlobalHasTheRangeThatItsUseAllows(String body, int min, int max) {
        String program = """
                n = 0
                function show() print(n) end
                function add() n = n + mem.Peek(1) end
                function main() %s end""".formatted(body);
        assertThat(Programs.rangeOfGlobal(program, "main.n")).isEqualTo(new Range(min, max));
    }

    @ParameterizedTest
    @CsvSource({"w, false", "w - 1, true"})
    void anIndexThatLooksBackIsCheckedOnlyIfItCanBeNegative(String last, boolean isChecked) {
        String program = """
                function main()
                  local a, w = Array.new(100, 1), mem.Peek(1) & 31
                  for i = 99, %s, -1 do a[i] = a[i - w] ^ i end
                  return a[99]
                end""".formatted(last);
        var optimised = UalCompiler.optimiseForEvaluator(
                Programs.load(program), Programs.SMALL, Programs.options(Goal.SPEED), PassObserver.NONE);
        assertThat(IrPrinter.print(optimised).contains("index out of range")).isEqualTo(isChecked);
    }

    @Test
    void fieldsSetRightAfterTheConstructorAreNeverNil() {
        String program = """
                function main()
                  local all = Array.new(4, nil)
                  for i = 0, 3 do
                    local p = {}
                    p.x = i
                    all[i] = p
                  end
                  for p in all do print(p.x + 1) end
                end""";
        assertThat(operations(program, Goal.SIZE)).contains(Op.BLANK_ARRAY).doesNotContain(Op.EXPECT);
        assertThat(Programs.dynamicCode(program, Goal.SIZE))
                .filteredOn(instruction -> instruction.op() == Op.GET)
                .anyMatch(get -> get.result().type() == Type.I32);
    }

    @ParameterizedTest
    @EnumSource
    void aFillValueStaysWhereItCanBeSeen(Goal goal) {
        String program = """
                early, partial = Array.new(3, 7), Array.new(3, 8)
                function last() return early[2] end
                function main()
                  for i = 0, 2 do early[i] = last() + 1 end
                  for i = 0, 2 do
                    partial[i] = i
                    if i == 1 then break end
                  end
                  print(early[0], early[2], partial[1], partial[2])
                end""";
        assertThat(Programs.output(program, goal)).isEqualTo("8 8 1 8\n");
    }
}
