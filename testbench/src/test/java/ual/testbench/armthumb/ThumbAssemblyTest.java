package ual.testbench.armthumb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import ual.ir.Goal;
import ual.ir.Rejection;
import ual.testbench.Chip;

class ThumbAssemblyTest {
    private static int status(String body, Goal goal) {
        String text = "package main import \"asm\" import \"mem\"\ncell = mem.Buffer(4)\n" + body;
        return Chip.MICROBIT.status(Chip.MICROBIT.build(text, goal));
    }

    private static void assertStatus(String body, int expected) {
        for (Goal goal : Goal.values()) {
            assertThat(status(body, goal)).as(goal.name()).isEqualTo(expected);
        }
    }

    /** Lines are parted by {@code /} here. */
    private static String program(String assembly) {
        return "function main() local x, y = 6 + mem.Peek(cell), 0 asm.Thumb(\"" + assembly.replace(" / ", "\\n")
                + "\") return x + y end";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            adds {+x:i32}, {x}, #200                                                        | 206
            MULS {+x:i32}, {x}, {x}   @ a square                                            | 36
            lsls {+x:i32}, #2 / subs {x}, 0x10                                              | 8
            movs {=y:i32}, #0 / mov r3, {x:i32} / 1: adds {y}, r3 / subs r3, #1 / bne 1     | 27
            ldr r0, =0x11223344 / rev r0, r0 / uxtb {=y:u8}, r0                             | 23
            push {r4-r5} / mov r4, {x:i32} / str r4, [sp] / pop {r4, r5} / mov {=y:i32}, r4 | 12
            cmp {x:i32}, #7 / bcs no / movs {=y:i32}, #1 / b end / no: movs {y}, #2 / end:  | 7
            """)
    void spellingsThatAssemblersKnow(String assembly, int expected) {
        assertStatus(program(assembly), expected);
    }

    @Test
    void valuesSurviveTheRegistersThatItNames() {
        assertStatus("""
                function spoil(n)
                  asm.Thumb("movs r0, #0\\n movs r1, #0\\n movs r2, #0\\n movs r3, #0\\n movs r4, #0\\n movs r5, #0\\n"
                    .. "mov r8, r0\\n mov r9, r0\\n mov r12, r0\\n again: subs {+n:i32}, #1\\n bgt again")
                  return n
                end
                function main()
                  local a, b, c, d = mem.Peek(cell) + 1, mem.Peek(cell) + 2, mem.Peek(cell) + 3, mem.Peek(cell) + 4
                  for i = 1, 3 do a = a + spoil(b) + spoil(c) + d end
                  return a + b + c + d
                end
                """, 22);
    }

    /** Each case gets a copy of the assembly, after which only {@code bl} reaches the last. */
    @Test
    void aLeafThatCopiesMakeLongSavesItsReturnAddress() {
        String cases = IntStream.range(0, 16)
                .mapToObj(i -> "if k == %d then x = x + mem.Peek(cell + %d) + %d else".formatted(i * i, i % 4, i))
                .collect(Collectors.joining());
        assertStatus("""
                function pick(k)
                  local x = 1
                  while k >= 0 do
                    %s x = 2 end
                    asm.Thumb("%s")
                    k = k - 1
                  end
                  return x
                end
                function main()
                  mem.Poke32(cell, 0)
                  return (pick(mem.Peek(cell) + 230) + pick(mem.Peek(cell) + 3)) %% 256
                end
                """.formatted(cases, "adds {+x:i32}, #1\\n".repeat(80)), 230);
    }

    @Test
    void twoVariablesWithOneValueHaveTwoRegisters() {
        assertStatus("""
                function main()
                  local x = mem.Peek(cell) + 5
                  local y = x
                  asm.Thumb("adds {+y:i32}, #1\\n adds {y}, {x:i32}")
                  return y
                end
                """, 11);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            frob r0                      | is not a Thumb instruction
            movs r0, #256                | takes 'low, #0..255'
            ands r8, r0                  | do not fit 'ands'
            mov r77, r0                  | no register 'r77'
            sdiv r0, r1, r2              | Cortex-M0 has no 'sdiv'
            adds {x:i32}, #1             | write it as {+x}
            bne nowhere                  | no label 'nowhere'
            a: nop / a: nop              | defined twice
            push {r0}                    | as much as it puts on
            pop {pc}                     | only r0 to r7
            bl somewhere                 | cannot call or return
            mov sp, r0                   | cannot change r11, sp or lr
            ldr r9, =1                   | needs a low register
            ldr r0, =9999999999          | does not fit 32 bits
            push {r0-r7} / pop {r0-r7} / cmp {x:i32}, #0 | leaves only 0
            """)
    void badLinesAreRefused(String assembly, String message) {
        assertThatThrownBy(() -> status(program(assembly), Goal.SPEED))
                .isInstanceOf(Rejection.class)
                .hasMessageContaining(message);
    }
}
