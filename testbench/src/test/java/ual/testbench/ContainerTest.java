package ual.testbench;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.Container;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.images.builder.Transferable;
import ual.codegen.Target;
import ual.ir.Goal;
import ual.simulation.emulator.DockerHost;
import ual.simulation.emulator.Emulator;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.LocalHost;
import ual.simulation.emulator.MissingToolException;
import ual.testbench.difftest.Engine;

/** The cases at {@code -Os}, in the emulators of the project's Docker image, which take turns. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.CONCURRENT)
class ContainerTest {
    private Host host;

    @BeforeAll
    void start() {
        host = Tools.orSkip("the tests in Docker", () -> {
            // Asking the command first spares a machine without Docker Testcontainers' long search for an engine.
            try (Host local = new LocalHost()) {
                if (local.ask("docker", "image", "inspect", DockerHost.IMAGE).status() != 0
                        || !DockerClientFactory.instance().isDockerAvailable()) {
                    throw new MissingToolException(
                            "they need a running engine and the image (docker build -t " + DockerHost.IMAGE + " .)");
                }
            }
            return new ContainerHost();
        });
    }

    @AfterAll
    void stop() {
        if (host != null) {
            host.close();
        }
    }

    @TestFactory
    List<DynamicTest> cases() {
        List<DynamicTest> tests = new ArrayList<>();
        List<Target> targets = Engine.simulatedTargets();
        for (Case program : Case.CASES) {
            Target target = targets.get(tests.size() % targets.size());
            Emulator emulator = Emulator.on(host, target.board());
            tests.add(dynamicTest(
                    program + " on " + target.name(),
                    () -> program.assertRuns(program.build(target, Goal.SIZE), emulator)));
        }
        return tests;
    }

    @Test
    void theContainerThatDifftestStartsRunsEveryTarget() {
        Case program = Case.CASES.get(0);
        try (Host docker = new DockerHost()) {
            for (Target target : Engine.simulatedTargets()) {
                program.assertRuns(program.build(target, Goal.SIZE), Emulator.on(docker, target.board()));
            }
        }
    }

    /** Testcontainers passes a command no input and takes its output as text, so a file and Base64 carry the bytes. */
    private static final class ContainerHost implements Host {
        private static final String SCRIPT = "set -o pipefail; timeout --signal=KILL \"$@\" <\"$0\" | base64";

        private final GenericContainer<?> container = new GenericContainer<>(DockerHost.IMAGE);

        ContainerHost() {
            container
                    .withNetworkMode("none")
                    .withImagePullPolicy(image -> false)
                    .start();
        }

        @Override
        public void put(String name, byte[] contents) {
            container.copyFileToContainer(Transferable.of(contents), "/run/ual/" + name);
        }

        @Override
        public int run(List<String> command, InputStream in, OutputStream out, OutputStream err, Duration limit) {
            try {
                byte[] input = in.readAllBytes();
                String inputFile =
                        input.length == 0 ? "/dev/null" : UUID.randomUUID().toString();
                if (input.length > 0) {
                    put(inputFile, input);
                }
                List<String> outer = new ArrayList<>(List.of("bash", "-c", SCRIPT, inputFile, "" + limit.toSeconds()));
                outer.addAll(command);
                Container.ExecResult result = container.execInContainer(outer.toArray(new String[0]));
                out.write(Base64.getMimeDecoder().decode(result.getStdout()));
                err.write(result.getStderr().getBytes(StandardCharsets.UTF_8));
                return result.getExitCode();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return TIMED_OUT;
            }
        }

        @Override
        public void close() {
            container.stop();
        }
    }
}
