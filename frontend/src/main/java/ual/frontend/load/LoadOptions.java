package ual.frontend.load;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.resolve.Resolution;
import ual.frontend.source.SourceProvider;

/**
 * How to read a program.
 *
 * @param includePath the directories and archives of {@code -I}, in order
 * @param packages the user's packages that are held in memory; searched after the directories
 * @param asciiConsole whether to warn of string literals that a console limited to ASCII cannot show
 * @param platform null to accept what any platform would
 */
public record LoadOptions(
        List<Path> includePath,
        SourceProvider packages,
        boolean implicitFallthrough,
        boolean warningsAreErrors,
        boolean asciiConsole,
        @Nullable Platform platform) {
    public static final LoadOptions DEFAULT =
            new LoadOptions(List.of(), SourceProvider.NONE, false, false, false, null);

    Resolution.Dialect dialect() {
        return implicitFallthrough ? Resolution.Dialect.IMPLICIT_FALLTHROUGH : Resolution.Dialect.STANDARD;
    }

    public LoadOptions withIncludePath(List<Path> directories) {
        return new LoadOptions(
                List.copyOf(directories), packages, implicitFallthrough, warningsAreErrors, asciiConsole, platform);
    }

    public LoadOptions withPackages(SourceProvider provider) {
        return new LoadOptions(includePath, provider, implicitFallthrough, warningsAreErrors, asciiConsole, platform);
    }

    public LoadOptions withImplicitFallthrough(boolean on) {
        return new LoadOptions(includePath, packages, on, warningsAreErrors, asciiConsole, platform);
    }

    public LoadOptions withWarningsAsErrors(boolean on) {
        return new LoadOptions(includePath, packages, implicitFallthrough, on, asciiConsole, platform);
    }

    public LoadOptions withAsciiConsole(boolean on) {
        return new LoadOptions(includePath, packages, implicitFallthrough, warningsAreErrors, on, platform);
    }

    public LoadOptions withPlatform(@Nullable Platform where) {
        return new LoadOptions(includePath, packages, implicitFallthrough, warningsAreErrors, asciiConsole, where);
    }
}
