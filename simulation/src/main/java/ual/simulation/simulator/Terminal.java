package ual.simulation.simulator;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** The far end of a board's console. It speaks the host's text: a line ends in a line feed alone. */
public final class Terminal {
    /** Ctrl-D: a serial line or a keyboard has no other way to say that the input has ended. */
    public static final int END_OF_TRANSMISSION = 4;

    /** A program that has asked for a key this often, and has printed nothing meanwhile, is waiting for one. */
    private static final int POLLS_THAT_MEAN_WAITING = 100_000;

    private static final int CLEAR_SCREEN = 0x93;
    private static final int POLLS_BETWEEN_LOOKS = 256;

    private final InputStream in;
    private final OutputStream out;
    private int emptyPolls;
    private boolean holdsReturn;

    public Terminal(InputStream in, OutputStream out) {
        this.in = in;
        this.out = out;
    }

    /** Shows a byte from a serial line, where CR LF ends a line. */
    public void showSerial(int value) {
        if (holdsReturn && value != '\n') {
            show('\r');
        }
        holdsReturn = value == '\r';
        if (!holdsReturn) {
            show(value);
        }
    }

    /** Shows a byte that went to the C64's screen. */
    public void showPetscii(int code) {
        if (code == CLEAR_SCREEN) {
            "\033[2J\033[H".chars().forEach(this::show);
        } else if (Petscii.isVisible(code)) {
            show(Petscii.toAscii(code));
        }
    }

    /** Shows a move of the C64's cursor as the other boards would send it. */
    public void moveCursor(int column, int row) {
        ("\033[" + (row + 1) + ";" + (column + 1) + "H").chars().forEach(this::show);
    }

    private void show(int value) {
        emptyPolls = 0;
        try {
            out.write(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Shows whatever is still held back. */
    public void finish() {
        if (holdsReturn) {
            holdsReturn = false;
            show('\r');
        }
        flush();
    }

    public void flush() {
        try {
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The next key, or -1 if none is there. A program that keeps waiting after the input has ended gets Ctrl-D. */
    int poll() {
        if (emptyPolls == POLLS_THAT_MEAN_WAITING) {
            int key = read();
            return key < 0 ? END_OF_TRANSMISSION : key;
        }
        try {
            return emptyPolls++ % POLLS_BETWEEN_LOOKS == 0 && in.available() > 0 ? read() : -1;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for the next key; -1 at the end of the input. */
    int read() {
        emptyPolls = 0;
        try {
            out.flush();
            return in.read();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
