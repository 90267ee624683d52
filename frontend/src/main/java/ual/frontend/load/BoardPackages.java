package ual.frontend.load;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Source;

/**
 * The packages that programs import for one board's hardware. Each is ordinary ual that may also use {@code intrinsic},
 * has its target's name, and is a resource of that target's back end.
 */
final class BoardPackages {
    private static final String DIRECTORY = "ual/boards/";

    private BoardPackages() {}

    static @Nullable Source find(String name) {
        String path = DIRECTORY + name + ".ual";
        try (InputStream in = BoardPackages.class.getModule().getResourceAsStream(path)) {
            return in == null ? null : new Source(path, new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
