package ual.frontend.load;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;

/** A place where imports are looked for: a directory or an archive. */
interface Shelf {
    String EXTENSION = ".ual";

    /**
     * A package's text, not yet read.
     *
     * @param file null unless it is a file of its own
     * @param shelf where its own imports are looked for first, if anywhere
     */
    record Item(
            String description,
            @Nullable Path file,
            @Nullable Shelf shelf,
            Reader reader) {}

    @FunctionalInterface
    interface Reader {
        Source read() throws SourceFiles.Unreadable;
    }

    /** The package of that name; an archive can hold several that are equally likely. */
    List<Item> find(String name);

    /** The names of all its .ual files, in order, even if they lead to no package. */
    List<String> names();
}
