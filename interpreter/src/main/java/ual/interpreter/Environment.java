package ual.interpreter;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import ual.interpreter.library.PinChange;

/**
 * The world that an interpreted program sees.
 *
 * @param output the console; it is flushed before each read and at the end
 * @param embedded read-only files by the name that {@code io.open} takes; they hide the host's
 * @param directory where the names of host files start from, or null if the program may open none
 * @param stepLimit how many calls and rounds of loops may run before the program is stopped
 * @param pins is told of each change of an output
 * @param sleepsReally whether {@code sys.Sleep} takes the host's time too
 */
public record Environment(
        InputStream input,
        OutputStream output,
        Map<String, byte[]> embedded,
        @Nullable Path directory,
        long stepLimit,
        Consumer<PinChange> pins,
        boolean sleepsReally) {

    /** No input, no files and no limit. */
    public static Environment writingTo(OutputStream output) {
        return new Environment(
                InputStream.nullInputStream(), output, Map.of(), null, Long.MAX_VALUE, change -> {}, false);
    }

    public Environment withInput(InputStream stream) {
        return new Environment(stream, output, embedded, directory, stepLimit, pins, sleepsReally);
    }

    public Environment withEmbedded(Map<String, byte[]> files) {
        return new Environment(input, output, files, directory, stepLimit, pins, sleepsReally);
    }

    public Environment withHostFiles(Path start) {
        return new Environment(input, output, embedded, start, stepLimit, pins, sleepsReally);
    }

    public Environment withStepLimit(long steps) {
        return new Environment(input, output, embedded, directory, steps, pins, sleepsReally);
    }

    public Environment withPinTrace(Consumer<PinChange> listener) {
        return new Environment(input, output, embedded, directory, stepLimit, listener, sleepsReally);
    }

    public Environment withRealSleep() {
        return new Environment(input, output, embedded, directory, stepLimit, pins, true);
    }
}
