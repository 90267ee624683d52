package ual.frontend.resolve;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Failure;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.frontend.source.SourceProvider;
import ual.frontend.source.Span;
import ual.frontend.syntax.ParsedFile;
import ual.frontend.syntax.Parser;
import ual.frontend.tree.Function;

/**
 * The packages of the library, and the raw ones of one board: two namespaces, apart from the user's. A package is parsed
 * when one of its members is first mentioned, and a body is resolved when its definition is first asked for, so a program
 * pays only for what it uses. Imports may form cycles. One package may assign another's global only if that one reassigns
 * it too. An error in any of them is thrown as a {@link Failure}.
 */
public final class RuntimePackages {
    private static final String ROOT = "ual/runtime/";
    private static final String EXTENSION = ".ual";

    /** Where a package lies, which decides its dialect and who sees it. */
    enum Layer {
        PACKAGES("packages/"),
        PREDECLARED("predeclared/"),
        INTERNAL("lib/"),
        BOARD(""),
        RAW("raw/");

        private final String directory;

        Layer(String directory) {
            this.directory = directory;
        }

        boolean isPublic() {
            return this == PACKAGES || this == PREDECLARED;
        }

        boolean isRaw() {
            return this == BOARD || this == RAW;
        }
    }

    private final SourceProvider board;
    private final Diagnostics diagnostics = Diagnostics.throwing();
    private final Map<String, Optional<PackageScope>> scopes = new HashMap<>();

    public RuntimePackages(SourceProvider board) {
        this.board = board;
    }

    /** With the interpreter's board. These are the functions that a program's tree refers to. */
    public static RuntimePackages ofInterpreter() {
        return new RuntimePackages(name -> {
            Source own = resource("interpreter/" + name);
            return own != null ? own : resource("host/" + name);
        });
    }

    public static boolean isImportable(String name) {
        return resource(Layer.PACKAGES.directory + name) != null;
    }

    /** The packages that a program may import, in the order of the alphabet. This is slow, and meant for hints. */
    public static List<String> importable() {
        String directory = ROOT + Layer.PACKAGES.directory;
        URL sample = Objects.requireNonNull(RuntimePackages.class.getResource("/" + directory + "asm" + EXTENSION));
        try (Stream<String> paths = sample.getProtocol().equals("jar")
                ? ((JarURLConnection) sample.openConnection())
                        .getJarFile().stream().map(ZipEntry::getName)
                : Files.list(Path.of(sample.toURI()).resolveSibling("")).map(file -> directory + file.getFileName())) {
            return paths.filter(path -> path.startsWith(directory) && path.endsWith(EXTENSION))
                    .map(path -> path.substring(directory.length(), path.length() - EXTENSION.length()))
                    .sorted()
                    .toList();
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("cannot list " + directory, e);
        }
    }

    /** The function of a name such as {@code text.Concat}: the library's, or else a raw one. */
    public Function function(String name) {
        return function(name, true);
    }

    public Function rawFunction(String name) {
        return function(name, false);
    }

    private Function function(String name, boolean seesLibrary) {
        int dot = name.indexOf('.');
        PackageScope scope = find(name.substring(0, dot), seesLibrary);
        Function function = scope == null ? null : scope.unit().function(name.substring(dot + 1));
        if (function == null) {
            throw Failure.at(
                    scope == null ? null : new Span(scope.unit().source(), 0, 0),
                    "neither the board nor the runtime has a function `" + name + "`");
        }
        return function;
    }

    /** The public functions of a package, of {@code string} or of {@link Function#BASE}, in the order of their file. */
    public List<Function> publicFunctions(String name) {
        return Objects.requireNonNull(find(name, true)).publicFunctions();
    }

    private @Nullable PackageScope find(String name, boolean seesLibrary) {
        for (Layer layer : Layer.values()) {
            PackageScope scope = seesLibrary || layer.isRaw() ? in(layer, name) : null;
            if (scope != null) {
                return scope;
            }
        }
        return null;
    }

    @Nullable
    PackageScope in(Layer layer, String name) {
        return scopes.computeIfAbsent(layer.directory + name, key -> declare(layer, name))
                .orElse(null);
    }

    private Optional<PackageScope> declare(Layer layer, String name) {
        Source source = layer == Layer.BOARD ? board.find(name) : resource(layer.directory + name);
        if (source == null) {
            return Optional.empty();
        }
        ParsedFile file = Parser.parse(source);
        file.diagnostics().forEach(diagnostics::report);
        // A package of the library that imports its own name gets the board's.
        Resolution.Packages visible = other -> find(other, !layer.isRaw() && !other.equals(name));
        Resolution resolution = new Resolution(Resolution.Dialect.STANDARD, visible, diagnostics, this);
        return Optional.of(PackageScope.ofRuntime(name, file, layer, resolution));
    }

    private static @Nullable Source resource(String name) {
        return SourceFiles.resource(ROOT + name + EXTENSION);
    }
}
