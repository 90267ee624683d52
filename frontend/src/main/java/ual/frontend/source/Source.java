package ual.frontend.source;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The decoded text of one file. Every line ends in a line feed alone, and no-break spaces are spaces. */
public final class Source {
    private final String path;
    private final String fileName;
    private final String text;
    private final int[] lineStarts;
    private final @Nullable Doubt doubt;

    /** The first character whose encoding was a guess, and what to tell the user. */
    public record Doubt(int offset, String message) {}

    /** @param path the file as diagnostics name it */
    public Source(String path, String text) {
        this(path, text, null);
    }

    Source(String path, String text, @Nullable Doubt doubt) {
        this.doubt = doubt == null
                ? null
                : new Doubt(
                        text.substring(0, doubt.offset).replace("\r\n", "\n").length(), doubt.message);
        this.path = path;
        this.fileName = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
        this.text = text.replace("\r\n", "\n")
                .replace('\r', '\n')
                .replace('\u00A0', ' ')
                .replace('\u2007', ' ')
                .replace('\u202F', ' ');
        this.lineStarts = lineStarts(this.text);
    }

    private static int[] lineStarts(String text) {
        int[] starts = new int[64];
        int count = 1;
        for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
            if (count == starts.length) {
                starts = Arrays.copyOf(starts, count * 2);
            }
            starts[count++] = at + 1;
        }
        return Arrays.copyOf(starts, count);
    }

    public String path() {
        return path;
    }

    /** The base name, which is how a fault names the file. */
    public String fileName() {
        return fileName;
    }

    public String text() {
        return text;
    }

    public Optional<Doubt> doubt() {
        return Optional.ofNullable(doubt);
    }

    public int lineCount() {
        return lineStarts.length;
    }

    /** The line, from 1, that holds the character at {@code offset}. */
    public int lineAt(int offset) {
        int found = Arrays.binarySearch(lineStarts, offset);
        return found >= 0 ? found + 1 : -found - 1;
    }

    public int lineStart(int line) {
        return lineStarts[line - 1];
    }

    /** The text of a line, counted from 1, without its line feed. */
    public String line(int line) {
        return text.substring(lineStart(line), line < lineStarts.length ? lineStarts[line] - 1 : text.length());
    }

    @Override
    public String toString() {
        return path;
    }
}
