package ual.frontend.load;

import java.nio.file.Path;
import java.util.List;
import ual.frontend.source.SourceProvider;

/**
 * How to read a program.
 *
 * @param includePath the directories of {@code -I}, in order
 * @param packages the user's packages that are held in memory; searched after the directories
 * @param asciiConsole whether to warn of string literals that a console limited to ASCII cannot show
 */
public record LoadOptions(
        List<Path> includePath,
        SourceProvider packages,
        boolean implicitFallthrough,
        boolean warningsAreErrors,
        boolean asciiConsole) {
    public static final LoadOptions DEFAULT = new LoadOptions(List.of(), SourceProvider.NONE, false, false, false);

    public LoadOptions withIncludePath(List<Path> directories) {
        return new LoadOptions(
                List.copyOf(directories), packages, implicitFallthrough, warningsAreErrors, asciiConsole);
    }

    public LoadOptions withPackages(SourceProvider provider) {
        return new LoadOptions(includePath, provider, implicitFallthrough, warningsAreErrors, asciiConsole);
    }

    public LoadOptions withImplicitFallthrough(boolean on) {
        return new LoadOptions(includePath, packages, on, warningsAreErrors, asciiConsole);
    }

    public LoadOptions withWarningsAsErrors(boolean on) {
        return new LoadOptions(includePath, packages, implicitFallthrough, on, asciiConsole);
    }

    public LoadOptions withAsciiConsole(boolean on) {
        return new LoadOptions(includePath, packages, implicitFallthrough, warningsAreErrors, on);
    }
}
