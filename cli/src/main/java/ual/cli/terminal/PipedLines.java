package ual.cli.terminal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.SourceFiles;

/** Lines from a pipe or a file, with no prompts. It reads nothing ahead, so {@code con.ReadLine} gets the next line. */
public record PipedLines(InputStream input) implements Lines {
    @Override
    public @Nullable Line next(String prompt) throws SourceFiles.Unreadable {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            int c = input.read();
            if (c < 0) {
                return null;
            }
            for (; c >= 0 && c != '\n' && bytes.size() <= SourceFiles.MOST_BYTES; c = input.read()) {
                bytes.write(c);
            }
            return new Line(
                    SourceFiles.decode("the input", bytes.toByteArray()).text().stripTrailing(), false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Ctrl-C ends the process, as it does any filter. */
    @Override
    public void onInterrupt(Runnable action) {}

    @Override
    public void close() {}
}
