package ual.frontend.load;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import ual.frontend.source.SourceFiles;

/**
 * The packages in a .zip or a .tar.gz, in whatever folder. They are held in memory, and links are passed over, so no name
 * in an archive ever reaches the file system.
 */
final class Archive implements Shelf {
    private static final int MOST_BYTES = 64 << 20;

    private final Path path;
    private final Map<String, List<Item>> packages = new TreeMap<>();
    private long unpacked;

    private static final class TooLarge extends IOException {
        private static final long serialVersionUID = 1L;
    }

    private Archive(Path path) {
        this.path = path;
    }

    static Archive read(Path path) throws SourceFiles.Unreadable {
        String name = path.toString().toLowerCase(Locale.ROOT);
        boolean isZip = name.endsWith(".zip");
        if (!isZip && !name.endsWith(".tar.gz") && !name.endsWith(".tgz")) {
            throw new SourceFiles.Unreadable(path.toString(), "-I takes a directory, a .zip or a .tar.gz");
        }
        Archive archive = new Archive(path);
        try {
            if (isZip) {
                archive.readZip();
            } else {
                archive.readTar();
            }
        } catch (TooLarge e) {
            throw new SourceFiles.Unreadable(path.toString(), "it unpacks to more than the limit of 64 MB");
        } catch (IOException | IllegalArgumentException e) {
            throw new SourceFiles.Unreadable(
                    path.toString(), "it is damaged, encrypted, or not a " + (isZip ? ".zip" : ".tar.gz"));
        }
        return archive;
    }

    private void readZip() throws IOException {
        try (ZipFile zip = ZipFile.builder().setPath(path).get()) {
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                if (entry.getName().endsWith(EXTENSION) && !entry.isUnixSymlink()) {
                    try (InputStream in = new Metered(zip.getInputStream(entry))) {
                        add(entry.getName(), in);
                    }
                }
            }
        }
    }

    private void readTar() throws IOException {
        try (InputStream file = new BufferedInputStream(Files.newInputStream(path));
                TarArchiveInputStream tar =
                        new TarArchiveInputStream(new Metered(new GzipCompressorInputStream(file)), "UTF-8")) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (entry.getName().endsWith(EXTENSION)
                        && !entry.isSymbolicLink()
                        && !entry.isLink()
                        && !entry.isSparse()) {
                    add(entry.getName(), tar);
                }
            }
        }
    }

    private void add(String entry, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(SourceFiles.MOST_BYTES + 1);
        String description = path + "/" + (entry.startsWith("./") ? entry.substring(2) : entry);
        String name = entry.substring(
                Math.max(entry.lastIndexOf('/'), entry.lastIndexOf('\\')) + 1, entry.length() - EXTENSION.length());
        packages.computeIfAbsent(name, unused -> new ArrayList<>())
                .add(new Item(description, null, this, () -> SourceFiles.decode(description, bytes)));
    }

    @Override
    public List<Item> find(String name) {
        return packages.getOrDefault(name, List.of());
    }

    @Override
    public List<String> names() {
        return List.copyOf(packages.keySet());
    }

    /** Counts what is unpacked, as the sizes that an archive states may be lies. */
    private final class Metered extends InputStream {
        private final InputStream in;

        Metered(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            unpacked += Math.max(0, count);
            if (unpacked > MOST_BYTES) {
                throw new TooLarge();
            }
            return count;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
