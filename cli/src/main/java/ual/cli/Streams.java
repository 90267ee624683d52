package ual.cli;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/**
 * A command's standard streams.
 *
 * @param console standard output for a running program; unlike {@code out}, it reports that its reader has gone
 */
record Streams(InputStream in, OutputStream console, PrintStream out, PrintStream err) {}
