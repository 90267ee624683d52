package ual.cli.distribution;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.UnixStat;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import picocli.AutoComplete;
import picocli.CommandLine;
import ual.cli.Main;

/** Packs what people install into a .zip and a .tar.gz. Maven runs this after it has made the jar. */
public final class Distribution {
    private static final String NAME = "ual-" + Main.VERSION;

    /** Every entry has this time, so that the same sources give the same archives. */
    private static final LocalDateTime TIME = LocalDateTime.of(2026, 1, 1, 0, 0);

    private final SortedMap<String, byte[]> files = new TreeMap<>();

    private Distribution() {}

    /** Takes the checkout, and the directory that holds {@code ual.jar} and gets the archives. */
    public static void main(String[] arguments) throws IOException {
        Path checkout = Path.of(arguments[0]);
        Path target = Path.of(arguments[1]);
        Distribution distribution = new Distribution();
        distribution.files.put("lib/ual.jar", Files.readAllBytes(target.resolve("ual.jar")));
        distribution.addTree(checkout.resolve("cli/src/dist"), "bin");
        for (String part : List.of("README.md", "docs", "examples", "editors")) {
            distribution.addTree(checkout, part);
        }
        distribution.addHelp();
        distribution.writeZip(target.resolve(NAME + ".zip"));
        distribution.writeTar(target.resolve(NAME + ".tar.gz"));
    }

    private void addTree(Path root, String part) throws IOException {
        try (Stream<Path> paths = Files.walk(root.resolve(part))) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                files.put(root.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
            }
        }
    }

    private void addHelp() {
        CommandLine commands = Main.grammar();
        addText("share/bash-completion/completions/ual", AutoComplete.bash("ual", commands));
        addText("share/man/man1/ual.1", ManPage.of(commands));
        commands.getSubcommands()
                .forEach((name, command) -> addText("share/man/man1/ual-" + name + ".1", ManPage.of(command)));
    }

    private void addText(String name, String text) {
        files.put(name, text.getBytes(StandardCharsets.UTF_8));
    }

    private static int mode(String name) {
        return UnixStat.FILE_FLAG | (name.startsWith("bin/") ? UnixStat.DEFAULT_DIR_PERM : UnixStat.DEFAULT_FILE_PERM);
    }

    private void writeZip(Path archive) throws IOException {
        try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(archive)) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                ZipArchiveEntry entry = new ZipArchiveEntry(NAME + "/" + file.getKey());
                entry.setUnixMode(mode(file.getKey()));
                // A zip file holds local time.
                entry.setTime(TIME.atZone(ZoneId.systemDefault()).toInstant().toEpochMilli());
                zip.putArchiveEntry(entry);
                zip.write(file.getValue());
                zip.closeArchiveEntry();
            }
        }
    }

    private void writeTar(Path archive) throws IOException {
        Instant time = TIME.toInstant(ZoneOffset.UTC);
        try (TarArchiveOutputStream tar =
                new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(archive)), "UTF-8")) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                TarArchiveEntry entry = new TarArchiveEntry(NAME + "/" + file.getKey());
                entry.setMode(mode(file.getKey()));
                entry.setSize(file.getValue().length);
                entry.setModTime(time.toEpochMilli());
                entry.setUserName("");
                tar.putArchiveEntry(entry);
                tar.write(file.getValue());
                tar.closeArchiveEntry();
            }
        }
    }
}
