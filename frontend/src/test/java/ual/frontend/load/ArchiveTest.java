package ual.frontend.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.frontend.source.Source;

class ArchiveTest {
    private static final Source MAIN =
            new Source("main.ual", "package main import \"shapes\" function main() return shapes.Sides end");

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"lib.zip", "lib.tar.gz"})
    void packagesAreFoundInAnyFolderAndNothingIsUnpacked(String name) throws IOException {
        Path archive = pack(
                name,
                "lib/shapes.ual",
                "package shapes import \"units\" Sides = units.Four",
                "../units.ual",
                "package units Four = 4");
        Loaded loaded = load(archive);
        assertThat(loaded.report()).isEmpty();
        assertThat(loaded.program().units()).hasSize(3);
        assertThat(loaded.files()).containsExactly(archive);
        assertThat(directory.toFile().list()).containsExactly(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lib.zip", "lib.tar.gz"})
    void errorsNameTheEntry(String name) throws IOException {
        assertThat(load(pack(name, "shapes.ual", "package shapes\nSides = four"))
                        .report())
                .contains(name + "/shapes.ual:2:9: error");
        String text = "package shapes Sides = 4";
        assertThat(load(pack(name, "a/shapes.ual", text, "b/shapes.ual", text)).report())
                .contains("two packages are named `shapes`");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lib.zip", "lib.tar.gz"})
    void aHugeOrDamagedArchiveGetsOneLine(String name) throws IOException {
        String large = " ".repeat(4_000_000);
        String[] entries = new String[36];
        Arrays.setAll(entries, i -> i % 2 == 0 ? "p" + i + ".ual" : large);
        Path archive = pack(name, entries);
        assertThat(load(archive).report()).contains("limit of 64 MB").hasLineCount(1);
        Files.write(archive, Arrays.copyOf(Files.readAllBytes(archive), 100));
        assertThat(load(archive).report()).contains("damaged").hasLineCount(1);
    }

    private static Loaded load(Path archive) {
        return Loader.load(MAIN, LoadOptions.DEFAULT.withIncludePath(List.of(archive)));
    }

    private Path pack(String name, String... namesAndTexts) throws IOException {
        Path path = directory.resolve(name);
        if (name.endsWith(".zip")) {
            try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(path))) {
                for (int i = 0; i < namesAndTexts.length; i += 2) {
                    zip.putNextEntry(new ZipEntry(namesAndTexts[i]));
                    zip.write(namesAndTexts[i + 1].getBytes(UTF_8));
                }
            }
            return path;
        }
        try (TarArchiveOutputStream tar =
                new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(path)))) {
            for (int i = 0; i < namesAndTexts.length; i += 2) {
                TarArchiveEntry entry = new TarArchiveEntry(namesAndTexts[i]);
                entry.setSize(namesAndTexts[i + 1].length());
                tar.putArchiveEntry(entry);
                tar.write(namesAndTexts[i + 1].getBytes(UTF_8));
                tar.closeArchiveEntry();
            }
        }
        return path;
    }
}
