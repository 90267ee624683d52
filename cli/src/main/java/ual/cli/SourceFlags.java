package ual.cli;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import ual.codegen.Target;
import ual.compiler.PinWarnings;
import ual.compiler.Targets;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.load.EmbeddedFiles;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.load.Platform;
import ual.frontend.source.SourceFiles;
import ual.frontend.tree.Program;

/** The flags that say how to read a program, and the reading. */
final class SourceFlags {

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

    /** Every file that has been read for a program. */
    final Set<Path> filesRead = new LinkedHashSet<>();

    /** Reads a program for a target, or without one for the interpreter, and prints its diagnostics. */
    Loaded load(Path file, @Nullable Target target, PrintStream err) {
        return loadFor(file, target == null ? Platform.INTERPRETER : Targets.platform(target), err);
    }

    Loaded loadFor(Path file, Platform platform, PrintStream err) {
        requireFile(file);
        return shown(Loader.load(file, options(platform)), err);
    }

    /** Also takes a package that is not a program. With no platform, it accepts what any would. */
    Loaded check(Path file, @Nullable Platform platform, PrintStream err) {
        requireFile(file);
        return shown(Loader.check(file, options(platform)), err);
    }

    LoadOptions options(@Nullable Platform platform) {
        for (Path directory : includePath) {
            if (!Files.isDirectory(directory) && !Files.isRegularFile(directory)) {
                throw Refusal.wrongCall("-I " + directory + " is not a directory or an archive");
            }
        }
        return LoadOptions.DEFAULT
                .withIncludePath(includePath)
                .withImplicitFallthrough(implicitFallthrough)
                .withWarningsAsErrors(warningsAreErrors)
                .withPlatform(platform);
    }

    private Loaded shown(Loaded loaded, PrintStream err) {
        filesRead.addAll(loaded.files());
        err.print(loaded.report());
        return loaded;
    }

    /** Prints what the board has against the program's pins, and says whether the program may go on. */
    boolean acceptsPins(Loaded loaded, Target target, PrintStream err) {
        List<Diagnostic> warnings = PinWarnings.of(loaded.pinUses(), target);
        warnings.forEach(warning -> err.print((warningsAreErrors ? warning.asError() : warning).render()));
        return warnings.isEmpty() || !warningsAreErrors;
    }

    static Program accepted(Loaded loaded) {
        Program program = loaded.program();
        if (program == null) {
            throw Refusal.alreadyExplained();
        }
        return program;
    }

    Map<String, String> embeddedFiles(Path program) {
        try {
            return EmbeddedFiles.read(program, embedded);
        } catch (SourceFiles.Unreadable e) {
            throw Refusal.wrongCall(String.valueOf(e.getMessage()));
        }
    }

    /** A small file of data. */
    static byte[] read(Path file) {
        try {
            return SourceFiles.readBytes(file, SourceFiles.MOST_BYTES);
        } catch (SourceFiles.Unreadable e) {
            throw Refusal.wrongCall(String.valueOf(e.getMessage()));
        }
    }

    private static void requireFile(Path file) {
        if (Files.isDirectory(file)) {
            throw Refusal.wrongCall("cannot read " + file + ": it is a directory");
        }
        if (!Files.exists(file)) {
            Path meant = Path.of(file + ".ual");
            throw Refusal.wrongCall("cannot read " + file + ": no such file"
                    + (Files.isRegularFile(meant) ? "; did you mean " + meant + "?" : ""));
        }
        if (!Files.isReadable(file)) {
            throw Refusal.wrongCall("cannot read " + file + ": permission denied");
        }
    }
}
