package ual.simulation.simulator;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** Reads Intel HEX as a programmer would, checksums included. */
public final class HexFile {
    private static final int LARGEST_FLASH = 1 << 20;

    private HexFile() {}

    /** The flash from address 0 to the last byte given, with 0xFF in the gaps. */
    public static byte[] flash(byte[] file) {
        byte[] flash = new byte[0];
        int size = 0;
        int base = 0;
        for (String line : new String(file, StandardCharsets.US_ASCII).lines().toList()) {
            byte[] record = record(line);
            int count = record[0] & 0xFF;
            switch (record[3]) {
                case 0 -> {
                    int at = base + word(record, 1);
                    if (at < 0 || at > LARGEST_FLASH) {
                        throw new UnsuitedFileException("HEX record outside the flash: " + line);
                    }
                    if (at + count > flash.length) {
                        int old = flash.length;
                        flash = Arrays.copyOf(flash, 2 * (at + count));
                        Arrays.fill(flash, old, flash.length, (byte) 0xFF);
                    }
                    System.arraycopy(record, 4, flash, at, count);
                    size = Math.max(size, at + count);
                }
                case 1 -> {
                    return Arrays.copyOf(flash, size);
                }
                case 2 -> base = word(record, 4) << 4;
                case 4 -> base = word(record, 4) << 16;
                case 3, 5 -> {} // A start address: these chips start from their vectors.
                default -> throw new IllegalArgumentException("unknown HEX record: " + line);
            }
        }
        throw new IllegalArgumentException("the HEX file has no end record");
    }

    private static byte[] record(String line) {
        if (!line.startsWith(":") || line.length() < 11) {
            throw new IllegalArgumentException("not an Intel HEX file");
        }
        byte[] record = HexFormat.of().parseHex(line, 1, line.length());
        int sum = 0;
        for (byte value : record) {
            sum += value;
        }
        if (record.length != (record[0] & 0xFF) + 5 || (sum & 0xFF) != 0) {
            throw new IllegalArgumentException("damaged HEX record: " + line);
        }
        return record;
    }

    private static int word(byte[] record, int at) {
        return ((record[at] & 0xFF) << 8) | (record[at + 1] & 0xFF);
    }
}
