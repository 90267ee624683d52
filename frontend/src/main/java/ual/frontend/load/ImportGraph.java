package ual.frontend.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.resolve.LibraryPackages;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.frontend.source.Span;
import ual.frontend.syntax.ParsedFile;
import ual.frontend.syntax.ParsedFile.Named;
import ual.frontend.syntax.Parser;

/** Finds and parses every file of a program, depth first. */
final class ImportGraph {
    private static final int LONGEST_CHAIN = 200;
    private static final String EXTENSION = ".ual";
    private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

    private final LoadOptions options;
    private final Diagnostics diagnostics;
    private final Map<String, Origin> origins = new HashMap<>();
    private final List<Origin> chain = new ArrayList<>();
    private final List<Found> found = new ArrayList<>();
    private final Set<String> boardPackages = new HashSet<>();
    private final List<Path> files = new ArrayList<>();

    record Found(String name, ParsedFile file, boolean isOfBoard) {}

    /**
     * Where a package came from, and what first asked for it.
     *
     * @param file null for a package of the library or in memory
     */
    private record Origin(String name, @Nullable Path file, String description, Span at) {}

    ImportGraph(LoadOptions options, Diagnostics diagnostics) {
        this.options = options;
        this.diagnostics = diagnostics;
    }

    /** The packages, each after those that it imports, and so the main one last. */
    List<Found> explore(Source main, @Nullable Path file) {
        ParsedFile parsed = parse(main, file);
        Named declared = parsed.declared();
        Origin origin = declared == null
                ? new Origin("main", file, main.path(), new Span(main, 0, 0))
                : new Origin(declared.name(), file, main.path(), declared.at());
        origins.put(origin.name, origin);
        visit(origin, parsed);
        return found;
    }

    List<Path> files() {
        return files;
    }

    private ParsedFile parse(Source source, @Nullable Path file) {
        if (file != null) {
            files.add(file);
        }
        ParsedFile parsed = Parser.parse(source);
        parsed.diagnostics().forEach(diagnostics::report);
        return parsed;
    }

    private void visit(Origin origin, ParsedFile parsed) {
        chain.add(origin);
        for (Named imported : parsed.imports()) {
            follow(imported, origin);
        }
        chain.remove(chain.size() - 1);
        found.add(new Found(origin.name, parsed, boardPackages.contains(origin.name)));
    }

    private void follow(Named imported, Origin importer) {
        String name = imported.name();
        if (!NAME.matcher(name).matches()) {
            diagnostics.report(Diagnostic.error(imported.at(), "an import names a package, not a path or a file")
                    .withHint(
                            "write `import \"name\"` for name.ual, and give its directory with -I if it is elsewhere"));
            return;
        }
        Path file = search(name, importer);
        Source inMemory = file == null ? options.packages().find(name) : null;
        if (file == null && inMemory == null && !LibraryPackages.IMPORTABLE.contains(name)) {
            inMemory = BoardPackages.find(name);
            if (inMemory == null) {
                diagnostics.report(notFound(imported, importer));
                return;
            }
            boardPackages.add(name);
            requireBoard(imported);
        }
        String description = file != null ? file.toString() : inMemory != null ? inMemory.path() : "the library";
        Origin origin = new Origin(name, file, description, imported.at());
        Origin earlier = origins.putIfAbsent(name, origin);
        if (earlier != null) {
            meetAgain(origin, earlier);
        } else if (chain.size() > LONGEST_CHAIN) {
            diagnostics.report(
                    Diagnostic.error(imported.at(), "imports are nested more than " + LONGEST_CHAIN + " deep"));
        } else if (inMemory != null) {
            enter(origin, inMemory);
        } else if (file != null) {
            try {
                enter(origin, SourceFiles.read(file));
            } catch (SourceFiles.Unreadable e) {
                diagnostics.report(Diagnostic.error(imported.at(), String.valueOf(e.getMessage())));
            }
        }
    }

