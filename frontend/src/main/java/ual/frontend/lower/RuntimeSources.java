package ual.frontend.lower;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Source;

/**
 * Finds the runtime's packages on the class path.
 *
 * @param boardDirectory holds {@code board.ual}, and any raw package that the board adds or replaces; its parent
 *     holds those that a family of boards shares
 */
public record RuntimeSources(String boardDirectory) {
    public static final RuntimeSources HOST = new RuntimeSources("ual/runtime/host");

    private static final String RAW = "ual/runtime/raw";
    private static final String LIBRARY = "ual/runtime/lib";

    /** For messages. */
    String boardName() {
        return boardDirectory.substring(boardDirectory.lastIndexOf('/') + 1);
    }

    static boolean isRaw(Source source) {
        return !source.path().startsWith(LIBRARY + "/");
    }

    @Nullable
    Source find(String packageName) {
        String family = boardDirectory.substring(0, Math.max(0, boardDirectory.lastIndexOf('/')));
        for (String directory : List.of(boardDirectory, family, RAW, LIBRARY)) {
            String path = directory + "/" + packageName + ".ual";
            try (InputStream in = RuntimeSources.class.getClassLoader().getResourceAsStream(path)) {
                if (in != null) {
                    return new Source(path, new String(in.readAllBytes(), StandardCharsets.UTF_8));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return null;
    }
}
