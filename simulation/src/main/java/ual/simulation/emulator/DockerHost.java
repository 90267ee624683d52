package ual.simulation.emulator;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** A container of the project's image, without a network, driven by the {@code docker} command. */
public final class DockerHost implements Host {
    public static final String IMAGE = "ual-emulators";

    private final LocalHost client = new LocalHost();
    private final String container = "ual-" + UUID.randomUUID();
    private final Cleanup cleanup;

    /** Starts the container, or throws {@link MissingToolException}. */
    public DockerHost() {
        Reply started = client.ask(
                "docker",
                "run",
                "--detach",
                "--rm",
                "--pull",
                "never",
                "--network",
                "none",
                "--name",
                container,
                IMAGE);
        if (started.status() != 0) {
            boolean hasEngine = client.ask("docker", "info").status() == 0;
            client.close();
            throw new MissingToolException(
                    hasEngine
                            ? "cannot start the emulators' image; build it in the checkout: docker build -t " + IMAGE
                                    + " ."
                            : "Docker is not installed, or its engine is not running (on Debian: apt install docker.io)");
        }
        cleanup = new Cleanup(this::remove);
    }

    @Override
    public void put(String name, byte[] contents) {
        OutputStream none = OutputStream.nullOutputStream();
        if (run(List.of("tee", name), new ByteArrayInputStream(contents), none, none, Duration.ofMinutes(1)) != 0) {
            throw new MissingToolException("the emulators' container has stopped");
        }
    }

    @Override
    public int run(List<String> command, InputStream in, OutputStream out, OutputStream err, Duration limit) {
        // Ending the client would leave the command running, so the limit is also kept inside.
        List<String> outer = new ArrayList<>(List.of("docker", "exec", "--interactive", container));
        outer.addAll(List.of("timeout", "--signal=KILL", Long.toString(limit.toSeconds() + 2)));
        outer.addAll(command);
        return client.run(outer, in, out, err, limit);
    }

    /** Does without the client, whose directory may be gone already when the JVM is ending. */
    private void remove() {
        try {
            new ProcessBuilder("docker", "rm", "--force", container)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .waitFor();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        cleanup.runNow();
        client.close();
    }
}
