package ual.frontend.diagnostic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.frontend.source.Source;
import ual.frontend.source.Span;

/** Collects diagnostics: each one once, and no more than a person would read. */
public final class Diagnostics {
    public static final int MOST_OF_A_SEVERITY = 50;

    private final Set<Diagnostic> found = new LinkedHashSet<>();
    private int errors;
    private final boolean throwsErrors;
    private int warnings;

    public Diagnostics() {
        this(false);
    }

    private Diagnostics(boolean throwsErrors) {
        this.throwsErrors = throwsErrors;
    }

    /** For the runtime and the boards, whose first error is thrown as a {@link Failure}. */
    public static Diagnostics throwing() {
        return new Diagnostics(true);
    }

    public void report(Diagnostic diagnostic) {
        if (throwsErrors && diagnostic.isError()) {
            throw new Failure(diagnostic);
        }
        if (found.contains(diagnostic)) {
            return;
        }
        int count = diagnostic.isError() ? ++errors : ++warnings;
        if (count <= MOST_OF_A_SEVERITY) {
            found.add(diagnostic);
        } else if (count == MOST_OF_A_SEVERITY + 1) {
            String what = diagnostic.isError() ? "errors" : "warnings";
            String message = "there are more " + what + "; only the first " + MOST_OF_A_SEVERITY + " are shown";
            found.add(new Diagnostic(diagnostic.severity(), null, message, List.of(), null));
        }
    }

    public boolean hasErrors() {
        return errors > 0;
    }

    /** Whether further errors would be dropped, so that there is no point in working out their hints. */
    public boolean isFull() {
        return errors > MOST_OF_A_SEVERITY;
    }

    /** Gives them {@link #sorted}, and starts afresh. */
    public List<Diagnostic> drain() {
        List<Diagnostic> all = sorted();
        found.clear();
        errors = 0;
        warnings = 0;
        return all;
    }

    /** File by file in source order, with those that have no place last. */
    public List<Diagnostic> sorted() {
        Map<Source, Long> files = new HashMap<>();
        for (Diagnostic diagnostic : found) {
            if (diagnostic.at() != null) {
                files.putIfAbsent(diagnostic.at().source(), (long) files.size());
            }
        }
        List<Diagnostic> sorted = new ArrayList<>(found);
        sorted.sort(Comparator.comparingLong(diagnostic -> {
            Span at = diagnostic.at();
            return at == null ? Long.MAX_VALUE : (files.getOrDefault(at.source(), 0L) << 32) + at.start();
        }));
        return List.copyOf(sorted);
    }
}
