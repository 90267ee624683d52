package ual.compiler;

import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.source.Source;
import ual.frontend.source.Span;
import ual.frontend.tree.Program;
import ual.frontend.tree.Unit;
import ual.ir.Place;
import ual.ir.Rejection;

/** Shows an error that a pass or a back end has found in a program, as the front end's are shown. */
public final class RejectionReport {
    private RejectionReport() {}

    public static String of(Rejection rejection, Program program) {
        Diagnostic error = Diagnostic.error(span(program, rejection.place()), String.valueOf(rejection.getMessage()));
        StringBuilder text = new StringBuilder(error.render());
        rejection.notes().forEach(note -> text.append("  ").append(note).append('\n'));
        return text.toString();
    }

    /** The whole of the line, without its indentation. */
    private static @Nullable Span span(Program program, Place place) {
        for (Unit unit : program.units()) {
            Source source = unit.source();
            if (source.fileName().equals(place.file()) && place.line() >= 1 && place.line() <= source.lineCount()) {
                String line = source.line(place.line());
                int start = source.lineStart(place.line())
                        + line.length()
                        - line.stripLeading().length();
                return new Span(source, start, start + line.strip().length());
            }
        }
        return null;
    }
}
