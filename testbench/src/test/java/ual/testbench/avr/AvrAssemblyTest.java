package ual.testbench.avr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import ual.compiler.Targets;
import ual.ir.Goal;
import ual.ir.Rejection;
import ual.testbench.Chip;

class AvrAssemblyTest {
    @ParameterizedTest
    @EnumSource
    void variablesGoInAndOutAndLiveValuesSurviveNamedRegisters(Goal goal) {
        String source = """
                package main
                import "asm"
                import "mem"
                cell = mem.Buffer(4)
                function reversed(byte)
                  local result = 0
                  asm.Avr("ldi r24, 8\\nagain: lsr {byte:u8} ; into the carry\\nrol {=result:u8}\\ndec r24\\nbrne again")
                  return result
                end
                function main()
                  mem.Poke32(cell, 0x1234FFFE)
                  local wide, address, low = mem.Peek32(cell), cell, 0
                  local kept = wide * 3
                  asm.Avr("adiw {+wide:i32}, 3\\nadc {wide.2}, r2\\nmovw ZL, {address:u16}\\nld {=low:i8}, Z\\n"
                    .. "push r5\\nclr r5\\nsbrc {low}, 7\\nstd Z+1, r5\\npop r5")
                  print(wide, low, mem.Peek(cell + 1), kept, reversed(wide), reversed(low))
                end
                """;
        assertThat(Chip.UNO.output(Chip.UNO.build(source, goal)))
                .isEqualTo(0x12350001 + " -2 0 " + 0x1234FFFE * 3 + " 128 127\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            frob r1 | not an AVR instruction
            ldi r3, 1 | only r16 to r31
            ldi r16, 256 | from -128 to 255
            add r16 | expected `add Rd, Rr`
            brne nowhere | no label `nowhere`
            a: a: nop | defined twice
            inc r2 | r2 must stay 0
            ret | only jump to its own labels
            sbrc r16, 1 | ends in a skip
            ld r26, X+ | undefined
            adiw {+a:u8}, 1 | two bytes of a variable
            adiw {+a:u16}, 1\\nadiw {+b:u16}, 1\\nld r0, X\\nld r0, Y\\nld r0, Z | not enough registers
            """)
    void aMistakeIsRefusedWithItsCause(String text, String cause) {
        assertThatThrownBy(() -> Chip.UNO.build(program(text), Goal.SPEED))
                .isInstanceOf(Rejection.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aChipWithoutAMultiplierRefusesMul() {
        assertThatThrownBy(() -> Chip.build(
                        program("mul r16, r17"), Targets.named("attiny85").orElseThrow(), Goal.SPEED))
                .hasMessageContaining("has no multiplier");
    }

    private static String program(String text) {
        return "package main\nimport \"asm\"\nfunction main()\nlocal a, b = 1, 2\nasm.Avr(\"" + text
                + "\")\nprint(a, b)\nend\n";
    }
}
