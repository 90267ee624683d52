package ual.frontend.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import ual.frontend.source.SourceFiles;

/** The packages that are files directly in one directory. */
record Directory(Path path) implements Shelf {
    @Override
    public List<Item> find(String name) {
        Path file = path.resolve(name + EXTENSION);
        return Files.exists(file)
                ? List.of(new Item(file.toString(), file, this, () -> SourceFiles.read(file)))
                : List.of();
    }

    @Override
    public List<String> names() {
        try (Stream<Path> entries = Files.list(path)) {
            return entries.map(entry -> String.valueOf(entry.getFileName()))
                    .filter(name -> name.endsWith(EXTENSION))
                    .map(name -> name.substring(0, name.length() - EXTENSION.length()))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            return List.of();
        }
    }
}
