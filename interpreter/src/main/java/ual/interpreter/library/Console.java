package ual.interpreter.library;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Nil;

/** The program's console. A stream that fails ends the run with an {@link UncheckedIOException}. */
public final class Console {
    private final InputStream input;
    private final OutputStream output;
    private boolean lineEndedInReturn;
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

    /** Terminals end a line with CR, LF or both, and the LF after a CR may be a long time coming. */
    Object readLine(Heap heap) {
        flush();
        int c = read();
        if (c == '\n' && lineEndedInReturn) {
            c = read();
        }
        StringBuilder line = new StringBuilder();
        for (; c >= 0 && c != '\n' && c != '\r'; c = read()) {
            line.append((char) c);
            if (Integer.bitCount(line.length()) == 1) {
                heap.charge(line.length());
            }
        }
        lineEndedInReturn = c == '\r';
        return c < 0 && line.isEmpty() ? Nil.NIL : heap.keep(line.toString());
    }

    Object key() {
        flush();
        try {
            int c = input.available() > 0 ? input.read() : -1;
            return c < 0 ? Nil.NIL : c;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private int read() {
        try {
            return input.read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
