package ual.frontend.lower;

import org.jspecify.annotations.Nullable;
import ual.frontend.source.SourceFiles;
import ual.frontend.source.SourceProvider;
import ual.ir.Cpu;

/**
 * The target's part of the runtime.
 *
 * @param boardName for messages
 * @param cpu null where there is no machine code, and any native will do
 * @param board has {@code board}, and any raw package that the board adds or replaces
 */
public record RuntimeSources(String boardName, @Nullable Cpu cpu, SourceProvider board) {
    public static final RuntimeSources HOST = new RuntimeSources("ual/runtime/host");

    /** For a board that is one directory on the class path. */
    public RuntimeSources(String boardDirectory) {
        this(
                boardDirectory.substring(boardDirectory.lastIndexOf('/') + 1),
                null,
                name -> SourceFiles.resource(boardDirectory + "/" + name + ".ual"));
    }
}
