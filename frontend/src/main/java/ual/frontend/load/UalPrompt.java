package ual.frontend.load;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.effect.EffectChecker;
import ual.frontend.resolve.PackageScope;
import ual.frontend.resolve.Resolution;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.frontend.syntax.Parser;

/**
 * Reads ual one entry at a time. Each is the top level of one growing package, in which any statement may stand, the
 * library needs no import, and every name can be given a new meaning. An entry with an error changes nothing.
 */
public final class UalPrompt implements Prompt {
    private final LoadOptions options;
    private final Path directory;
    private final Diagnostics diagnostics = new Diagnostics();
    private final Map<String, PackageScope> packages = new HashMap<>();
    private final Resolution resolution;
    private @Nullable PackageScope known;

    /** Makes a prompt that looks for imports in {@code directory} first. */
    public UalPrompt(LoadOptions options, Path directory) {
        this.options = options.withPlatform(Platform.INTERPRETER);
        this.directory = directory;
        this.resolution = new Resolution(options.dialect(), packages::get, diagnostics);
    }

    @Override
    public String language() {
        return "ual";
    }

    @Override
    public boolean isUnfinished(Source source) {
        return Parser.parseEntry(source).isUnfinished();
    }

    @Override
    public Entry read(Source source) {
        List<ImportGraph.Found> found;
        try {
            found = new ImportGraph(options, diagnostics)
                    .explore(Parser.parseEntry(source).file(), null, directory);
        } catch (SourceFiles.Unreadable e) {
            return Entry.refused(String.valueOf(e.getMessage()));
        }
        if (diagnostics.hasErrors()) {
            return new Entry(List.of(), diagnostics.drain());
        }
        Runnable forgetValues = resolution.fixedValues().checkpoint();
        List<PackageScope> added = declare(found);
        added.forEach(PackageScope::resolveAll);
        if (diagnostics.hasErrors()) {
            packages.values().removeAll(added);
            forgetValues.run();
            return new Entry(List.of(), diagnostics.drain());
        }
        known = added.get(added.size() - 1);
        EffectChecker.checkFunctions(resolution, diagnostics);
        Set<Source> sources = new HashSet<>();
        added.forEach(scope -> sources.add(scope.unit().source()));
        return new Entry(
                added.stream().map(scope -> scope.unit().initializer()).toList(),
                diagnostics.drain().stream()
                        .filter(warning -> warning.at() != null
                                && sources.contains(warning.at().source()))
                        .toList());
    }

    /** The packages that are new, and last the entry itself. */
    private List<PackageScope> declare(List<ImportGraph.Found> found) {
        Map<String, Set<String>> assigned = Loader.assignmentsBetween(found);
        List<PackageScope> added = new ArrayList<>();
        for (ImportGraph.Found imported : found.subList(0, found.size() - 1)) {
            if (!packages.containsKey(imported.name())) {
                PackageScope scope = new PackageScope(
                        imported.name(), imported.file(), assigned.getOrDefault(imported.name(), Set.of()), resolution);
                scope.importFromLibrary(imported.fromLibrary());
                packages.put(imported.name(), scope);
                added.add(scope);
            }
        }
        ImportGraph.Found entry = found.get(found.size() - 1);
        PackageScope scope = PackageScope.ofEntry(entry.file(), known, resolution);
        scope.importFromLibrary(entry.fromLibrary());
        added.add(scope);
        return added;
    }
}
