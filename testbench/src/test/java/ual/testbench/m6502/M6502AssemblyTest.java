package ual.testbench.m6502;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import ual.backend.m6502.isa.Ca65Syntax;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.link.Image;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.OutputFormat;
import ual.codegen.link.StackNeed;
import ual.ir.Goal;
import ual.ir.Rejection;
import ual.simulation.emulator.LocalHost;
import ual.testbench.Chip;
import ual.testbench.Tools;

/** The table of instructions against ca65, and inline assembly. */
class M6502AssemblyTest {
    @Test
    void ca65GivesTheSameBytesForEveryForm() throws IOException {
        List<Item> code = new ArrayList<>();
        for (Mnemonic mnemonic : Mnemonic.values()) {
            for (Mode mode : Mode.values()) {
                if (mnemonic.has(mode)) {
                    Label here = new Label();
                    Expression operand = mode == Mode.RELATIVE ? Expression.of(here) : Expression.of(0x42);
                    code.addAll(List.of(here, Instruction.of(mnemonic, mode, operand)));
                }
            }
        }
        assertThat(code)
                .as("a label and an instruction for each documented opcode")
                .hasSize(2 * 151);
        MemoryMap memory = new MemoryMap("c64", null, new MemoryMap.Region(0x0801, 0xD000), 1);
        Linker linker = new Linker(memory, new Ca65Syntax(), List.of());
        linker.addCode(new Label("forms"), code);
        Image image = linker.link(new StackNeed(0, 0));
        try (LocalHost host = new LocalHost()) {
            Tools.require(host, "the 6502's instructions", "cl65", "cc65");
            host.put("p.s", OutputFormat.ASSEMBLY.write(image, place -> ""));
            String command =
                    "cl65 -t none --start-addr 2049 -Wl -D,__STACKSTART__=65536,-D,__STACKSIZE__=0 -o p.bin p.s";
            assertThat(host.ask(command.split(" ", -1)).text()).isEmpty();
            assertThat(Files.readAllBytes(host.directory().resolve("p.bin"))).isEqualTo(image.bytes());
        }
    }

    @ParameterizedTest
    @EnumSource
    void variablesGoInAndOutAndLiveValuesSurvive(Goal goal) {
        assertThat(Chip.C64.output(build("""
                block = mem.Buffer(4)
                total = 0x1FF
                function main()
                  mem.Poke32(block, 0x04030281)
                  local sum, signed = 0, 0
                  for i = 0, 3 do
                    local byte = 0
                    asm.M6502("ldy {i:u8}\\n lda ({block:u16}),y\\n sta {=byte:u8}\\n ldx #99\\n ldy #99")
                    asm.M6502("inc {+total:u16}\\n bne done\\n inc {total.1}\\n done:")
                    sum = sum + byte * (i + 1)
                  end
                  asm.M6502("lda #$FE ; a comment\\n sta {=signed:i8}")
                  print(sum, total, signed)
                end
                """, goal))).isEqualTo("158 515 -2\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            jmp ($10FF)        | the vector may lie at the end of a page
            lda ($1000),y      | a pointer must lie in zero page
            lda ({x:u8}),y     | a pointer takes two bytes
            sta {x:u8}         | which is only read
            lda {x:u16},x      | a variable cannot be indexed
            lda #256           | does not fit in a byte
            bne nowhere        | there is no label `nowhere`
            stz 2              | does not start with an instruction of the 6502
            stx $1000,x        | does not take such an operand
            """)
    void aMistakeIsRefusedWithItsCause(String text, String cause) {
        assertThatThrownBy(() -> build("function main() local x = 1 asm.M6502(\"" + text + "\") end", Goal.SPEED))
                .isInstanceOf(Rejection.class)
                .hasMessageContaining(cause);
    }

    private static Image build(String declarations, Goal goal) {
        return Chip.C64.build("package main import \"asm\" import \"mem\" import \"sys\"\n" + declarations, goal);
    }
}
