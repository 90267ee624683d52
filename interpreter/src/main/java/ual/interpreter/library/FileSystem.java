package ual.interpreter.library;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;

/**
 * The files of {@code io.open}: the embedded ones, then the host's. A file is read whole when it is opened and each
 * write goes straight out, so a file that is never closed holds nothing of the host's.
 */
public final class FileSystem {
    private static final int LARGEST_FILE = 64 << 20;

    private final Map<String, byte[]> embedded;
    private final @Nullable Path directory;
    private final Heap heap;
    private final List<Path> created = new ArrayList<>();
    private final Map<Path, Integer> handles = new HashMap<>();

    public FileSystem(Map<String, byte[]> embedded, @Nullable Path directory, Heap heap) {
        this.embedded = embedded;
        this.directory = directory;
        this.heap = heap;
    }

    /** The contents, or nil. */
    Object embedded(String name) {
        byte[] bytes = embedded.get(Kinds.hostText(name));
        return bytes == null ? Nil.NIL : contents(bytes);
    }

    /** The contents, or nil. */
    Object read(String name) {
        try (InputStream in = Files.newInputStream(hostPath(name))) {
            return contents(in.readNBytes(LARGEST_FILE + 1));
        } catch (IOException | InvalidPathException e) {
            return Nil.NIL;
        }
    }

    private String contents(byte[] bytes) {
        if (bytes.length > LARGEST_FILE) {
            throw Fault.outOfMemory();
        }
        return heap.keep(new String(bytes, StandardCharsets.ISO_8859_1));
    }

    /** A handle to append by, or -1. */
    int create(String name, boolean keepsContents) {
        StandardOpenOption how = keepsContents ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING;
        try {
            return handles.computeIfAbsent(
                    Files.write(hostPath(name), new byte[0], StandardOpenOption.CREATE, how), path -> {
                        created.add(path);
                        return created.size() - 1;
                    });
        } catch (IOException | InvalidPathException e) {
            return -1;
        }
    }

    boolean append(int handle, String bytes) {
        try {
            Files.write(created.get(handle), bytes.getBytes(StandardCharsets.ISO_8859_1), StandardOpenOption.APPEND);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private Path hostPath(String name) throws IOException {
        if (directory == null) {
            throw new IOException("the host's files are out of reach");
        }
        return directory.resolve(Kinds.hostText(name));
    }
}
