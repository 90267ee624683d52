package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.source.Span;

/** The diagnostics of one attempt to parse a file. A line gets one error at most, as a second is mostly an echo. */
final class SyntaxErrors {
    private final List<Diagnostic> found = new ArrayList<>();
    private final BitSet linesWithErrors = new BitSet();
    private int mistakes;
    private boolean blocksAreBroken;
    private boolean silenced;
    private boolean endedEarly;

    void report(Diagnostic diagnostic) {
        Span at = diagnostic.at();
        if (silenced) {
            return;
        }
        if (diagnostic.isError() && at != null) {
            if (linesWithErrors.get(at.line())) {
                return;
            }
            linesWithErrors.set(at.line());
            mistakes++;
        }
        found.add(diagnostic);
    }

    /** Reports an error in how blocks open and close, after which no scope can be trusted. */
    void reportStructure(Diagnostic diagnostic) {
        report(diagnostic);
        blocksAreBroken = true;
    }

    /** Reports an error that makes nonsense of the rest of the file. */
    void reportFatal(Diagnostic diagnostic) {
        linesWithErrors.clear();
        reportStructure(diagnostic);
        silenced = true;
    }

    /** Notes that the text ends where more could follow. That matters only if all before it was right. */
    void noteEarlyEnd() {
        endedEarly |= mistakes == 0;
    }

    boolean endedEarly() {
        return endedEarly;
    }

    /** Counts a mistake that an earlier error already explains. */
    void countEcho() {
        mistakes++;
    }

    int mistakes() {
        return mistakes;
    }

    boolean blocksAreBroken() {
        return blocksAreBroken;
    }

    List<Diagnostic> diagnostics() {
        return found;
    }
}
