package ual.frontend.source;

import org.jspecify.annotations.Nullable;

/** Finds the text of packages that are not files beside the program. */
@FunctionalInterface
public interface SourceProvider {

    /** The source of that package, or null if there is none. */
    @Nullable
    Source find(String packageName);
}
