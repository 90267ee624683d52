package ual.backend.armthumb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import ual.codegen.link.Image;

/** Checks a listing with arm-none-eabi-as and its linker. */
final class GnuTools {
    private GnuTools() {}

    static void assertListingGivesImage(Image image, String listing, Path directory) throws Exception {
        Files.writeString(directory.resolve("p.s"), listing);
        run(directory, "arm-none-eabi-as", "--fatal-warnings", "-o", "p.o", "p.s");
        run(directory, "arm-none-eabi-ld", "-Ttext=0", "-e", "0", "-o", "p.elf", "p.o");
        run(directory, "arm-none-eabi-objcopy", "-O", "binary", "p.elf", "p.bin");
        byte[] theirs = Files.readAllBytes(directory.resolve("p.bin"));
        assertThat(Arrays.mismatch(theirs, image.bytes()))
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
