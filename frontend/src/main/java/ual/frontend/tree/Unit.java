package ual.frontend.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Source;

/**
 * One package, which is one file.
 *
 * @param functions the top-level functions in source order; function literals are reached through the bodies
 * @param initializer the top-level assignments in source order, as a function without parameters or results
 */
public record Unit(String name, Source source, List<Global> globals, List<Function> functions, Function initializer) {

    /** The top-level function of that name, exported or not. */
    public @Nullable Function function(String wanted) {
        for (Function function : functions) {
            if (function.name().equals(wanted)) {
                return function;
            }
        }
        return null;
    }
}
