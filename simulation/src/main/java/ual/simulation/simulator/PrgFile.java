package ual.simulation.simulator;

/** Reads a Commodore program as BASIC would: its load address, then a line that says {@code SYS} and where. */
public final class PrgFile {
    static final int LOAD_ADDRESS = 0x0801;

    private static final int DEVICES = 0xD000;
    private static final int FIRST_TOKEN = 6;
    private static final int SYS = 0x9E;

    private PrgFile() {}

    /** The address that {@code RUN} calls. */
    public static int entry(byte[] prg) {
        if (prg.length <= FIRST_TOKEN
                || (prg[0] & 0xFF) + (prg[1] << 8) != LOAD_ADDRESS
                || LOAD_ADDRESS + prg.length - 2 > DEVICES
                || (prg[FIRST_TOKEN] & 0xFF) != SYS) {
            throw new UnsuitedFileException("not a program that BASIC can load and start with SYS");
        }
        int address = 0;
        for (int at = FIRST_TOKEN + 1; at < prg.length && prg[at] != 0; at++) {
            address = prg[at] >= '0' && prg[at] <= '9' ? address * 10 + prg[at] - '0' : address;
        }
        return address & 0xFFFF;
    }
}
