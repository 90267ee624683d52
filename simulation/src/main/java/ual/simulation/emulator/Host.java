package ual.simulation.emulator;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;

/** A place to run commands, with a working directory of its own. Several threads may use it at once. */
public interface Host extends AutoCloseable {
    /** The status of a command that could not be started, as in a shell. */
    int NOT_FOUND = 127;

    int TIMED_OUT = -1;

    /** The status of a command, and all that it printed. */
    record Reply(int status, String text) {}

    /** Writes a file into the working directory. */
    void put(String name, byte[] contents);

    /** Runs a command to its end, and gives its status. */
    int run(List<String> command, InputStream in, OutputStream out, OutputStream err, Duration limit);

    /** Runs a short command that takes no input. */
    default Reply ask(String... command) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        int status = run(List.of(command), InputStream.nullInputStream(), text, text, Duration.ofMinutes(2));
        return new Reply(status, text.toString(StandardCharsets.UTF_8).strip());
    }

    @Override
    void close();
}
