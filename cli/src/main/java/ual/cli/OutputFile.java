package ual.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Random;

/** Writes a file whole or not at all. */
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

    private static void replace(Path file, byte[] contents) throws IOException {
        Path partial = file.resolveSibling(".ual-" + Long.toHexString(new Random().nextLong()));
        try {
            Files.write(partial, contents, StandardOpenOption.CREATE_NEW);
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            if (Files.exists(partial)) {
                Files.delete(partial);
            }
        }
    }
}
