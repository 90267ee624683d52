package ual.interpreter.library;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** The program's console. A stream that fails ends the run with an {@link UncheckedIOException}. */
public final class Console {
    private final InputStream input;
    private final OutputStream output;
    private boolean hasItems;
    private boolean isMidLine;

    public Console(InputStream input, OutputStream output) {
        this.input = input;
        this.output = new BufferedOutputStream(output);
    }

    public void write(String bytes) {
        isMidLine = bytes.isEmpty() ? isMidLine : !bytes.endsWith("\n");
        try {
            output.write(bytes.getBytes(StandardCharsets.ISO_8859_1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Prints one of the numbers that a Stacks program puts on its line. */
    public void writeItem(String text) {
        write(hasItems ? " " + text : text);
        hasItems = true;
    }

    public void endItems() {
        write(hasItems ? "\n" : "");
        hasItems = false;
    }

    /** Ends a line that has been begun. */
    public void endLine() {
        endItems();
        write(isMidLine ? "\n" : "");
    }

    public void flush() {
        try {
            output.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The next byte, or -1 at the end of input, or if there is none yet and this is not to wait. */
    int read(boolean waits) {
        flush();
        try {
            return waits || input.available() > 0 ? input.read() : -1;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
