package ual.testbench.race;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A C compiler at one level of optimisation. */
record Rival(String target, String program, String level) {
    static final List<Rival> ALL = Stream.of(
                    levels("c64", "oscar64", "-O3", "-O2", "-Os -Oo -Oz -Op"),
                    levels("c64", "cl65", "-Oisr", "-Oisr -Cl"),
                    levels("uno", "avr-gcc", "-O3", "-O2", "-Os"),
                    levels("microbit", "arm-none-eabi-gcc", "-O3", "-O2", "-Os"))
            .flatMap(rivals -> rivals)
            .toList();

    private static Stream<Rival> levels(String target, String program, String... levels) {
        return Stream.of(levels).map(level -> new Rival(target, program, level));
    }

    String name() {
        return program + " " + level;
    }

    boolean isInstalled() {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
    }

    /** Gives the {@code .prg} or {@code .hex} file's contents. */
    byte[] compile(Path root, Path source, Path scratch) throws IOException, InterruptedException {
        for (Path file : List.of(source, root.resolve("bench.h"), root.resolve("microbit.ld"))) {
            Files.copy(file, scratch.resolve(file.getFileName()));
        }
        String flags =
                switch (program) {
                    case "oscar64" -> "-n -dNOFLOAT -o=out.prg";
                    case "cl65" -> "-t c64 -o out.prg";
                    case "avr-gcc" -> "-mmcu=atmega328p -flto -mrelax -o out.elf";
                    default ->
                        "-mcpu=cortex-m0 -mthumb -fwhole-program -ffreestanding -nostdlib -T microbit.ld -o out.elf";
                };
        List<String> command = new ArrayList<>(List.of((name() + " " + flags).split(" ", -1)));
        command.add(String.valueOf(source.getFileName()));
        if (target.equals("c64")) {
            run(command, scratch);
            return Files.readAllBytes(scratch.resolve("out.prg"));
        }
        // GCC copies structures with memcpy.
        command.addAll(target.equals("microbit") ? List.of("-lc_nano", "-lgcc") : List.of("-lgcc"));
        run(command, scratch);
        run(List.of(program.replace("gcc", "objcopy"), "-O", "ihex", "out.elf", "out.hex"), scratch);
        return Files.readAllBytes(scratch.resolve("out.hex"));
    }

    private static void run(List<String> command, Path directory) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(String.join(" ", command) + " failed:\n" + output);
        }
    }
}
