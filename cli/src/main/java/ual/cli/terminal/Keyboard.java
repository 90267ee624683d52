package ual.cli.terminal;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/**
 * A terminal as a running program's input. A terminal holds back what is typed until the line ends, so asking whether a
 * key waits switches it to single keys, which are not echoed. Waiting for input can switch it back to lines.
 */
public final class Keyboard extends InputStream {
    private static final long MILLIS_BETWEEN_LOOKS = 10;
    private static final int CTRL_D = 4;

    private final Terminal terminal;
    private final boolean waitsForLines;
    private final Attributes original;
    private final Attributes keys;
    private final Attributes lines;
    private final InputStream typed = new FileInputStream(FileDescriptor.in);
    private Attributes current;

    Keyboard(Terminal terminal, boolean waitsForLines) {
        this.terminal = terminal;
        this.waitsForLines = waitsForLines;
        original = terminal.getAttributes();
        current = original;
        keys = new Attributes(original);
        keys.setLocalFlag(Attributes.LocalFlag.ICANON, false);
        keys.setLocalFlag(Attributes.LocalFlag.ECHO, false);
        keys.setControlChar(Attributes.ControlChar.VMIN, 1);
        keys.setControlChar(Attributes.ControlChar.VTIME, 0);
        // The end of a file cannot be polled for, so Ctrl-D becomes a byte that ends its line.
        lines = new Attributes(original);
        lines.setControlChar(Attributes.ControlChar.VEOF, 0);
        lines.setControlChar(Attributes.ControlChar.VEOL, CTRL_D);
    }

    /** Whether this process's standard input and output are both a terminal. */
    @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 have a console even without one, and a method that tells.
    public static boolean isTerminal() {
        Console terminal = System.console();
        try {
            return terminal != null
                    && Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(terminal));
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }

    /** Ctrl-C still ends the process, which then puts the terminal back as it was. */
    public static Keyboard open(boolean waitsForLines) {
        try {
            return new Keyboard(
                    TerminalBuilder.builder()
                            .ffm(false)
                            .dumb(true)
                            .nativeSignals(false)
                            .build(),
                    waitsForLines);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public int available() throws IOException {
        use(keys);
        return typed.available();
    }

    /** It polls, as nothing can interrupt a thread that is blocked in a read. */
    @Override
    public int read() throws IOException {
        try {
            while (typed.available() == 0) {
                use(waitsForLines ? lines : keys);
                Thread.sleep(MILLIS_BETWEEN_LOOKS);
            }
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
        int key = typed.read();
        return key == CTRL_D && current.equals(lines) ? -1 : key;
    }

    /** One byte at a time, as waiting for more would hold a key back. */
    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        int key = read();
        if (key < 0) {
            return -1;
        }
        buffer[offset] = (byte) key;
        return 1;
    }

    private void use(Attributes mode) {
        if (!mode.equals(current)) {
            current = mode;
            terminal.setAttributes(mode);
        }
    }

    /** Puts the terminal back as it was, until the next use. */
    void release() {
        use(original);
    }

    @Override
    public void close() throws IOException {
        terminal.close();
    }
}
