package ual.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Writes a file or a directory whole or not at all. */
final class OutputFile {
    private OutputFile() {}

    /** Refuses to replace any of the inputs, under whatever name. */
    static void refuseInputs(Path file, List<Path> inputs) {
        try {
            for (Path input : inputs) {
                if (Files.exists(file) && Files.isSameFile(file, input)) {
                    throw Refusal.wrongCall("cannot write " + file + ": it is an input of this build");
                }
            }
        } catch (IOException e) {
            throw Refusal.cannot("write", file, e);
        }
    }

    static void write(Path file, byte[] contents) {
        try {
            if (Files.isSymbolicLink(file) && Files.notExists(file)) {
                write(file.resolveSibling(Files.readSymbolicLink(file)), contents);
                return;
            }
            if (!Files.exists(file)) {
                replace(file.toAbsolutePath(), contents);
                return;
            }
            if (Files.isDirectory(file) || !Files.isWritable(file)) {
                String reason = Files.isDirectory(file) ? "it is a directory" : "permission denied";
                throw Refusal.wrongCall("cannot write " + file + ": " + reason);
            }
            if (Files.isRegularFile(file)) {
                replace(file.toRealPath(), contents);
            } else {
                // A device or a pipe must stay what it is.
                Files.write(file, contents);
            }
        } catch (IOException e) {
            throw Refusal.cannot("write", file, e);
        }
    }

    /** Takes the text of each file by its path. Only an empty directory may be in the way. */
    static void writeDirectory(Path directory, Map<String, String> files) {
        try {
            Path place = directory.toAbsolutePath();
            if (Files.exists(place, LinkOption.NOFOLLOW_LINKS)) {
                String[] entries = place.toFile().list();
                // Replacing the current directory would leave the shell in one that is gone.
                if (entries == null || entries.length > 0 || Files.isSameFile(place, Path.of("."))) {
                    throw Refusal.wrongCall("cannot make " + directory + ": it exists already");
                }
                place = place.toRealPath();
            }
            Path partial = partialOf(place);
            try {
                for (Map.Entry<String, String> file : files.entrySet()) {
                    Path path = partial.resolve(file.getKey());
                    Files.createDirectories(path.resolveSibling(""));
                    Files.writeString(path, file.getValue());
                }
                Files.move(partial, place, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                delete(partial);
            }
        } catch (IOException e) {
            throw Refusal.cannot("make", directory, e);
        }
    }

    private static Path partialOf(Path file) {
        return file.resolveSibling(".ual-" + Long.toHexString(new Random().nextLong()));
    }

    private static void delete(Path partial) throws IOException {
        if (Files.exists(partial)) {
            try (Stream<Path> all = Files.walk(partial)) {
                for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private static void replace(Path file, byte[] contents) throws IOException {
        Path partial = partialOf(file);
        try {
            Files.write(partial, contents, StandardOpenOption.CREATE_NEW);
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            delete(partial);
        }
    }
}
