package ual.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import ual.cli.terminal.Keyboard;

/**
 * A command's standard streams.
 *
 * @param console standard output for a running program; unlike {@code out}, it reports that its reader has gone
 */
record Streams(InputStream in, OutputStream console, PrintStream out, PrintStream err) {
    /** Whether a person is typing the input. */
    boolean isTyped() {
        return in.equals(System.in) && Keyboard.isTerminal();
    }

    /** All text is UTF-8, whatever the locale. */
    static Streams of(InputStream in, OutputStream out, OutputStream err) {
        return new Streams(
                in,
                out,
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8));
    }
}
