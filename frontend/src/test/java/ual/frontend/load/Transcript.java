package ual.frontend.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import ual.ir.Cpu;

/**
 * One section of a file in {@code reports/}: {@code === title [flags]}, the text of main.ual without its package line,
 * more files after {@code --- name}, and after {@code --- report} what the user is shown.
 */
record Transcript(String title, String input, String report) {
    static List<Transcript> readAll(Path file) throws IOException {
        List<Transcript> sections = new ArrayList<>();
        for (String section : Files.readString(file).split("(?m)^=== ", -1)) {
            if (!section.isEmpty()) {
                String[] titled = section.split("\n", 2);
                String[] halves = titled[1].split("(?m)^--- report\n", 2);
                sections.add(new Transcript(titled[0], halves[0], halves.length > 1 ? halves[1] : ""));
            }
        }
        return sections;
    }

    /** Saves the files in an empty directory, and gives what loading them reports. */
    String run(Path directory) throws IOException {
        Files.createDirectories(directory.resolve("lib"));
        for (String file : ("--- main.ual\npackage main\n" + input).split("(?m)^--- ", -1)) {
            if (!file.isEmpty()) {
                String[] named = file.split("\n", 2);
                Files.writeString(directory.resolve(named[0]), named[1]);
            }
        }
        LoadOptions options = LoadOptions.DEFAULT
                .withIncludePath(List.of(directory.resolve("lib")))
                .withPlatform(
                        title.contains("[uno]")
                                ? new Platform("uno", Cpu.AVR)
                                : title.contains("[ascii]")
                                        ? new Platform("c64", Cpu.M6502, true, true, name -> null)
                                        : null)
                .withWarningsAsErrors(title.contains("[werror]"));
        Loaded loaded = Loader.load(
                directory.resolve(input.startsWith("--- main.stacks") ? "main.stacks" : "main.ual"), options);
        String effects = title.contains("[effects]") ? String.join("\n", loaded.effects()) + "\n" : "";
        return loaded.report().replace(directory + directory.getFileSystem().getSeparator(), "")
                + effects
                + (loaded.program() == null ? "[refused]\n" : "[accepted]\n");
    }
}
