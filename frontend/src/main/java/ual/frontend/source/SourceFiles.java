package ual.frontend.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads source files as people save them: UTF-8 with or without a BOM, UTF-16 with a BOM, else Windows-1252. */
public final class SourceFiles {
    public static final int MOST_BYTES = 4 << 20;
    public static final String TOO_LARGE = "it is larger than the limit of 4 MB for a source file";

    /** Old DOS editors end a file with this. */
    private static final String END_OF_FILE_MARK = "\u001A";

    private SourceFiles() {}

    /** A file that cannot be a source. The message is one line that names it and says why. */
    public static final class Unreadable extends Exception {
        private static final long serialVersionUID = 1L;

        public Unreadable(String path, String reason) {
            super("cannot read " + path + ": " + reason);
        }
    }

    public static Source read(Path file) throws Unreadable {
        return decode(file.toString(), readStart(file, MOST_BYTES + 1));
    }

    /** The directory of the file that a symbolic link leads to; null if it is no link, or leads nowhere. */
    public static @Nullable Path linkedDirectory(Path file) {
        try {
            return Files.isSymbolicLink(file) ? file.toRealPath().getParent() : null;
        } catch (IOException e) {
            return null;
        }
    }

    /** A file that a source names: beside that, or failing this beside what it is a link to. */
    public static Path beside(Path source, String name) {
        Path file = source.resolveSibling(name);
        Path linked = Files.exists(file) ? null : linkedDirectory(source);
        return linked == null ? file : linked.resolve(name);
    }

    /** A file that comes with the compiler, or null if there is none. */
    public static @Nullable Source resource(String path) {
        try (InputStream in = SourceFiles.class.getModule().getResourceAsStream(path)) {
            return in == null ? null : new Source(path, new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A file of data. */
    public static byte[] readBytes(Path file, int mostBytes) throws Unreadable {
        if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
            throw new Unreadable(file.toString(), "it is not an ordinary file");
        }
        byte[] bytes = readStart(file, mostBytes + 1);
        if (bytes.length > mostBytes) {
            throw new Unreadable(
                    file.toString(),
                    "it is larger than the limit of "
                            + (mostBytes < 1 << 20 ? (mostBytes >> 10) + " KB" : (mostBytes >> 20) + " MB"));
        }
        return bytes;
    }

    private static byte[] readStart(Path file, int count) throws Unreadable {
        String path = file.toString();
        if (Files.isDirectory(file)) {
            throw new Unreadable(path, "it is a directory");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(count);
        } catch (IOException e) {
            throw new Unreadable(path, reason(e));
        }
    }

    /** Why a file could not be used, to follow its name. */
    public static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "there is no such file";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = failure instanceof FileSystemException known ? known.getReason() : failure.getMessage();
        return reason == null ? "the system refused" : reason.toLowerCase(Locale.ROOT);
    }

    public static Source decode(String path, byte[] bytes) throws Unreadable {
        if (bytes.length > MOST_BYTES) {
            throw new Unreadable(path, TOO_LARGE);
        }
        Decoded decoded;
        if (startsWith(bytes, 0xFF, 0xFE)) {
            decoded = wide(path, bytes, StandardCharsets.UTF_16LE);
        } else if (startsWith(bytes, 0xFE, 0xFF)) {
            decoded = wide(path, bytes, StandardCharsets.UTF_16BE);
        } else {
            decoded = Decoded.of(bytes, startsWith(bytes, 0xEF, 0xBB, 0xBF) ? 3 : 0);
        }
        String text = decoded.text();
        if (looksBinary(text)) {
            boolean wide = text.startsWith("\0", 0) ? text.startsWith("\0", 2) : text.startsWith("\0", 1);
            throw new Unreadable(
                    path,
                    "it is a binary file, not text" + (wide ? " (if it is UTF-16 or UTF-32, save it as UTF-8)" : ""));
        }
        return new Source(
                path, text.endsWith(END_OF_FILE_MARK) ? text.substring(0, text.length() - 1) : text, decoded.doubt());
    }

    private static Decoded wide(String path, byte[] bytes, Charset charset) throws Unreadable {
        try {
            return new Decoded(
                    charset.newDecoder()
                            .decode(ByteBuffer.wrap(bytes, 2, bytes.length - 2))
                            .toString(),
                    null);
        } catch (CharacterCodingException e) {
            throw new Unreadable(path, "it is marked as " + charset.name() + ", but is damaged or in another encoding");
        }
    }

    private static boolean looksBinary(String text) {
        int controls = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == 0) {
                return true;
            }
            controls += c < ' ' && !Character.isWhitespace(c) ? 1 : 0;
        }
        return controls > 2 && controls > text.length() / 20;
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i == bytes.length || (bytes[i] & 0xFF) != mark[i]) {
                return false;
            }
        }
        return true;
    }
}
