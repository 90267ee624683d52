package ual.codegen.link;

import org.jspecify.annotations.Nullable;

/**
 * The memory that a program may use.
 *
 * @param board the name for messages
 * @param flash null if the program is loaded into RAM, at its start
 * @param wordBytes what the sections, the heap and the stack are aligned to
 */
public record MemoryMap(String board, @Nullable Region flash, Region ram, int wordBytes, FileIdentity identity) {
    public MemoryMap(String board, @Nullable Region flash, Region ram, int wordBytes) {
        this(board, flash, ram, wordBytes, FileIdentity.NONE);
    }
    /** The addresses from {@code start} to just before {@code end}. */
    public record Region(int start, int end) {
        public int size() {
            return end - start;
        }

        public boolean overlaps(Region other) {
            return start < other.end && other.start < end;
        }

        public boolean contains(Region other) {
            return start <= other.start && other.start <= other.end && other.end <= end;
        }
    }

    /** The address of the image's first byte. */
    public int origin() {
        return flash == null ? ram.start() : flash.start();
    }
}
