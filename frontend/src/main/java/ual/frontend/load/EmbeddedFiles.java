package ual.frontend.load;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ual.frontend.source.SourceFiles;

/** The files that go into a program for {@code io.open}. No name depends on the current directory. */
public final class EmbeddedFiles {
    private EmbeddedFiles() {}

    /** The contents by name, with one char for each byte of both. */
    public static Map<String, String> read(Path program, List<Path> paths) throws SourceFiles.Unreadable {
        Path home = program.toAbsolutePath().normalize().resolveSibling("");
        Map<String, String> files = new TreeMap<>();
        for (Path file : paths) {
            Path whole = file.toAbsolutePath().normalize();
            String name = String.valueOf(whole.startsWith(home) ? home.relativize(whole) : whole.getFileName())
                    .replace(file.getFileSystem().getSeparator(), "/");
            String contents = chars(SourceFiles.readBytes(file, SourceFiles.MOST_BYTES));
            String other = files.put(chars(name.getBytes(StandardCharsets.UTF_8)), contents);
            if (other != null && !other.equals(contents)) {
                throw new SourceFiles.Unreadable(file.toString(), "another embedded file is named " + name + " too");
            }
        }
        return files;
    }

    private static String chars(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }
}
