package ual.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.compiler.Options;
import ual.compiler.UalCompiler;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.load.Loaded;
import ual.frontend.source.Source;
import ual.frontend.source.Span;
import ual.frontend.tree.Program;
import ual.frontend.tree.Unit;
import ual.ir.Place;
import ual.ir.Rejection;

/**
 * An accepted program, and how to compile it.
 *
 * @param inputs every file that was read
 */
record Compilation(Program program, Target target, Options options, List<Path> inputs) {
    /** Reads the program, and prints its diagnostics. */
    static Compilation of(Path file, Target target, SourceFlags source, CodeFlags code, PrintStream err) {
        Options options = code.options(source.embeddedFiles(file));
        Loaded loaded = source.load(file, target, err);
        List<Path> inputs = new ArrayList<>(loaded.files());
        inputs.addAll(source.embedded);
        return new Compilation(SourceFlags.accepted(loaded), target, options, inputs);
    }

    Image image() {
        return explaining(() -> UalCompiler.compile(program, target, options));
    }

    /** Runs a part of the compiler, and shows an error that it finds in the program as the front end's are shown. */
    <T> T explaining(Supplier<T> work) {
        return explaining(program, work);
    }

    static <T> T explaining(Program program, Supplier<T> work) {
        try {
            return work.get();
        } catch (Rejection rejection) {
            Place place = rejection.place();
            Diagnostic error = Diagnostic.error(span(program, place), String.valueOf(rejection.getMessage()));
            StringBuilder text = new StringBuilder(error.render());
            rejection.notes().forEach(note -> text.append("  ").append(note).append('\n'));
            throw new Refusal(Refusal.REJECTED, text.toString());
        }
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
