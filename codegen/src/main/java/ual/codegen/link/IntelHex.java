package ual.codegen.link;

import java.util.Arrays;
import java.util.HexFormat;

/** Writes Intel HEX. */
final class IntelHex {
    private static final int DATA = 0;
    private static final int END_OF_FILE = 1;
    private static final int EXTENDED_LINEAR_ADDRESS = 4;
    private static final int RECORD_BYTES = 16;
    private static final HexFormat DIGITS = HexFormat.of().withUpperCase();

    private IntelHex() {}

    static String write(int origin, byte[] bytes) {
        StringBuilder text = new StringBuilder();
        int segment = 0;
        int done = 0;
        while (done < bytes.length) {
            int address = origin + done;
            if (address >>> 16 != segment) {
                segment = address >>> 16;
                addRecord(text, EXTENDED_LINEAR_ADDRESS, 0, new byte[] {(byte) (segment >> 8), (byte) segment});
            }
            // Aligned records never cross into the next 64 KB.
            int count = Math.min(bytes.length - done, RECORD_BYTES - Math.floorMod(address, RECORD_BYTES));
            addRecord(text, DATA, address & 0xFFFF, Arrays.copyOfRange(bytes, done, done + count));
            done += count;
        }
        addRecord(text, END_OF_FILE, 0, new byte[0]);
        return text.toString();
    }

    private static void addRecord(StringBuilder text, int type, int address, byte[] data) {
        int sum = data.length + (address >> 8) + address + type;
        for (byte each : data) {
            sum += each;
        }
        text.append(':')
                .append(DIGITS.toHexDigits((byte) data.length))
                .append(DIGITS.toHexDigits((short) address))
                .append(DIGITS.toHexDigits((byte) type))
                .append(DIGITS.formatHex(data))
                .append(DIGITS.toHexDigits((byte) -sum))
                .append('\n');
    }
}
