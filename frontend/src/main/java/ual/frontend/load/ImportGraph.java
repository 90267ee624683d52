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
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Characters;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.resolve.RuntimePackages;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.frontend.source.Span;
import ual.frontend.syntax.ParsedFile;
import ual.frontend.syntax.ParsedFile.Named;
import ual.frontend.syntax.Parser;

/** Finds and parses every file of a program, depth first. */
final class ImportGraph {
    private static final int LONGEST_CHAIN = 200;
    private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

    private final LoadOptions options;
    private final Diagnostics diagnostics;
    private final List<Shelf> includePath = new ArrayList<>();
    private final Map<String, Origin> origins = new HashMap<>();
    private final List<Origin> chain = new ArrayList<>();
    private final List<Found> found = new ArrayList<>();
    private final List<Path> files = new ArrayList<>();

    record Found(String name, ParsedFile file, boolean isOfBoard, Set<String> fromLibrary) {}

    /** Where a package came from, and what first asked for it. */
    private record Origin(String name, Shelf.Item item, boolean isOfBoard, Span at) {
        String description() {
            return item.description();
        }

        @Nullable
        Path file() {
            return item.file();
        }
    }

    ImportGraph(LoadOptions options, Diagnostics diagnostics) throws SourceFiles.Unreadable {
        this.options = options;
        this.diagnostics = diagnostics;
        for (Path path : options.includePath()) {
            boolean isArchive = Files.isRegularFile(path);
            includePath.add(isArchive ? new Archive(path) : new Directory(path));
            if (isArchive) {
                files.add(path);
            }
        }
    }

    /**
     * The packages, each after those that it imports, and so the main one last.
     *
     * @param directory where the main one's imports are looked for first
     */
    List<Found> explore(ParsedFile main, @Nullable Path file, @Nullable Path directory) {
        Named declared = main.declared() == null ? new Named("main", new Span(main.source(), 0, 0)) : main.declared();
        Shelf.Item item = new Shelf.Item(
                main.source().path(), file, directory == null ? null : new Directory(directory), main::source);
        Origin origin = new Origin(declared.name(), item, false, declared.at());
        origins.put(origin.name, origin);
        note(origin, main);
        visit(origin, main);
        return found;
    }

    List<Path> files() {
        return files;
    }

    private void note(Origin origin, ParsedFile parsed) {
        Path file = origin.file();
        if (file != null) {
            files.add(file);
        }
        parsed.diagnostics().forEach(diagnostics::report);
    }

    private void visit(Origin origin, ParsedFile parsed) {
        chain.add(origin);
        Set<String> fromLibrary = new HashSet<>();
        for (Named imported : parsed.imports()) {
            if (NAME.matcher(imported.name()).matches()) {
                List<Origin> offered = onShelves(imported, origin);
                if (offered.isEmpty() && RuntimePackages.isImportable(imported.name())) {
                    fromLibrary.add(imported.name());
                } else {
                    (offered.isEmpty() ? ofBoard(imported, origin) : offered).forEach(this::follow);
                }
            } else {
                diagnostics.report(
                        Characters.invisibleIn(imported.at())
                                .orElse(
                                        Diagnostic.error(
                                                        imported.at(),
                                                        "an import names a package, not a path or a file")
                                                .withHint(
                                                        "write `import \"name\"` for name.ual, and give its directory with -I if it is elsewhere")));
            }
        }
        chain.remove(chain.size() - 1);
        found.add(new Found(origin.name, parsed, origin.isOfBoard, fromLibrary));
    }

    /** What the first place that has the package offers: more than one is an error, found when the second is met. */
    private List<Origin> onShelves(Named imported, Origin importer) {
        String name = imported.name();
        for (Shelf shelf : shelves(importer)) {
            // A file that is saved as math.ual can still import the library's math.
            List<Origin> offered = shelf.find(name).stream()
                    .filter(item -> !isSameFile(item.file(), importer.file())
                            || (importer.name.equals(name) && !RuntimePackages.isImportable(name)))
                    .map(item -> new Origin(name, item, false, imported.at()))
                    .toList();
            if (!offered.isEmpty()) {
                return offered;
            }
        }
        return List.of();
    }

    private List<Origin> ofBoard(Named imported, Origin importer) {
        String name = imported.name();
        Source source = boardPackage(imported);
        if (source == null) {
            diagnostics.report(notFound(imported, importer));
            return List.of();
        }
        return List.of(new Origin(name, new Shelf.Item(source.path(), null, null, () -> source), true, imported.at()));
    }

