package ual.simulation.emulator;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import ual.simulation.simulator.Terminal;

/** Takes what an emulated UART sends, and passes it on as the host's text. */
final class SerialLine extends OutputStream {
    private static final int ENDINGS = 64;

    private final Terminal terminal;

    SerialLine(OutputStream out) {
        terminal = new Terminal(InputStream.nullInputStream(), out);
    }

    /** The input, then Ctrl-D for each time that a program may ask for more. */
    static InputStream typed(InputStream in) {
        byte[] endings = new byte[ENDINGS];
        Arrays.fill(endings, (byte) Terminal.END_OF_TRANSMISSION);
        return new SequenceInputStream(in, new ByteArrayInputStream(endings));
    }

    @Override
    public void write(int value) {
        terminal.showSerial(value & 0xFF);
    }

    @Override
    public void write(byte[] bytes, int from, int count) {
        for (int i = from; i < from + count; i++) {
            write(bytes[i]);
        }
    }

    @Override
    public void flush() {
        terminal.flush();
    }

    @Override
    public void close() {
        terminal.finish();
    }
}
