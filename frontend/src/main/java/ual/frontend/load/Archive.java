package ual.frontend.load;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import ual.frontend.source.SourceFiles;
import ual.frontend.syntax.ParsedFile.Named;
import ual.frontend.syntax.Parser;

/**
 * The packages in an archive, in whatever folder. It may be a whole repository, with programs, examples and tests whose
 * files have the names of its packages.
 */
final class Archive implements Shelf {
    private static final Set<String> SIDE_FOLDERS = Set.of("example", "examples", "test", "tests", "testdata");

    /** One file of the wanted name. The likeliest is the least. */
    private record Candidate(Item item, boolean isMisnamed, boolean isAside, int depth) {
        static final Comparator<Candidate> ORDER = Comparator.comparing(Candidate::isMisnamed)
                .thenComparing(Candidate::isAside)
                .thenComparing(Candidate::depth);
    }

    private final Path path;
    private final ArchiveEntries entries;
    private final Map<String, List<String>> entriesByPackage = new TreeMap<>();

    Archive(Path path) throws SourceFiles.Unreadable {
        this.path = path;
        entries = ArchiveEntries.read(path);
        for (String entry : entries.names()) {
            String name = entry.substring(ArchiveEntries.folderOf(entry).length(), entry.length() - EXTENSION.length());
            entriesByPackage.computeIfAbsent(name, unused -> new ArrayList<>()).add(entry);
        }
    }

    @Override
    public List<Item> find(String name) {
        List<Candidate> candidates = new ArrayList<>();
        for (String entry : entriesByPackage.getOrDefault(name, List.of())) {
            List<String> folders = Arrays.asList(entry.toLowerCase(Locale.ROOT).split("/", -1));
            boolean isAside = folders.stream().anyMatch(SIDE_FOLDERS::contains);
            for (Item item : at(entry)) {
                String declared = declaredName(item);
                if (!declared.equals("main") || name.equals("main")) {
                    candidates.add(new Candidate(item, !declared.equals(name), isAside, folders.size()));
                }
            }
        }
        candidates.sort(Candidate.ORDER);
        Map<String, Item> likeliest = new LinkedHashMap<>();
        for (Candidate candidate : candidates) {
            if (Candidate.ORDER.compare(candidate, candidates.get(0)) == 0) {
                likeliest.putIfAbsent(candidate.item().description(), candidate.item());
            }
        }
        return List.copyOf(likeliest.values());
    }

    /** What is wrong with a file is reported if it is chosen. */
    private static String declaredName(Item item) {
        try {
            Named declared = Parser.parse(item.reader().read()).declared();
            return declared == null ? "" : declared.name();
        } catch (SourceFiles.Unreadable e) {
            return "";
        }
    }

    /** The file that the entry is or leads to, if any. */
    private List<Item> at(String entry) {
        String file = entries.resolve(entry);
        if (file == null) {
            return List.of();
        }
        String description = path + "/" + file;
        Shelf beside = new Beside(List.of(ArchiveEntries.folderOf(entry), ArchiveEntries.folderOf(file)));
        return List.of(
                new Item(description, null, beside, () -> SourceFiles.decode(description, entries.contents(file))));
    }

    @Override
    public List<String> names() {
        return List.copyOf(entriesByPackage.keySet());
    }

    /** The archive as one of its files sees it: its own folders come first. */
    private final class Beside implements Shelf {
        private final List<String> folders;

        Beside(List<String> folders) {
            this.folders = folders;
        }

        @Override
        public List<Item> find(String name) {
            return folders.stream()
                    .map(folder -> at(folder + name + EXTENSION))
                    .filter(found -> !found.isEmpty())
                    .findFirst()
                    .orElseGet(() -> Archive.this.find(name));
        }

        @Override
        public List<String> names() {
            return Archive.this.names();
        }
    }
}
