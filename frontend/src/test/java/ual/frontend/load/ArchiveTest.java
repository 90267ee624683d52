package ual.frontend.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.UnixStat;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.frontend.source.Source;

class ArchiveTest {
    private static final Source MAIN =
            new Source("main.ual", "package main import \"shapes\" function main() return shapes.Sides end");

    /** Starts the text of an entry that is a symbolic link. */
    private static final String LINK = "-> ";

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

    @ParameterizedTest
    @ValueSource(strings = {"lib.zip", "lib.tar.gz"})
    void aWholeRepositoryOffersItsOwnPackages(String name) throws IOException {
        Loaded loaded = load(pack(
                name,
                "lib-main/",
                "",
                "lib-main/examples/shapes.ual",
                "package shapes",
                "lib-main/examples/math.ual",
                "package main function main() end",
                "lib-main/old/v1/shapes.ual",
                "package shapes",
                "lib-main/src/shapes.ual",
                "package shapes import \"util\" import \"math\" Sides = math.Abs(util.Four)",
                "lib-main/src/util.ual",
                "package util Four = 4",
                "lib-main/util.ual",
                "package util"));
        assertThat(loaded.report()).isEmpty();
        assertThat(paths(loaded)).containsExactly("lib-main/src/util.ual", "lib-main/src/shapes.ual", "main.ual");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lib.zip", "lib.tar.gz"})
    void linksAreFollowedInsideTheArchive(String name) throws IOException {
        Loaded loaded = load(pack(
                name,
                "./top/shapes.ual",
                LINK + "current/../v2/./polygons.ual",
                "./top/current",
                LINK + "../deep/v1",
                "./deep/v2/polygons.ual",
                "package shapes import \"units\" Sides = units.Four",
                "./deep/v2/units.ual",
                "package units Four = 4",
                "./units.ual",
                "package units"));
        assertThat(loaded.report()).isEmpty();
        assertThat(paths(loaded)).containsExactly("deep/v2/units.ual", "deep/v2/polygons.ual", "main.ual");
        String text = "package shapes Sides = 4";
        assertThat(load(pack(name, "a/shapes.ual", text, "b/shapes.ual", LINK + "../a/shapes.ual"))
                        .report())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"lib.zip", "lib.tar.gz"})
    void aLinkThatLeavesTheArchiveOrGoesRoundLeadsNowhere(String name) throws IOException {
        Path outside = Files.writeString(directory.resolve("real.ual"), "package shapes Sides = 4");
        for (String target : List.of(outside.toString(), "../real.ual", "real.ual", "shapes.ual")) {
            assertThat(load(pack(name, "shapes.ual", LINK + target)).report())
                    .contains("cannot find the package `shapes`", "a link that leads nowhere");
        }
    }

    private static List<String> paths(Loaded loaded) {
        return loaded.program().units().stream()
                .map(unit -> unit.source().path().replaceFirst(".*lib\\.(zip|tar\\.gz)/", ""))
                .toList();
    }

    private static Loaded load(Path archive) {
        return Loader.load(MAIN, LoadOptions.DEFAULT.withIncludePath(List.of(archive)));
    }

    private Path pack(String name, String... namesAndTexts) throws IOException {
        Path path = directory.resolve(name);
        if (name.endsWith(".zip")) {
            try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(Files.newOutputStream(path))) {
                for (int i = 0; i < namesAndTexts.length; i += 2) {
                    ZipArchiveEntry entry = new ZipArchiveEntry(namesAndTexts[i]);
                    entry.setUnixMode(namesAndTexts[i + 1].startsWith(LINK) ? UnixStat.LINK_FLAG : UnixStat.FILE_FLAG);
                    zip.putArchiveEntry(entry);
                    zip.write(namesAndTexts[i + 1].replace(LINK, "").getBytes(UTF_8));
                    zip.closeArchiveEntry();
                }
            }
            return path;
        }
        try (TarArchiveOutputStream tar =
                new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(path)))) {
            for (int i = 0; i < namesAndTexts.length; i += 2) {
                boolean isLink = namesAndTexts[i + 1].startsWith(LINK);
                byte[] contents = isLink ? new byte[0] : namesAndTexts[i + 1].getBytes(UTF_8);
                TarArchiveEntry entry = new TarArchiveEntry(
                        namesAndTexts[i], isLink ? TarConstants.LF_SYMLINK : TarConstants.LF_NORMAL);
                entry.setLinkName(isLink ? namesAndTexts[i + 1].replace(LINK, "") : "");
                entry.setSize(contents.length);
                tar.putArchiveEntry(entry);
                tar.write(contents);
                tar.closeArchiveEntry();
            }
        }
        return path;
    }
}
