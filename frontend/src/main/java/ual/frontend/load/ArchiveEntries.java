package ual.frontend.load;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.SourceFiles;

/**
 * The .ual files and the links of a .zip or a .tar.gz. They are held in memory, and links are followed only among them, so
 * no name in an archive ever reaches the file system.
 */
final class ArchiveEntries {
    private static final int MOST_BYTES = 64 << 20;
    private static final int LONGEST_LINK = 4096;
    private static final int MOST_LINKS_FOLLOWED = 40;

    private final Path path;
    private final Map<String, byte[]> files = new TreeMap<>();

    /** The target of each, from the top of the archive; "" if it is absolute. */
    private final Map<String, String> links = new TreeMap<>();

    private long unpacked;

    private static final class TooLarge extends IOException {
        private static final long serialVersionUID = 1L;
    }

    private ArchiveEntries(Path path) {
        this.path = path;
    }

    static ArchiveEntries read(Path path) throws SourceFiles.Unreadable {
        String name = path.toString().toLowerCase(Locale.ROOT);
        boolean isZip = name.endsWith(".zip");
        if (!isZip && !name.endsWith(".tar.gz") && !name.endsWith(".tgz")) {
            throw new SourceFiles.Unreadable(path.toString(), "-I takes a directory, a .zip or a .tar.gz");
        }
        ArchiveEntries archive = new ArchiveEntries(path);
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
                if (entry.isUnixSymlink() || entry.getName().endsWith(Shelf.EXTENSION)) {
                    try (InputStream in = new Metered(zip.getInputStream(entry))) {
                        if (entry.isUnixSymlink()) {
                            addLink(entry.getName(), new String(in.readNBytes(LONGEST_LINK), StandardCharsets.UTF_8));
                        } else {
                            addFile(entry.getName(), in);
                        }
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
                if (entry.isSymbolicLink()) {
                    addLink(entry.getName(), entry.getLinkName());
                } else if (entry.isLink()) {
                    links.put(tidy(entry.getName()), tidy(entry.getLinkName()));
                } else if (entry.getName().endsWith(Shelf.EXTENSION) && !entry.isSparse()) {
                    addFile(entry.getName(), tar);
                }
            }
        }
    }

    private void addFile(String name, InputStream in) throws IOException {
        files.put(tidy(name), in.readNBytes(SourceFiles.MOST_BYTES + 1));
    }

    private void addLink(String name, String target) {
        links.put(tidy(name), target.startsWith("/") ? "" : folderOf(tidy(name)) + target);
    }

    private static String tidy(String name) {
        return Arrays.stream(name.split("[/\\\\]", -1))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .collect(Collectors.joining("/"));
    }

    /** With its closing slash, or "" at the top. */
    static String folderOf(String name) {
        return name.substring(0, name.lastIndexOf('/') + 1);
    }

    /** The files and links that end in .ual, in order. */
    List<String> names() {
        return Stream.concat(files.keySet().stream(), links.keySet().stream())
                .filter(name -> name.endsWith(Shelf.EXTENSION))
                .sorted()
                .toList();
    }

    byte[] contents(String file) {
        return Objects.requireNonNull(files.get(file));
    }

    /** The file that a name leads to, or null if it leads to nothing, out of the archive, or in a circle. */
    @Nullable
    String resolve(String name) {
        Deque<String> ahead = new ArrayDeque<>(Arrays.asList(name.split("/", -1)));
        String reached = "";
        for (int followed = 0; !ahead.isEmpty(); ) {
            String part = ahead.remove();
            if (part.equals("..") && !reached.isEmpty() && !reached.endsWith("..")) {
                reached = reached.substring(0, Math.max(0, reached.lastIndexOf('/')));
            } else if (!part.isEmpty() && !part.equals(".")) {
                reached = reached.isEmpty() ? part : reached + "/" + part;
            }
            String target = links.get(reached);
            if (target != null) {
                if (target.isEmpty() || ++followed > MOST_LINKS_FOLLOWED) {
                    return null;
                }
                String[] parts = target.split("/", -1);
                for (int i = parts.length - 1; i >= 0; i--) {
                    ahead.push(parts[i]);
                }
                reached = "";
            }
        }
        return files.containsKey(reached) ? reached : null;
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
