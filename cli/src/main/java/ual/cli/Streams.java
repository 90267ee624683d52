package ual.cli;

import java.io.Console;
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
    /** Whether this process's standard input and output are both a terminal. */
    @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 have a console even without one, and a method that tells.
    static boolean isTerminal() {
        Console terminal = System.console();
        try {
            return terminal != null
                    && Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(terminal));
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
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
