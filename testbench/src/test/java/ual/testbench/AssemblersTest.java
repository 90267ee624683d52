package ual.testbench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.compiler.Targets;
import ual.ir.Goal;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.LocalHost;

/** Other people's tools read what ual writes, for every case at every level. */
@Execution(ExecutionMode.CONCURRENT)
class AssemblersTest {
    private record Toolchain(String debianPackage, List<String> commands) {}

    private static final Map<String, Toolchain> TOOLCHAINS = Map.of(
            "c64",
            new Toolchain(
                    "cc65",
                    List.of(
                            "cl65 -t none --start-addr 2049 -Wl -D,__STACKSTART__=65536,-D,__STACKSIZE__=0 -o p.bin p.s")),
            "uno",
            new Toolchain(
                    "binutils-avr",
                    List.of(
                            "avr-as -mmcu=atmega328p -o p.o p.s",
                            "avr-ld -m avr5 -o p.elf p.o",
                            "avr-objcopy -O binary p.elf p.bin")),
            "microbit",
            new Toolchain(
                    "binutils-arm-none-eabi",
                    List.of(
                            "arm-none-eabi-as -o p.o p.s",
                            "arm-none-eabi-ld -Ttext=0 -e 0 -o p.elf p.o",
                            "arm-none-eabi-objcopy -O binary p.elf p.bin")));

    private static Image image(Case program, String target, Goal goal) {
        return program.image(program.build(Targets.named(target).orElseThrow(), goal));
    }

    private static void assertGivesImage(LocalHost host, List<String> commands, Image image, String what)
            throws IOException {
        for (String command : commands) {
            Host.Reply reply = host.ask(command.split(" "));
            assertThat(reply.status())
                    .as("%s: %s: %s", what, command, reply.text())
                    .isZero();
        }
        byte[] theirs = Files.readAllBytes(host.directory().resolve("p.bin"));
        assertThat(Arrays.mismatch(theirs, image.bytes()))
                .as("%s: the first byte that differs", what)
                .isEqualTo(-1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"c64", "uno", "microbit"})
    void theAssemblyGivesTheSameBytes(String target) throws IOException {
        Toolchain tools = TOOLCHAINS.get(target);
        try (LocalHost host = new LocalHost()) {
            Tools.require(
                    host,
                    "the outside assembler for " + target,
                    tools.commands.get(0).split(" ")[0],
                    tools.debianPackage);
            for (Case program : Case.CASES) {
                for (Goal goal : Goal.values()) {
                    Image image = image(program, target, goal);
                    host.put("p.s", OutputFormat.ASSEMBLY.write(image, place -> "a \"line\" /* of ; source \\"));
                    assertGivesImage(host, tools.commands, image, program + " for " + goal);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"uno", "microbit"})
    void srecordReadsTheHexFiles(String target) throws IOException {
        try (LocalHost host = new LocalHost()) {
            Tools.require(host, "the outside check of HEX files", "srec_info", "srecord");
            for (Case program : Case.CASES) {
                Image image = image(program, target, Goal.SPEED);
                host.put("p.hex", OutputFormat.HEX.write(image, place -> ""));
                assertGivesImage(
                        host,
                        List.of("srec_info p.hex -intel", "srec_cat p.hex -intel -o p.bin -binary"),
                        image,
                        program.toString());
            }
        }
    }
}