    private List<Shelf> shelves(Origin importer) {
        List<Shelf> shelves = new ArrayList<>(includePath);
        if (importer.item.shelf() != null) {
            shelves.add(0, importer.item.shelf());
        }
        Path file = importer.file();
        Path linked = file == null ? null : SourceFiles.linkedDirectory(file);
        if (linked != null) {
            shelves.add(new Directory(linked));
        }
        return importer.isOfBoard ? List.of() : shelves;
    }

    /** A built-in board's package that has the board's name is known everywhere, if only to say whose it is. */
    private @Nullable Source boardPackage(Named imported) {
        String name = imported.name();
        Platform platform = options.platform();
        Source offered = platform == null ? null : platform.packages().find(name);
        Source source =
                offered != null ? offered : SourceFiles.resource("ual/boards/" + name + "/public/" + name + ".ual");
        if (offered == null
                && source != null
                && platform != null
                && !platform.name().equals(name)) {
            diagnostics.report(Diagnostic.error(
                            imported.at(),
                            "the package " + Wording.quote(name) + " is not available on " + platform.name())
                    .withHint("it is that board's hardware; use `--target " + name + "`"));
        }
        return source;
    }

    private void follow(Origin origin) {
        Origin earlier = origins.putIfAbsent(origin.name, origin);
        if (earlier != null) {
            meetAgain(origin, earlier);
        } else if (chain.size() > LONGEST_CHAIN) {
            diagnostics.report(Diagnostic.error(origin.at, "imports are nested more than " + LONGEST_CHAIN + " deep"));
        } else {
            try {
                enter(origin, Parser.parse(origin.item.reader().read()));
            } catch (SourceFiles.Unreadable e) {
                diagnostics.report(Diagnostic.error(origin.at, String.valueOf(e.getMessage())));
            }
        }
    }

    private void enter(Origin origin, ParsedFile parsed) {
        note(origin, parsed);
        Named declared = parsed.declared();
        if (declared == null || declared.name().equals(origin.name)) {
            visit(origin, parsed);
            return;
        }
        String message = origin.description() + " declares the package " + Wording.quote(declared.name()) + ", not "
                + Wording.quote(origin.name);
        boolean hides = RuntimePackages.isImportable(origin.name);
        diagnostics.report(Diagnostic.error(origin.at, message)
                .withNote(declared.at(), "the name is declared here")
                .withHint(
                        hides
                                ? "this file hides the library's package; rename the file"
                                : "a package and its file have the same name; rename one of them"));
    }

    private void meetAgain(Origin origin, Origin earlier) {
        if (!isSameFile(origin.file(), earlier.file()) && !origin.description().equals(earlier.description())) {
            String message = "two packages are named " + Wording.quote(origin.name) + ": " + origin.description()
                    + " and " + earlier.description();
            Diagnostic error = Diagnostic.error(origin.at, message)
                    .withHint("all the packages of a program share one namespace; rename one of them");
            diagnostics.report(
                    origin.at.equals(earlier.at) ? error : error.withNote(earlier.at, "the other one comes in here"));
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

    private Diagnostic notFound(Named imported, Origin importer) {
        Diagnostic error = Diagnostic.error(imported.at(), "cannot find the package " + Wording.quote(imported.name()));
        if (diagnostics.isFull()) {
            return error;
        }
        List<String> known = new ArrayList<>(RuntimePackages.importable());
        shelves(importer).forEach(shelf -> known.addAll(shelf.names()));
        String hint = Wording.didYouMean(imported.name(), known);
        if (shelves(importer).stream()
                .anyMatch(shelf -> shelf.names().contains(imported.name())
                        && shelf.find(imported.name()).isEmpty())) {
            hint = "there is a " + imported.name() + Shelf.EXTENSION
                    + ", but it is a link that leads nowhere, or a program in an archive";
        }
        return error.withHint(
                hint != null
                        ? hint
                        : "there is no " + imported.name() + Shelf.EXTENSION
                                + " beside this file or in a directory given with -I; the library has "
                                + String.join(", ", RuntimePackages.importable()));
    }

    private static boolean isSameFile(@Nullable Path one, @Nullable Path other) {
        try {
            return one != null && other != null && Files.isSameFile(one, other);
        } catch (IOException e) {
            return false;
        }
    }
}
