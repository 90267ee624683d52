package ual.compiler.board;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import ual.codegen.Board;
import ual.codegen.Board.Directory;
import ual.frontend.diagnostic.Failure;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;

/** The files of a board: each is taken from the first of its directories that has it. */
public record BoardFiles(Board board) {
    public static final String DESCRIPTION = "board.properties";
    /** The folder of the packages that programs may import. */
    public static final String PUBLIC = "public/";

    private static final String BUILT_IN = "ual/boards/";
    private static final String PACKAGE = ".ual";

    public static List<String> builtInNames() {
        return Objects.requireNonNull(SourceFiles.resource(BUILT_IN + "index.txt"))
                .text()
                .lines()
                .toList();
    }

    static @Nullable Source read(Directory directory, String name) {
        if (directory.isBuiltIn()) {
            return SourceFiles.resource(BUILT_IN + directory.path() + "/" + name);
        }
        Path file = Path.of(directory.path(), name);
        try {
            return Files.exists(file)
                    ? SourceFiles.decode(file.toString(), SourceFiles.readBytes(file, SourceFiles.MOST_BYTES))
                    : null;
        } catch (SourceFiles.Unreadable e) {
            throw Failure.at(null, String.valueOf(e.getMessage()));
        }
    }

    private @Nullable Source find(String name) {
        return board.directories().stream()
                .map(directory -> read(directory, name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** The package {@code description} hands the description's numbers to the others. */
    public @Nullable Source rawPackage(String name) {
        if (!name.equals("description")) {
            return find(name + PACKAGE);
        }
        int pins = board.pins().isEmpty() ? 0 : Collections.max(board.pins().keySet()) + 1;
        return new Source(name, "package description\nHERTZ = " + board.clockHertz() + "\nPIN_COUNT = " + pins + "\n");
    }

    public @Nullable Source publicPackage(String name) {
        return find(PUBLIC + name + PACKAGE);
    }

    /** The description and the packages that are the user's own files. */
    public List<Path> onDisk() {
        List<Path> files = new ArrayList<>();
        for (Directory directory : board.directories()) {
            if (!directory.isBuiltIn()) {
                files.add(Path.of(directory.path(), DESCRIPTION));
                packagesIn(directory).forEach(name -> files.add(Path.of(directory.path(), name)));
            }
        }
        return files;
    }

    /** The text of each file of a directory that is the same board, and inherits nothing. */
    public SortedMap<String, String> flattened() {
        SortedMap<String, String> files = new TreeMap<>();
        Description description = new Description(board.directories().get(0));
        BoardReader.read(description);
        files.put(DESCRIPTION, description.flattened());
        for (Directory directory : board.directories()) {
            for (String name : packagesIn(directory)) {
                files.put(name, Objects.requireNonNull(find(name)).text());
            }
        }
        return files;
    }

    private static List<String> packagesIn(Directory directory) {
        try {
            if (!directory.isBuiltIn()) {
                return packagesIn(Path.of(directory.path()));
            }
            String folder = BUILT_IN + directory.path();
            URL file = Objects.requireNonNull(BoardFiles.class.getResource("/" + folder + "/" + DESCRIPTION));
            if (!(file.openConnection() instanceof JarURLConnection entry)) {
                return packagesIn(Path.of(file.toURI()).resolveSibling(""));
            }
            try (FileSystem jar =
                    FileSystems.newFileSystem(Path.of(entry.getJarFileURL().toURI()))) {
                return packagesIn(jar.getPath(folder));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<String> packagesIn(Path directory) throws IOException {
        List<String> names = new ArrayList<>();
        for (String folder : List.of("", PUBLIC)) {
            Path place = directory.resolve(folder);
            try (Stream<Path> files = Files.isDirectory(place) ? Files.list(place) : Stream.empty()) {
                files.filter(file -> file.toString().endsWith(PACKAGE) && Files.isRegularFile(file))
                        .sorted()
                        .forEach(file -> names.add(folder + file.getFileName()));
            }
        }
        return names;
    }
}
