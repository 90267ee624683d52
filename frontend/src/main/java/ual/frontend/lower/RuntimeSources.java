package ual.frontend.lower;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Source;

/**
 * Finds the runtime's packages on the class path.
 *
 * @param boardDirectory holds {@code board.ual}, and any raw package that the board adds or replaces. The directories
 *     above it, up to its back end's, hold those that several boards share
 */
public record RuntimeSources(String boardDirectory) {
    public static final RuntimeSources HOST = new RuntimeSources("ual/runtime/host");

    /** As in {@code ual/backend/avr}. */
    private static final int BACK_END_DEPTH = 3;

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
        List<String> directories = new ArrayList<>();
        List<String> names = List.of(boardDirectory.split("/", -1));
        for (int depth = names.size(); depth >= Math.min(names.size(), BACK_END_DEPTH); depth--) {
            directories.add(String.join("/", names.subList(0, depth)));
        }
        directories.addAll(List.of(RAW, LIBRARY));
        for (String directory : directories) {
            String path = directory + "/" + packageName + ".ual";
            try (InputStream in = RuntimeSources.class.getModule().getResourceAsStream(path)) {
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
