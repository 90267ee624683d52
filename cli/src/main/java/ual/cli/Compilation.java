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
import ual.compiler.RejectionReport;
import ual.compiler.UalCompiler;
import ual.compiler.board.BoardFiles;
import ual.frontend.load.Loaded;
import ual.frontend.tree.Program;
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
        if (!source.acceptsPins(loaded, target, err)) {
            throw Refusal.alreadyExplained();
        }
        List<Path> inputs = new ArrayList<>(loaded.files());
        inputs.addAll(source.embedded);
        inputs.addAll(new BoardFiles(target.board()).onDisk());
        return new Compilation(SourceFlags.accepted(loaded), target, options, inputs);
    }

    Image image() {
        return explaining(() -> UalCompiler.compile(program, target, options));
    }

    /** Runs a part of the compiler, which may yet reject the program. */
    <T> T explaining(Supplier<T> work) {
        return explaining(program, target, work);
    }

    static <T> T explaining(Program program, @Nullable Target target, Supplier<T> work) {
        try {
            return work.get();
        } catch (Rejection rejection) {
            throw new Refusal(Refusal.REJECTED, RejectionReport.of(rejection, program, target));
        }
    }
}
