package ual.frontend.load;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.resolve.Resolution;

/**
 * How to read a program.
 *
 * @param includePath the directories and archives of {@code -I}, in order
 * @param platform null to accept what any platform would
 */
public record LoadOptions(
        List<Path> includePath,
        boolean implicitFallthrough,
        boolean warningsAreErrors,
        @Nullable Platform platform) {
    public static final LoadOptions DEFAULT = new LoadOptions(List.of(), false, false, null);

    Resolution.Dialect dialect() {
        return implicitFallthrough ? Resolution.Dialect.IMPLICIT_FALLTHROUGH : Resolution.Dialect.STANDARD;
    }

    public LoadOptions withIncludePath(List<Path> directories) {
        return new LoadOptions(List.copyOf(directories), implicitFallthrough, warningsAreErrors, platform);
    }

    public LoadOptions withImplicitFallthrough(boolean on) {
        return new LoadOptions(includePath, on, warningsAreErrors, platform);
    }

    public LoadOptions withWarningsAsErrors(boolean on) {
        return new LoadOptions(includePath, implicitFallthrough, on, platform);
    }

    public LoadOptions withPlatform(@Nullable Platform where) {
        return new LoadOptions(includePath, implicitFallthrough, warningsAreErrors, where);
    }
}
