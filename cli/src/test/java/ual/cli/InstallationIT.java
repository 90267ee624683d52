package ual.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import ual.codegen.Target;
import ual.compiler.Targets;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.LocalHost;

/** Runs after {@code package}, on the archives that it left. */
@DisabledOnOs(OS.WINDOWS)
class InstallationIT {
    private static final String NAME = "ual-" + Main.VERSION;

    private static String shell(Host host, String script) {
        Host.Reply reply = host.ask("sh", "-ec", script);
        assertThat(reply.status()).as("%s: %s", script, reply.text()).isZero();
        return reply.text();
    }

    @Test
    void anUnpackedArchiveBuildsForEveryTarget() throws IOException {
        try (LocalHost host = new LocalHost()) {
            host.put("ual.tar.gz", Files.readAllBytes(Path.of("target", NAME + ".tar.gz")));
            // The shell spells the accent, so that this JVM's locale does not matter.
            String home = "\"$(printf 'mes caf\\303\\251s')\"";
            shell(host, "tar xzf ual.tar.gz; mv " + NAME + " " + home + "; ln -s " + home + "/bin/ual ual");
            for (Target target : Targets.all()) {
                String build = "LC_ALL=C ./ual build " + home + "/examples/hello.ual --target " + target.name();
                assertThat(shell(host, build)).startsWith("hello.");
            }
            shell(
                    host,
                    "./ual targets --export c64 mine; ./ual build " + home
                            + "/examples/hello.ual -t ./mine -o mine.prg");
            shell(host, "cmp mine.prg hello.prg; test -f mine/public/c64.ual");
            assertThat(shell(host, "./ual run " + home + "/examples/hello.ual -t c64"))
                    .isEqualTo("Hello, world!");
            assertThat(shell(host, "cat " + home + "/share/man/man1/ual-build.1"))
                    .contains(".SH EXAMPLES", "\\-\\-target");
            assertThat(shell(host, "cat " + home + "/share/bash-completion/completions/ual"))
                    .contains("--unchecked", "microbit");

            List<String> inTar = shell(host, "tar tzf ual.tar.gz").lines().toList();
            try (ZipFile zip = new ZipFile("target/" + NAME + ".zip")) {
                assertThat(zip.stream().map(ZipEntry::getName))
                        .isEqualTo(inTar)
                        .contains(NAME + "/bin/ual.cmd", NAME + "/docs/command-line.md");
            }
        }
    }
}
