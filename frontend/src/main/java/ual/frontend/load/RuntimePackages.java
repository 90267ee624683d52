package ual.frontend.load;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.resolve.PackageScope;
import ual.frontend.resolve.Resolution;
import ual.frontend.source.Source;
import ual.frontend.source.SourceProvider;
import ual.frontend.syntax.ParsedFile;
import ual.frontend.syntax.Parser;
import ual.frontend.tree.Unit;

/**
 * The packages of the runtime, in a namespace of their own. A package is parsed when one of its members is first
 * mentioned, and a body is resolved when its definition is first asked for, so a program pays only for what it uses.
 * Imports may form cycles. One package may assign another's global only if that one reassigns it too.
 *
 * <p>An error is thrown as a {@link ual.frontend.diagnostic.Failure}.
 */
public final class RuntimePackages {
    private final SourceProvider provider;
    private final Diagnostics diagnostics = Diagnostics.throwing();
    private final Resolution resolution;
    private final Map<String, Optional<PackageScope>> scopes = new HashMap<>();

    public RuntimePackages(SourceProvider provider) {
        this.provider = provider;
        this.resolution = new Resolution(Resolution.Dialect.RUNTIME, this::scope, diagnostics);
    }

    /** The package of that name, or null if the provider has none. */
    public @Nullable Unit unit(String name) {
        PackageScope scope = scope(name);
        return scope == null ? null : scope.unit();
    }

    private @Nullable PackageScope scope(String name) {
        return scopes.computeIfAbsent(name, this::declare).orElse(null);
    }

    private Optional<PackageScope> declare(String name) {
        Source source = provider.find(name);
        if (source == null) {
            return Optional.empty();
        }
        ParsedFile file = Parser.parse(source);
        file.diagnostics().forEach(diagnostics::report);
        return Optional.of(new PackageScope(name, file, Set.of(), resolution));
    }
}
