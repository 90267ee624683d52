package ual.simulation.flash;

import java.util.Locale;
import ual.backend.m6502.DiskImage;
import ual.simulation.simulator.Petscii;

/** A Commodore disk with a program first, so that {@code LOAD "*",8} finds it. Names are the host's. */
public final class ProgramDisk {
    private final DiskImage disk;

    public ProgramDisk(String title, byte[] prg) {
        String plain = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9 .+-]", "-");
        String name = petscii(plain.substring(0, Math.min(plain.length(), DiskImage.LONGEST_NAME)));
        disk = new DiskImage(name);
        disk.add(name.isEmpty() ? petscii("program") : name, true, prg);
    }

    /**
     * Adds a program if the name ends in {@code .prg}, else a sequential file.
     *
     * @throws IllegalArgumentException with the reason, if the disk cannot take it
     */
    public void add(String name, byte[] contents) {
        disk.add(petscii(name), name.toLowerCase(Locale.ROOT).endsWith(".prg"), contents);
    }

    public byte[] bytes() {
        return disk.bytes();
    }

    private static String petscii(String name) {
        StringBuilder codes = new StringBuilder();
        name.chars().forEach(c -> codes.append((char) (c < ' ' || c > '~' ? '?' : Petscii.fromAscii(c))));
        return codes.toString();
    }
}
