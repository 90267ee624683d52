package ual.frontend.load;

import org.jspecify.annotations.Nullable;
import ual.frontend.source.SourceProvider;
import ual.frontend.tree.Unit;

/** The packages of the runtime, in a namespace of their own. */
public final class RuntimePackages {
    public RuntimePackages(SourceProvider provider) {}

    /** The package of that name, or null if the provider has none. */
    public @Nullable Unit unit(String name) {
        throw new UnsupportedOperationException();
    }
}
