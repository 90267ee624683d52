package ual.frontend.diagnostic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Source;
import ual.frontend.source.Span;

/**
 * An error or warning: what is wrong, where, other places that explain it, and what to do.
 *
 * @param at null when there is no text to point at, as for a file that cannot be read
 */
public record Diagnostic(
        Severity severity,
        @Nullable Span at,
        String message,
        List<Note> notes,
        @Nullable String hint) {
    private static final int WIDEST_EXCERPT = 120;

    public enum Severity {
        ERROR,
        WARNING
    }

    /** A second place that bears on the diagnostic. */
    public record Note(Span at, String message) {}

    public static Diagnostic error(@Nullable Span at, String message) {
        return new Diagnostic(Severity.ERROR, at, message, List.of(), null);
    }

    public static Diagnostic warning(@Nullable Span at, String message) {
        return new Diagnostic(Severity.WARNING, at, message, List.of(), null);
    }

    /** The warning for a file in a mixture of encodings. */
    public static Optional<Diagnostic> ofEncoding(Source source) {
        return source.doubt()
                .map(doubt -> warning(new Span(source, doubt.offset(), doubt.offset() + 1), doubt.message())
                        .withHint("type the character again, and save the file as UTF-8"));
    }

    public Diagnostic withHint(@Nullable String text) {
        return new Diagnostic(severity, at, message, notes, text);
    }

    public Diagnostic withNote(Span place, String text) {
        List<Note> longer = new ArrayList<>(notes);
        longer.add(new Note(place, text));
        return new Diagnostic(severity, at, message, List.copyOf(longer), hint);
    }

    public Diagnostic asError() {
        return new Diagnostic(Severity.ERROR, at, message, notes, hint);
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    /** {@code FILE:LINE:COLUMN: error: text}, the marked line, the notes and the hint, ending in a line feed. */
    public String render() {
        StringBuilder out = new StringBuilder();
        section(out, at, isError() ? "error" : "warning", message);
        for (Note note : notes) {
            section(out, note.at, "note", note.message);
        }
        if (hint != null) {
            out.append("  hint: ").append(printable(hint)).append('\n');
        }
        return out.toString();
    }

    private static void section(StringBuilder out, @Nullable Span at, String label, String text) {
        out.append(printable((at == null ? "" : at + ": ") + label + ": " + text))
                .append('\n');
        if (at != null) {
            excerpt(out, at);
        }
    }

    private static void excerpt(StringBuilder out, Span at) {
        Source source = at.source();
        String line = source.line(at.line());
        int start = at.start() - source.lineStart(at.line());
        int from = line.length() > WIDEST_EXCERPT ? Math.max(0, start - WIDEST_EXCERPT / 2) : 0;
        int to = Math.min(line.length(), from + WIDEST_EXCERPT);
        int end = Math.min(to, start + at.end() - at.start());
        String before = (from > 0 ? "..." : "") + printable(line.substring(from, start));
        String marked = printable(line.substring(start, end));
        String after = printable(line.substring(end, to)) + (to < line.length() ? "..." : "");
        String number = Integer.toString(at.line());
        out.append(("  " + number + " | " + before + marked + after).stripTrailing())
                .append('\n');
        out.append(" ".repeat(number.length() + 2)).append(" | ").append(" ".repeat(width(before)));
        out.append("^".repeat(Math.max(1, width(marked)))).append('\n');
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }

    /** Keeps a file's control characters away from the terminal, and shows all that cannot be seen by its code point. */
    private static String printable(String text) {
        StringBuilder out = new StringBuilder();
        for (int c : text.codePoints().toArray()) {
            if (c == '\t') {
                out.append("    ");
            } else {
                out.append(Characters.isInvisible(c) ? "<" + Characters.code(c) + ">" : Character.toString(c));
            }
        }
        return out.toString();
    }
}
