package ual.frontend.load;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.check.Foresight;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.effect.EffectChecker;
import ual.frontend.resolve.PackageScope;
import ual.frontend.resolve.Resolution;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.frontend.source.Span;
import ual.frontend.stacks.Vocabulary;
import ual.frontend.syntax.ParsedFile;
import ual.frontend.syntax.Parser;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Program;
import ual.frontend.tree.Unit;
import ual.ir.Cpu;

/** Reads a program and all that it imports, and gives the checked tree. Bad input gives diagnostics. */
public final class Loader {
    private final LoadOptions options;
    private final boolean needsMain;
    private final Diagnostics diagnostics = new Diagnostics();
    private final Map<String, PackageScope> scopes = new LinkedHashMap<>();
    private final Resolution resolution;

    private Loader(LoadOptions options, boolean needsMain) {
        this.options = options;
        this.needsMain = needsMain;
        this.resolution = new Resolution(options.dialect(), scopes::get, diagnostics);
    }

    public static Loaded load(Path file, LoadOptions options) {
        return new Loader(options, true).read(file);
    }

    /** Also takes a package that is only for others to import, which gives no program. */
    public static Loaded check(Path file, LoadOptions options) {
        return new Loader(options, false).read(file);
    }

    private Loaded read(Path file) {
        try {
            return run(SourceFiles.read(file), file);
        } catch (SourceFiles.Unreadable e) {
            return refused(String.valueOf(e.getMessage()));
        }
    }

    /** Loads a program that is held in memory, and so has no files beside it. */
    public static Loaded load(Source source, LoadOptions options) {
        if (source.text().length() > SourceFiles.MOST_BYTES) {
            return refused("cannot read " + source.path() + ": " + SourceFiles.TOO_LARGE);
        }
        try {
            return new Loader(options, true).run(source, null);
        } catch (SourceFiles.Unreadable e) {
            return refused(String.valueOf(e.getMessage()));
        }
    }

    private static Loaded refused(String message) {
        return new Loaded(null, List.of(Diagnostic.error(null, message)), List.of(), List.of(), List.of());
    }

    private Loaded run(Source source, @Nullable Path file) throws SourceFiles.Unreadable {
        if (source.fileName().toLowerCase(Locale.ROOT).endsWith(Vocabulary.EXTENSION)) {
            return stacks(source, file == null ? List.of() : List.of(file));
        }
        ImportGraph graph = new ImportGraph(options, diagnostics);
        List<Unit> units =
                resolve(graph.explore(Parser.parse(source), file, file == null ? null : file.resolveSibling("")));
        List<Path> files = new ArrayList<>(graph.files());
        files.addAll(resolution.dataFiles());
        List<String> effects = List.of();
        Function main = units.get(units.size() - 1).function("main");
        if (!diagnostics.hasErrors()) {
            Platform platform = options.platform();
            effects = EffectChecker.check(units, main, resolution, diagnostics);
            Foresight.check(resolution, platform != null && platform.showsOnlyAscii(), diagnostics);
        }
        Program program = main == null || diagnostics.hasErrors() ? null : new Program(units, main, false);
        return loaded(program, effects, files);
    }

    private Loaded stacks(Source source, List<Path> files) {
        Program program = new Vocabulary().read(source, diagnostics);
        if (program == null) {
            return loaded(null, List.of(), files);
        }
        Function main = program.main();
        List<Function> words = program.units().get(0).functions().stream()
                .filter(word -> !word.equals(main))
                .toList();
        return loaded(
                program, EffectChecker.checkStacks(words, Vocabulary.jumps(main) ? null : main, diagnostics), files);
    }

    private Loaded loaded(@Nullable Program program, List<String> effects, List<Path> files) {
        List<Diagnostic> found = diagnostics.sorted();
        List<PinUse> pinUses = diagnostics.hasErrors() ? List.of() : PinUse.in(resolution);
        if (options.warningsAreErrors() && !found.isEmpty()) {
            return new Loaded(null, found.stream().map(Diagnostic::asError).toList(), effects, files, pinUses);
        }
        return new Loaded(program, found, effects, files, pinUses);
    }

    private List<Unit> resolve(List<ImportGraph.Found> packages) {
        Map<String, Set<String>> assignedElsewhere = assignmentsBetween(packages);
        for (ImportGraph.Found found : packages) {
            Set<String> assigned = assignedElsewhere.getOrDefault(found.name(), Set.of());
            PackageScope scope = new PackageScope(found.name(), found.file(), assigned, resolution);
            scope.importFromLibrary(found.fromLibrary());
            if (found.isOfBoard()) {
                scope.markAsBoardPackage();
            }
            scopes.put(found.name(), scope);
        }
        List<Unit> units = new ArrayList<>();
        for (PackageScope scope : scopes.values()) {
            scope.resolveAll();
            units.add(scope.unit());
        }
        resolution.inlineAssembly().forEach(this::requireCpu);
        resolution.fixedBlocks().forEach(this::requireFreeAddresses);
        Unit root = units.get(units.size() - 1);

        ParsedFile file = packages.get(packages.size() - 1).file();
        if (root.function("main") == null
                && (needsMain || root.name().equals("main"))
                && !file.blocksAreBroken()
                && !file.doubtfulNames().contains("main")
                && file.declared() != null) {
            diagnostics.report(noMain(root));
        }
        return units;
    }

    private void requireFreeAddresses(Expr.Buffer block) {
        Platform platform = options.platform();
        if (platform != null && !platform.placesBlocks()) {
            diagnostics.report(Diagnostic.error(block.at(), "`mem.At` is not available on " + platform.name())
                    .withHint("`mem.Aligned` lets the linker choose the address"));
        }
    }

    private void requireCpu(Expr.InlineAssembly inline) {
        Platform platform = options.platform();
        Cpu cpu = inline.assembly().cpu();
        if (platform != null && platform.cpu() != cpu) {
            String hint = platform.cpu() == null
                    ? "inline assembly needs a `--target` with that CPU"
                    : "that target takes `asm." + platform.cpu().member() + "`";
            diagnostics.report(
                    Diagnostic.error(inline.at(), "`asm." + cpu.member() + "` is not available on " + platform.name())
                            .withHint(hint));
        }
    }

    static Map<String, Set<String>> assignmentsBetween(List<ImportGraph.Found> packages) {
        Map<String, Set<String>> assigned = new HashMap<>();
        for (ImportGraph.Found found : packages) {
            for (ParsedFile.Assignment assignment : found.file().assignments()) {
                if (!assignment.owner().equals(found.name())) {
                    assigned.computeIfAbsent(assignment.owner(), owner -> new HashSet<>())
                            .add(assignment.name());
                }
            }
        }
        return assigned;
    }

    private static Diagnostic noMain(Unit root) {
        Span at = root.initializer().at();
        Diagnostic error = Diagnostic.error(at, "this program has no function `main`");
        String near = Wording.nearest(
                "main", root.functions().stream().map(Function::name).toList());
        Function misspelt = near == null ? null : root.function(near);
        return misspelt == null
                ? error.withHint("a program starts in `function main() ... end`")
                : error.withNote(misspelt.at(), "this name is close").withHint("call it `main`, in small letters");
    }
}
