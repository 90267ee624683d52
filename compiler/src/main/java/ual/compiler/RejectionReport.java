package ual.compiler;

import org.jspecify.annotations.Nullable;
import ual.codegen.Target;
import ual.compiler.board.BoardFiles;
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

    public static String of(Rejection rejection, Program program, @Nullable Target target) {
        Diagnostic error =
                Diagnostic.error(span(program, target, rejection.place()), String.valueOf(rejection.getMessage()));
        StringBuilder text = new StringBuilder(error.render());
        rejection.notes().forEach(note -> text.append("  ").append(note).append('\n'));
        return text.toString();
    }

    private static @Nullable Span span(Program program, @Nullable Target target, Place place) {
        Source source = program.units().stream()
                .map(Unit::source)
                .filter(each -> each.fileName().equals(place.file()))
                .findFirst()
                .orElse(null);
        if (target != null && place.line() > 0 && !place.isUsers()) {
            source = new BoardFiles(target.board()).rawPackage(place.file().replaceAll("^.*/|\\.ual$", ""));
        }
        return source == null || place.line() < 1 || place.line() > source.lineCount()
                ? null
                : Span.ofLine(source, place.line());
    }
}
