package ual.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher, in a checkout of its own, with scripts in the place of Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    Path directory;

    private Path checkout;
    private Path source;

    @BeforeEach
    void makeCheckout() throws IOException {
        checkout = Files.createDirectories(directory.resolve("my checkout"));
        source = Files.createDirectories(checkout.resolve("cli/src/main")).resolve("Main.java");
        for (Path file : List.of(source, checkout.resolve("pom.xml"), checkout.resolve("cli/pom.xml"))) {
            Files.createFile(file);
        }
        script(checkout.resolve("ual"), Files.readString(Path.of("../ual")));
        Files.createDirectory(directory.resolve("bin"));
        Files.createSymbolicLink(directory.resolve("bin/ual"), Path.of("../my checkout/ual"));
        script(
                directory.resolve("bin/mvn"),
                "#!/bin/sh\necho built >>builds; echo noise; mkdir -p cli/target; touch cli/target/ual.jar\n");
        script(directory.resolve("bin/java"), "#!/bin/sh\nfor last; do :; done; echo \"$last in $(locale charmap)\"\n");
    }

    private static void script(Path file, String text) throws IOException {
        Files.writeString(file, text);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    private Process start() throws IOException {
        return start("");
    }

    private Process start(String memory) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(directory.resolve("bin/ual").toString(), "check", "a $file*");
        builder.environment().remove("JAVA_HOME");
        builder.environment().put("UAL_MEMORY", memory);
        builder.environment().put("LC_ALL", "C");
        builder.environment().put("PATH", directory.resolve("bin") + ":" + System.getenv("PATH"));
        return builder.directory(directory.toFile()).start();
    }

    private static void assertRan(Process process) throws Exception {
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).isEqualTo("a $file* in UTF-8\n");
        assertThat(process.waitFor()).isZero();
    }

    @Test
    void buildsOnceForSeveralRunsAndAgainAfterAChange() throws Exception {
        for (Process process : List.of(start(), start(), start())) {
            assertRan(process);
        }
        assertThat(checkout.resolve("builds")).content().hasLineCount(1);
        FileTime built = Files.getLastModifiedTime(checkout.resolve("target/launcher/built"));
        Files.setLastModifiedTime(source, FileTime.from(built.toInstant().plusMillis(1)));
        assertRan(start());
        assertThat(checkout.resolve("builds")).content().hasLineCount(2);
    }

    @Test
    void aFailedBuildShowsItsLogAndRunsNothing() throws Exception {
        script(directory.resolve("bin/mvn"), "#!/bin/sh\necho the reason; exit 1\n");
        Process process = start();
        assertThat(process.getErrorStream()).asString(UTF_8).contains("the reason", "error: ual did not build");
        assertThat(process.getInputStream()).isEmpty();
        assertThat(process.waitFor()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"../ual", "src/dist/bin/ual"})
    void theCompilersMemoryIsASizeOrIsRefused(String launcher) throws Exception {
        script(checkout.resolve("ual"), Files.readString(Path.of(launcher)));
        script(directory.resolve("bin/java"), "#!/bin/sh\necho \"$@\"\n");
        assertThat(start("").getInputStream()).asString(UTF_8).doesNotContain("-Xmx");
        assertThat(start("64m").getInputStream())
                .asString(UTF_8)
                .contains(" -Xmx64m ")
                .doesNotContain("-Xms");
        for (String wrong : List.of("4", "g", "4gb", "4 g", "1g -Dx=4g")) {
            Process process = start(wrong);
            assertThat(process.getErrorStream()).asString(UTF_8).contains("UAL_MEMORY must be a size");
            assertThat(process.waitFor()).isEqualTo(2);
        }
    }
}
