package ual.interpreter;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The world that an interpreted program sees.
 *
 * @param output the console; it is flushed before each read and at the end
 * @param embedded read-only files by the name that {@code io.open} takes; they hide the host's
 * @param directory where the names of host files start from, or null if the program may open none
 * @param stepLimit how many calls and rounds of loops may run before the program is stopped
 */
public record Environment(
        InputStream input,
        OutputStream output,
        Map<String, byte[]> embedded,
        @Nullable Path directory,
        long stepLimit) {

    /** No input, no files and no limit. */
    public static Environment writingTo(OutputStream output) {
        return new Environment(InputStream.nullInputStream(), output, Map.of(), null, Long.MAX_VALUE);
    }

    public Environment withInput(InputStream stream) {
        return new Environment(stream, output, embedded, directory, stepLimit);
    }

    public Environment withEmbedded(Map<String, byte[]> files) {
        return new Environment(input, output, files, directory, stepLimit);
    }

    public Environment withHostFiles(Path start) {
        return new Environment(input, output, embedded, start, stepLimit);
    }

    public Environment withStepLimit(long steps) {
        return new Environment(input, output, embedded, directory, steps);
    }
}
