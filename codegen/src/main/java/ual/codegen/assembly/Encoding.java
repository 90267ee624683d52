package ual.codegen.assembly;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** The bytes of an image, as its items write them. */
public final class Encoding {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    /** Appends the low {@code count} bytes of the value, the lowest first. */
    public void add(int value, int count) {
        for (int i = 0; i < count; i++) {
            bytes.write(value >> (8 * i));
        }
    }

    public void add(byte[] more) {
        bytes.writeBytes(more);
    }

    public void addZeros(int count) {
        add(new byte[count]);
    }

    /** Appends UTF-8 and a closing zero. */
    public void addText(String text) {
        add((text + '\0').getBytes(StandardCharsets.UTF_8));
    }

    public int size() {
        return bytes.size();
    }

    public byte[] toBytes() {
        return bytes.toByteArray();
    }
}
