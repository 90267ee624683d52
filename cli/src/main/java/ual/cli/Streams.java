package ual.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/**
 * A command's standard streams.
 *
 * @param console standard output for a running program; unlike {@code out}, it reports that its reader has gone
 */
record Streams(InputStream in, OutputStream console, PrintStream out, PrintStream err) {
    /** All text is UTF-8, whatever the locale. */
    static Streams of(InputStream in, OutputStream out, OutputStream err) {
        return new Streams(
                in,
                out,
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8));
    }
}
