package ual.interpreter.library;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;
import ual.interpreter.value.Table;

/**
 * The files of {@code io.open}: the embedded ones, then the host's. A file is read whole when it is opened and each
 * write goes straight out, so a file that is never closed holds nothing of the host's.
 */
public final class FileSystem {
    private static final int LARGEST_FILE = 64 << 20;

    private final Map<String, byte[]> embedded;
    private final @Nullable Path directory;
    private final Heap heap;

    public FileSystem(Map<String, byte[]> embedded, @Nullable Path directory, Heap heap) {
        this.embedded = embedded;
        this.directory = directory;
        this.heap = heap;
    }

    Table open(String nameBytes, String mode) {
        String name = Kinds.hostText(nameBytes);
        return switch (mode) {
            case "r", "rb" -> openToRead(name);
            case "w", "wb" -> openToWrite(name, StandardOpenOption.TRUNCATE_EXISTING);
            case "a", "ab" -> openToWrite(name, StandardOpenOption.APPEND);
            default -> throw Fault.badArgument();
        };
    }

    private Table openToRead(String name) {
        byte[] bytes = embedded.get(name);
        if (bytes == null) {
            try (InputStream in = Files.newInputStream(hostPath(name))) {
                bytes = in.readNBytes(LARGEST_FILE + 1);
            } catch (IOException | InvalidPathException e) {
                return result("Err", "file not found");
            }
        }
        if (bytes.length > LARGEST_FILE) {
            throw Fault.outOfMemory();
        }
        return result("Ok", new OpenFile(heap.keep(new String(bytes, StandardCharsets.ISO_8859_1)), null).asTable());
    }

    private Table openToWrite(String name, StandardOpenOption how) {
        if (embedded.containsKey(name)) {
            return result("Err", "cannot write");
        }
        try {
            Path path = Files.write(hostPath(name), new byte[0], StandardOpenOption.CREATE, how);
            return result("Ok", new OpenFile("", path).asTable());
        } catch (IOException | InvalidPathException e) {
            return result("Err", "cannot write");
        }
    }

    private Path hostPath(String name) throws IOException {
        if (directory == null) {
            throw new IOException("the host's files are out of reach");
        }
        return directory.resolve(name);
    }

    private Table result(String field, Object value) {
        Table table = new Table(heap);
        table.put(field, value);
        return table;
    }

    private final class OpenFile {
        private final String content;
        private final @Nullable Path destination;
        private int position;
        private boolean closed;

        OpenFile(String content, @Nullable Path destination) {
            this.content = content;
            this.destination = destination;
        }

        Table asTable() {
            Table file = new Table(heap);
            file.put("read", method(this::read));
            file.put("write", method(this::write));
            file.put("close", new Native(content, arguments -> {
                closed = true;
                return Native.results();
            }));
            return file;
        }

        /** It skips a table before its argument, so that {@code file:read()} works as {@code file.read()} does. */
        private Native method(UnaryOperator<Object> code) {
            return new Native(content, arguments -> {
                int first = Kinds.at(arguments, 0) instanceof Table ? 1 : 0;
                return Native.result(code.apply(Kinds.at(arguments, first)));
            });
        }

        private Table read(Object what) {
            if (what != Nil.NIL && !(what instanceof String)) {
                throw Fault.wrongType();
            }
            boolean all = what.equals("*all") || what.equals("*a");
            if (!all && what != Nil.NIL && !what.equals("*line") && !what.equals("*l")) {
                throw Fault.badArgument();
            }
            if (closed || destination != null) {
                return result("Err", closed ? "file is closed" : "not open for reading");
            }
            if (!all && position == content.length()) {
                return result("Err", "end of file");
            }
            int start = position;
            int feed = all ? -1 : content.indexOf('\n', start);
            position = feed < 0 ? content.length() : feed + 1;
            int end = feed < 0 ? position : feed > start && content.charAt(feed - 1) == '\r' ? feed - 1 : feed;
            return result("Ok", heap.keep(content.substring(start, end)));
        }

        private Table write(Object value) {
            String text = Kinds.joinable(value);
            if (closed || destination == null) {
                return result("Err", closed ? "file is closed" : "not open for writing");
            }
            try {
                Files.write(destination, text.getBytes(StandardCharsets.ISO_8859_1), StandardOpenOption.APPEND);
                return result("Ok", text.length());
            } catch (IOException e) {
                return result("Err", "cannot write");
            }
        }
    }
}
