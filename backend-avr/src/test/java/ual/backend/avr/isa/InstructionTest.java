package ual.backend.avr.isa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.link.Image;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.StackNeed;
import ual.ir.Data;
import ual.ir.Program;

/** Every form of every instruction, against the GNU assembler. */
class InstructionTest {
    private final List<Item> items = new ArrayList<>();
    private final Program program = new Program();

    @Test
    void everyInstructionOfTheTableAssemblesToOurBytes(@TempDir Path directory) throws Exception {
        for (Opcode opcode : Opcode.values()) {
            boolean hasTarget = opcode.effect() == Opcode.Effect.CONTROLS && opcode.width('K') > 3;
            for (int d : hasTarget ? List.<Integer>of() : opcode.registers().toList()) {
                // Loading or storing a half of the pointer that is stepped is undefined.
                if (d / 2 * 2 != opcode.steppedPointer()) {
                    addForms(opcode, d);
                }
            }
        }
        assertAssemblesToOurBytes(directory);
    }

    @Test
    void bytesOfAddressesAssembleToOurBytes(@TempDir Path directory) throws Exception {
        Data table = program.addData("table", Data.Section.ROM, 12, 1);
        table.setContents(new byte[12]);
        Data variable = program.addData("variable", Data.Section.ZEROED, 4, 1);
        table.references().add(new Data.Reference(0, 2, 0, table.address().plus(0x8000)));
        table.references().add(new Data.Reference(2, 1, 1, variable.address()));
        table.references().add(new Data.Reference(4, 4, 0, variable.address().plus(3)));
        for (Data datum : List.of(table, variable)) {
            for (int offset : new int[] {0, 1, -1, -300, 0x8000, -70_000}) {
                for (int part = 0; part < 4; part++) {
                    Expression address = Expression.of(datum.address().plus(offset));
                    items.add(Plain.of(Opcode.LDI, 16, Literal.byteOf(address, part)));
                    items.add(Plain.of(Opcode.SBCI, 16, Literal.negatedByteOf(address, part)));
                }
            }
        }
        items.add(Plain.of(
                Opcode.LDS, 5, Literal.of(Expression.of(variable.address().plus(2)))));
        assertAssemblesToOurBytes(directory);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100, 4060, 5000})
    void branchesJumpsAndTablesAssembleToOurBytesAtEveryReach(int distance, @TempDir Path directory) throws Exception {
        Label before = new Label();
        Label after = new Label();
        items.add(before);
        items.add(new Directive.Bytes(new byte[distance]));
        for (Label target : List.of(before, after)) {
            for (Opcode test : List.of(Opcode.BREQ, Opcode.BRLO, Opcode.BRLT, Opcode.BRMI, Opcode.SBRS)) {
                Branch branch = new Branch(test, 7, 5, target);
                items.addAll(List.of(branch, branch.opposite(target)));
            }
            items.addAll(List.of(Jump.to(target), new Jump(target, true), new JumpTable(List.of(target, before))));
        }
        items.add(new Directive.Bytes(new byte[distance]));
        items.add(after);
        assertAssemblesToOurBytes(directory);
    }

    private void addForms(Opcode opcode, int d) {
        for (int r : opcode.width('R') > 0 ? opcode.registers().toList() : List.of(0)) {
            items.add(Plain.of(opcode, d, r));
        }
        for (int bit = 0; bit < opcode.width('K') && d % 8 == 0; bit++) {
            items.add(Plain.of(opcode, d, Literal.of(1 << bit)));
        }
    }

    private void assertAssemblesToOurBytes(Path directory) throws Exception {
        MemoryMap roomy = new MemoryMap("avr", new MemoryMap.Region(0, 0x10000), new MemoryMap.Region(0x100, 0x900), 1);
        Linker linker = new Linker(roomy, new GnuSyntax(new Core("atmega328p", "avr5", 0x8000, true)), program.data());
        linker.addCode(new Label("forms"), items);
        Image image = linker.link(new StackNeed(0, 0));
        Files.writeString(directory.resolve("p.s"), image.listing(place -> ""));
        run(directory, "avr-as", "-mmcu=atmega328p", "--fatal-warnings", "-o", "p.o", "p.s");
        run(directory, "avr-ld", "-m", "avr5", "-o", "p.elf", "p.o");
        run(directory, "avr-objcopy", "-O", "binary", "p.elf", "p.bin");
        assertThat(Arrays.mismatch(Files.readAllBytes(directory.resolve("p.bin")), image.bytes()))
                .as("the first byte that differs")
                .isEqualTo(-1);
    }

    private static void run(Path directory, String... command) throws Exception {
        Process process;
        try {
            process = new ProcessBuilder(command)
                    .directory(directory.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException missing) {
            assumeTrue(Boolean.getBoolean("ual.requireTools"), command[0] + " is not installed");
            throw missing;
        }
        String messages = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(messages).isZero();
    }
}
