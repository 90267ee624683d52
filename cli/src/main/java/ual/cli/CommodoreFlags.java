package ual.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Option;
import ual.backend.m6502.M6502Target;
import ual.backend.m6502.support.Cruncher;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.simulation.flash.ProgramDisk;

/** The flags that package a C64 program. */
final class CommodoreFlags {
    static final String DISK = ".d64";

    @Option(names = "--crunch", description = "C64: make a smaller program that unpacks itself.")
    boolean crunches;

    @Option(
            names = "--disk-file",
            paramLabel = "FILE",
            description = "C64: put a file on the disk, under its base name.")
    List<Path> diskFiles = new ArrayList<>();

    static boolean takesDisks(Target target) {
        return target.memory().identity().extensions().contains(DISK.substring(1));
    }

    void requireSuited(Target target) {
        boolean unpacks = target instanceof M6502Target mos && mos.computer().unpacker() != null;
        if ((crunches && !unpacks) || (!diskFiles.isEmpty() && !takesDisks(target))) {
            throw Refusal.wrongCall("--crunch and --disk-file are for the c64 and its like, not for " + target.name());
        }
    }

    /** The image as it is to be stored. */
    Image packed(Image image, Target target, PrintStream err) {
        Optional<Image> crunched = crunches && target instanceof M6502Target mos
                ? Cruncher.crunch(image, mos.computer())
                : Optional.of(image);
        if (crunched.isEmpty()) {
            err.println("warning: not crunched: the program would be no smaller, or leaves no room to unpack it in");
        }
        return crunched.orElse(image);
    }

    byte[] disk(String title, byte[] prg) {
        ProgramDisk disk = new ProgramDisk(title, prg);
        for (Path file : diskFiles) {
            try {
                disk.add(String.valueOf(file.getFileName()), SourceFlags.read(file));
            } catch (IllegalArgumentException e) {
                throw Refusal.wrongCall("cannot put " + file + " on the disk: " + e.getMessage());
            }
        }
        return disk.bytes();
    }
}
