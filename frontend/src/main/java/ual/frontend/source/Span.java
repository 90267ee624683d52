package ual.frontend.source;

/** The characters from {@code start} up to {@code end} of a source. */
public record Span(Source source, int start, int end) {
    /** The whole of a line, without its indentation. */
    public static Span ofLine(Source source, int number) {
        String line = source.line(number);
        int start =
                source.lineStart(number) + line.length() - line.stripLeading().length();
        return new Span(source, start, start + line.strip().length());
    }

    /** The base name of the file, as a fault prints it. */
    public String fileName() {
        return source.fileName();
    }

    /** The line on which the span starts, from 1. */
    public int line() {
        return source.lineAt(start);
    }

    /** The column at which the span starts, in characters from 1. */
    public int column() {
        return source.text().codePointCount(source.lineStart(line()), start) + 1;
    }

    public String text() {
        return source.text().substring(start, end);
    }

    /** From the start of this span to the end of {@code last}. */
    public Span to(Span last) {
        return new Span(source, start, Math.max(end, last.end));
    }

    @Override
    public String toString() {
        return source.path() + ":" + line() + ":" + column();
    }
}
