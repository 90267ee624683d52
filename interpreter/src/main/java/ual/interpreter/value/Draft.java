package ual.interpreter.value;

import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A string that the library fills in. No program can tell it from a {@link String}. */
public final class Draft implements Holder {
    private final byte[] bytes;
    private @Nullable String text;

    public Draft(int length, Heap heap) {
        heap.charge(Heap.OBJECT_BYTES + Integer.toUnsignedLong(length));
        bytes = new byte[length];
    }

    /** The value, with a {@link String} in place of a draft. */
    public static Object settled(Object value) {
        return value instanceof Draft draft ? draft.toString() : value;
    }

    public static int byteOf(Object string, int index) {
        return string instanceof Draft draft ? draft.bytes[index] & 0xFF : ((String) string).charAt(index);
    }

    int length() {
        return bytes.length;
    }

    public void set(int index, int value) {
        bytes[index] = (byte) value;
        text = null;
    }

    public void copy(int index, Object source, int from, int count) {
        for (int i = 0; i < count; i++) {
            set(index + i, byteOf(source, from + i));
        }
    }

    @Override
    public long survey(Consumer<Object> visitor) {
        return bytes.length;
    }

    @Override
    public String toString() {
        if (text == null) {
            text = new String(bytes, StandardCharsets.ISO_8859_1);
        }
        return text;
    }
}
