package ual.frontend.load;

import java.util.List;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.source.Source;
import ual.frontend.tree.Function;

/** Reads a language one entry at a time, each in the light of those before it. */
public interface Prompt {
    /**
     * An entry, ready to run.
     *
     * @param code to be called in order; the last one's results are the values to show. Empty after an error
     */
    record Entry(List<Function> code, List<Diagnostic> diagnostics) {
        static Entry refused(String message) {
            return new Entry(List.of(), List.of(Diagnostic.error(null, message)));
        }
    }

    String language();

    /** Whether the text stops inside a block, a bracket or an expression, so that more lines should follow. */
    boolean isUnfinished(Source source);

    Entry read(Source source);
}
