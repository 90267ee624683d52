package ual.backend.m6502;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * A 1541 disk of 35 tracks, as a {@code .d64} file.
 *
 * <p>A file is a chain of sectors, each starting with the track and sector of the next; the last has track 0 and the
 * index of its last byte. Track 18 holds the map of free sectors and the directory. Files start next to it and go
 * outwards, ten sectors apart as the drive's own do, so that each comes under the head when the computer is ready for it.
 */
public final class DiskImage {
    public static final int LONGEST_NAME = 16;

    private static final int TRACKS = 35;
    private static final int DIRECTORY_TRACK = 18;
    private static final int SECTOR = 256;
    private static final int PAYLOAD = SECTOR - 2;
    private static final int ENTRY = 32;
    private static final int MOST_FILES = 144;
    private static final int FILE_INTERLEAVE = 10;
    private static final int DIRECTORY_INTERLEAVE = 3;
    private static final int MAP = offset(DIRECTORY_TRACK, 0);
    private static final byte PADDING = (byte) 0xA0;
    private static final int CLOSED_SEQUENTIAL = 0x81;
    private static final int CLOSED_PROGRAM = 0x82;

    private final byte[] disk = new byte[offset(TRACKS + 1, 0)];
    private final Set<String> names = new HashSet<>();
    private int directorySector;
    private int track = DIRECTORY_TRACK - 1;
    private int sector;

    /** An empty disk. Names here are PETSCII, one char for each byte. */
    public DiskImage(String title) {
        for (int t = 1; t <= TRACKS; t++) {
            disk[MAP + 4 * t] = (byte) sectorsOn(t);
            for (int s = 0; s < sectorsOn(t); s++) {
                disk[MAP + 4 * t + 1 + s / 8] |= (byte) (1 << (s % 8));
            }
        }
        take(DIRECTORY_TRACK, 0);
        directorySector = take(DIRECTORY_TRACK, 1);
        link(MAP, DIRECTORY_TRACK, directorySector);
        link(offset(DIRECTORY_TRACK, directorySector), 0, 0xFF);
        disk[MAP + 2] = 'A';
        Arrays.fill(disk, MAP + 0x90, MAP + 0xAB, PADDING);
        putText(MAP + 0x90, title);
        putText(MAP + 0xA2, "00");
        putText(MAP + 0xA5, "2A");
    }

    /**
     * Adds a program or a sequential file.
     *
     * @throws IllegalArgumentException with the reason, if the disk cannot take it
     */
    public void add(String name, boolean isProgram, byte[] contents) {
        if (name.isEmpty() || name.length() > LONGEST_NAME || name.chars().anyMatch(c -> ",:*?=\"".indexOf(c) >= 0)) {
            throw new IllegalArgumentException("a name on the disk has 1 to 16 characters, and none of , : * ? = \"");
        }
        if (contents.length == 0) {
            throw new IllegalArgumentException("the drive has no empty files");
        }
        if (names.size() == MOST_FILES) {
            throw new IllegalArgumentException("the disk holds at most " + MOST_FILES + " files");
        }
        int entry = nextEntry();
        if (!names.add(name)) {
            throw new IllegalArgumentException("the disk already has a file of that name");
        }
        int blocks = (contents.length + PAYLOAD - 1) / PAYLOAD;
        disk[entry + 2] = (byte) (isProgram ? CLOSED_PROGRAM : CLOSED_SEQUENTIAL);
        Arrays.fill(disk, entry + 5, entry + 5 + LONGEST_NAME, PADDING);
        putText(entry + 5, name);
        link(entry + 30, blocks & 0xFF, blocks >> 8);
        int previous = entry + 3;
        for (int from = 0; from < contents.length; from += PAYLOAD) {
            advance();
            link(previous, track, sector);
            previous = offset(track, sector);
            int count = Math.min(PAYLOAD, contents.length - from);
            System.arraycopy(contents, from, disk, previous + 2, count);
            link(previous, 0, count + 1);
        }
    }

    public byte[] bytes() {
        return disk.clone();
    }

    private int nextEntry() {
        int index = names.size() % (SECTOR / ENTRY);
        if (index == 0 && !names.isEmpty()) {
            int next = take(DIRECTORY_TRACK, directorySector + DIRECTORY_INTERLEAVE);
            link(offset(DIRECTORY_TRACK, directorySector), DIRECTORY_TRACK, next);
            link(offset(DIRECTORY_TRACK, next), 0, 0xFF);
            directorySector = next;
        }
        return offset(DIRECTORY_TRACK, directorySector) + index * ENTRY;
    }

    private void advance() {
        if (disk[MAP + 4 * track] == 0) {
            track = track == 1 ? DIRECTORY_TRACK + 1 : track + Integer.signum(track - DIRECTORY_TRACK);
        }
        if (track > TRACKS) {
            throw new IllegalArgumentException("the disk is full: it holds 664 blocks of 254 bytes");
        }
        sector = take(track, sector + FILE_INTERLEAVE);
    }

    /** Marks as used the first free sector of a track from the wanted one on, and gives its number. */
    private int take(int onTrack, int wanted) {
        int found = wanted % sectorsOn(onTrack);
        while ((disk[MAP + 4 * onTrack + 1 + found / 8] & (1 << (found % 8))) == 0) {
            found = (found + 1) % sectorsOn(onTrack);
        }
        disk[MAP + 4 * onTrack + 1 + found / 8] ^= (byte) (1 << (found % 8));
        disk[MAP + 4 * onTrack]--;
        return found;
    }

    private void link(int at, int first, int second) {
        disk[at] = (byte) first;
        disk[at + 1] = (byte) second;
    }

    private void putText(int at, String text) {
        for (int i = 0; i < Math.min(text.length(), LONGEST_NAME); i++) {
            disk[at + i] = (byte) text.charAt(i);
        }
    }

    private static int sectorsOn(int track) {
        return track <= 17 ? 21 : track <= 24 ? 19 : track <= 30 ? 18 : 17;
    }

    private static int offset(int track, int sector) {
        int before = sector;
        for (int t = 1; t < track; t++) {
            before += sectorsOn(t);
        }
        return before * SECTOR;
    }
}