    private void requireBoard(Named imported) {
        Platform platform = options.platform();
        if (platform != null && !platform.name().equals(imported.name())) {
            diagnostics.report(Diagnostic.error(
                            imported.at(),
                            "the package " + Wording.quote(imported.name()) + " is not available on " + platform.name())
                    .withHint("it is that board's hardware; use `--target " + imported.name() + "`"));
        }
    }

    private void enter(Origin origin, Source source) {
        ParsedFile parsed = parse(source, origin.file);
        Named declared = parsed.declared();
        if (declared == null || declared.name().equals(origin.name)) {
            visit(origin, parsed);
            return;
        }
        String message = origin.description + " declares the package " + Wording.quote(declared.name()) + ", not "
                + Wording.quote(origin.name);
        boolean hides = LibraryPackages.IMPORTABLE.contains(origin.name);
        diagnostics.report(Diagnostic.error(origin.at, message)
                .withNote(declared.at(), "the name is declared here")
                .withHint(
                        hides
                                ? "this file hides the library's package; rename the file"
                                : "a package and its file have the same name; rename one of them"));
    }

    private void meetAgain(Origin origin, Origin earlier) {
        boolean same = origin.file != null && earlier.file != null
                ? isSameFile(origin.file, earlier.file)
                : origin.description.equals(earlier.description);
        if (!same) {
            String message = "two packages are named " + Wording.quote(origin.name) + ": " + origin.description
                    + " and " + earlier.description;
            diagnostics.report(Diagnostic.error(origin.at, message)
                    .withNote(earlier.at, "the other one comes in here")
                    .withHint("all the packages of a program share one namespace; rename one of them"));
            return;
        }
        int start = chain.indexOf(earlier);
        if (start < 0) {
            return;
        }
        StringBuilder cycle = new StringBuilder();
        for (Origin link : chain.subList(start, chain.size())) {
            cycle.append(link.name).append(" -> ");
        }
        Diagnostic error = Diagnostic.error(origin.at, "import cycle: " + cycle + origin.name);
        for (int i = start + 1; i < chain.size(); i++) {
            error = error.withNote(
                    chain.get(i).at,
                    Wording.quote(chain.get(i - 1).name) + " imports " + Wording.quote(chain.get(i).name) + " here");
        }
        diagnostics.report(error.withHint("move what they share into a package of its own, or pass a function"));
    }

    private @Nullable Path search(String name, Origin importer) {
        for (Path directory : directories(importer)) {
            Path file = directory.resolve(name + EXTENSION);
            // A program that is saved as math.ual can still import the library's math.
            boolean isImporter =
                    importer.file != null && !importer.name.equals(name) && isSameFile(file, importer.file);
            if (Files.exists(file) && !isImporter) {
                return file;
            }
        }
        return null;
    }

    private List<Path> directories(Origin importer) {
        List<Path> directories = new ArrayList<>();
        if (importer.file != null) {
            directories.add(importer.file.resolveSibling(""));
        }
        directories.addAll(options.includePath());
        return directories;
    }

    private Diagnostic notFound(Named imported, Origin importer) {
        Diagnostic error = Diagnostic.error(imported.at(), "cannot find the package " + Wording.quote(imported.name()));
        if (diagnostics.isFull()) {
            return error;
        }
        List<String> known = new ArrayList<>(LibraryPackages.IMPORTABLE);
        for (Path directory : directories(importer)) {
            known.addAll(packagesIn(directory));
        }
        String hint = Wording.didYouMean(imported.name(), known);
        return error.withHint(
                hint != null
                        ? hint
                        : "there is no " + imported.name() + EXTENSION
                                + " beside this file or in a directory given with -I; the library has "
                                + String.join(", ", LibraryPackages.IMPORTABLE));
    }

    private static List<String> packagesIn(Path directory) {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.map(entry -> String.valueOf(entry.getFileName()))
                    .filter(name -> name.endsWith(EXTENSION))
                    .map(name -> name.substring(0, name.length() - EXTENSION.length()))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            return List.of();
        }
    }

    private static boolean isSameFile(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException e) {
            return false;
        }
    }
}
