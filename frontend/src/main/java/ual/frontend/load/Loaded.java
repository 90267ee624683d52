package ual.frontend.load;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.tree.Program;

/**
 * What reading a program gave.
 *
 * @param program null if any diagnostic is an error, or a package without {@code main} was checked
 * @param diagnostics file by file, in source order
 * @param effects one line for each function, with its stack effect
 * @param files every file that was read, so that no output overwrites one
 * @param pinUses for a board to judge
 */
public record Loaded(
        @Nullable Program program,
        List<Diagnostic> diagnostics,
        List<String> effects,
        List<Path> files,
        List<PinUse> pinUses) {
    public boolean hasErrors() {
        return diagnostics.stream().anyMatch(Diagnostic::isError);
    }

    /** All the diagnostics as they are shown to the user. */
    public String report() {
        StringBuilder out = new StringBuilder();
        for (Diagnostic diagnostic : diagnostics) {
            out.append(diagnostic.render());
        }
        return out.toString();
    }
}
