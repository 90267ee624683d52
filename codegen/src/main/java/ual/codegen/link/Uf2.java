package ual.codegen.link;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes UF2. It fills whole sectors and leaves no gap, since the RP2040's loader goes wrong on anything less. */
final class Uf2 {
    private static final int BLOCK_BYTES = 512;
    private static final int PAYLOAD_BYTES = 256;
    private static final int SECTOR_BYTES = 4096;
    private static final int FIRST_MAGIC = 0x0A324655;
    private static final int SECOND_MAGIC = 0x9E5D5157;
    private static final int LAST_MAGIC = 0x0AB16F30;
    private static final int HAS_FAMILY = 0x2000;

    private Uf2() {}

    static byte[] write(int origin, byte[] bytes, int family) {
        int blocks = (int) Sections.align(bytes.length, SECTOR_BYTES) / PAYLOAD_BYTES;
        ByteBuffer file = ByteBuffer.allocate(blocks * BLOCK_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int block = 0; block < blocks; block++) {
            int start = block * PAYLOAD_BYTES;
            file.position(block * BLOCK_BYTES);
            file.putInt(FIRST_MAGIC).putInt(SECOND_MAGIC).putInt(HAS_FAMILY).putInt(origin + start);
            file.putInt(PAYLOAD_BYTES).putInt(block).putInt(blocks).putInt(family);
            if (start < bytes.length) {
                file.put(bytes, start, Math.min(PAYLOAD_BYTES, bytes.length - start));
            }
            file.putInt(((block + 1) * BLOCK_BYTES) - 4, LAST_MAGIC);
        }
        return file.array();
    }
}
