package ual.frontend.lower;

import org.jspecify.annotations.Nullable;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.frontend.source.SourceProvider;

/**
 * Finds the runtime's packages.
 *
 * @param boardName for messages
 * @param board has {@code board}, and any raw package that the board adds or replaces
 */
public record RuntimeSources(String boardName, SourceProvider board) {
    public static final RuntimeSources HOST = new RuntimeSources("ual/runtime/host");

    private static final String RAW = "ual/runtime/raw/";
    private static final String LIBRARY = "ual/runtime/lib/";

    /** For a board that is one directory on the class path. */
    public RuntimeSources(String boardDirectory) {
        this(
                boardDirectory.substring(boardDirectory.lastIndexOf('/') + 1),
                name -> SourceFiles.resource(boardDirectory + "/" + name + ".ual"));
    }

    static boolean isRaw(Source source) {
        return !source.path().startsWith(LIBRARY);
    }

    @Nullable
    Source find(String packageName) {
        Source source = board.find(packageName);
        source = source != null ? source : SourceFiles.resource(RAW + packageName + ".ual");
        return source != null ? source : SourceFiles.resource(LIBRARY + packageName + ".ual");
    }
}
