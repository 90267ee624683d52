package ual.frontend.syntax;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.source.Source;
import ual.frontend.source.Span;

/**
 * One file as it is written, less what could not be parsed.
 *
 * @param declared the name after {@code package}, if there is one
 * @param initializer the top-level assignments, as a function
 * @param privateNames what a top-level {@code local} declares
 * @param doubtfulNames the names in text that could not be parsed, which may have declared them
 * @param blocksAreBroken whether the errors leave no scope to be trusted
 */
public record ParsedFile(
        Source source,
        @Nullable Named declared,
        List<Named> imports,
        List<Node.FunctionLiteral> functions,
        Node.FunctionLiteral initializer,
        List<Named> privateNames,
        List<Assignment> assignments,
        Set<String> doubtfulNames,
        boolean blocksAreBroken,
        List<Diagnostic> diagnostics) {

    public record Named(String name, Span at) {}

    /** An assignment to a name that is no local's, or to {@code owner.name} where the owner may be a package. */
    public record Assignment(String owner, String name, boolean topLevel, Span at) {}
}
