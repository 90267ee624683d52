package ual.frontend.load;

import java.nio.file.Path;
import ual.frontend.source.Source;

/** Reads a program and all that it imports, and gives the checked tree. Bad input gives diagnostics. */
public final class Loader {
    private Loader() {}

    public static Loaded load(Path file, LoadOptions options) {
        throw new UnsupportedOperationException();
    }

    /** Loads a program that is held in memory, and so has no files beside it. */
    public static Loaded load(Source source, LoadOptions options) {
        throw new UnsupportedOperationException();
    }
}
