package ual.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import ual.codegen.Target;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.load.Platform;
import ual.frontend.tree.Program;

/** The flags that say how to read a program, and the reading. */
final class SourceFlags {
    private static final int LARGEST_EMBEDDED = 4 << 20;

    @Option(
            names = "-I",
            paramLabel = "DIR",
            description = "Look for imported packages in this directory, .zip or .tar.gz too.")
    List<Path> includePath = new ArrayList<>();

    @Option(
            names = "--embed",
            paramLabel = "FILE",
            description = "Make a file readable by io.open: by its path from the program's directory if it is in or"
                    + " below that, else by its base name.")
    List<Path> embedded = new ArrayList<>();

    @Option(names = "--implicit-fallthrough", description = "Let each case of a switch run on into the next.")
    boolean implicitFallthrough;

    @Option(names = "--werror", description = "Treat warnings as errors.")
    boolean warningsAreErrors;

    /** Reads a program for a target, or without one for the interpreter, and prints its diagnostics. */
    Loaded load(Path file, @Nullable Target target, PrintStream err) {
        return loadFor(file, target == null ? Platform.INTERPRETER : new Platform(target.name(), target.cpu()), err);
    }

    /** With no platform, it accepts what any would. */
    Loaded loadFor(Path file, @Nullable Platform platform, PrintStream err) {
        requireFile(file);
        for (Path directory : includePath) {
            if (!Files.isDirectory(directory) && !Files.isRegularFile(directory)) {
                throw Refusal.wrongCall("-I " + directory + " is not a directory or an archive");
            }
        }
        Loaded loaded = Loader.load(
                file,
                LoadOptions.DEFAULT
                        .withIncludePath(includePath)
                        .withImplicitFallthrough(implicitFallthrough)
                        .withWarningsAsErrors(warningsAreErrors)
                        .withPlatform(platform)
                        .withAsciiConsole(platform != null && platform.name().equals("c64")));
        err.print(loaded.report());
        return loaded;
    }

    static Program accepted(Loaded loaded) {
        Program program = loaded.program();
        if (program == null) {
            throw Refusal.alreadyExplained();
        }
        return program;
    }

    /** The embedded files by name, with one char for each byte of both. No name depends on the current directory. */
    Map<String, String> embeddedFiles(Path program) {
        Path home = program.toAbsolutePath().normalize().resolveSibling("");
        Map<String, String> files = new TreeMap<>();
        for (Path file : embedded) {
            Path whole = file.toAbsolutePath().normalize();
            String name = String.valueOf(whole.startsWith(home) ? home.relativize(whole) : whole.getFileName());
            String contents = read(file);
            String other = files.put(asBytes(name.replace(file.getFileSystem().getSeparator(), "/")), contents);
            if (other != null && !other.equals(contents)) {
                throw Refusal.wrongCall("two embedded files are both named " + name);
            }
        }
        return files;
    }

    private static String asBytes(String text) {
        return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    }

    /** A small file, with one char for each byte. */
    static String read(Path file) {
        requireFile(file);
        try (InputStream in = Files.newInputStream(file)) {
            byte[] contents = in.readNBytes(LARGEST_EMBEDDED + 1);
            if (contents.length > LARGEST_EMBEDDED) {
                throw Refusal.wrongCall("cannot use " + file + ": it is larger than 4 MB");
            }
            return new String(contents, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw Refusal.cannot("read", file, e);
        }
    }

    private static void requireFile(Path file) {
        if (Files.isDirectory(file)) {
            throw Refusal.wrongCall("cannot read " + file + ": it is a directory");
        }
        if (!Files.isReadable(file)) {
            throw Refusal.wrongCall(
                    "cannot read " + file + (Files.exists(file) ? ": permission denied" : ": no such file"));
        }
    }
}
