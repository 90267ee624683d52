package ual.cli;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Option;
import ual.backend.m6502.DiskImage;
import ual.backend.m6502.support.Cruncher;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.testbench.simulator.Petscii;

/** The flags that package a C64 program, and the packaging. */
final class CommodoreFlags {
    static final String DISK = ".d64";

    @Option(names = "--crunch", description = "C64: make a smaller program that unpacks itself.")
    boolean crunches;

    @Option(
            names = "--disk-file",
            paramLabel = "FILE",
            description = "C64: put a file on the disk, under its base name.")
    List<Path> diskFiles = new ArrayList<>();

    static boolean suit(Target target) {
        return OutputFormat.PRG.suits(target.memory());
    }

    void requireSuited(Target target) {
        if (!suit(target) && (crunches || !diskFiles.isEmpty())) {
            throw Refusal.wrongCall("--crunch and --disk-file are for the c64");
        }
    }

    /** The image as it is to be stored. */
    Image packed(Image image, PrintStream err) {
        Optional<Image> crunched = crunches ? Cruncher.crunch(image) : Optional.of(image);
        if (crunched.isEmpty()) {
            err.println("warning: not crunched: the program would be no smaller, or leaves no room to unpack it in");
        }
        return crunched.orElse(image);
    }

    /** A disk with the program first, so that {@code LOAD "*",8} finds it. */
    byte[] disk(String title, byte[] prg) {
        String plain = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9 .+-]", "-");
        String name = petscii(plain.substring(0, Math.min(plain.length(), DiskImage.LONGEST_NAME)));
        DiskImage disk = new DiskImage(name);
        disk.add(name.isEmpty() ? petscii("program") : name, true, prg);
        for (Path file : diskFiles) {
            byte[] contents = SourceFlags.read(file).getBytes(StandardCharsets.ISO_8859_1);
            String base = String.valueOf(file.getFileName());
            try {
                disk.add(petscii(base), base.toLowerCase(Locale.ROOT).endsWith(".prg"), contents);
            } catch (IllegalArgumentException e) {
                throw Refusal.wrongCall("cannot put " + file + " on the disk: " + e.getMessage());
            }
        }
        return disk.bytes();
    }

    private static String petscii(String name) {
        StringBuilder codes = new StringBuilder();
        name.chars().forEach(c -> codes.append((char) (c < ' ' || c > '~' ? '?' : Petscii.fromAscii(c))));
        return codes.toString();
    }
}
