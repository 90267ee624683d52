package ual.cli.terminal;

import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.SourceFiles;

/** Where the prompt's lines come from. */
public interface Lines extends AutoCloseable {
    /** A line, or a Ctrl-C in place of one. */
    record Line(String text, boolean isCancelled) {}

    /** The next line, or null at the end of the input. */
    @Nullable
    Line next(String prompt) throws SourceFiles.Unreadable;

    /** What the code that is typed reads as its console. */
    InputStream input();

    /** Says what Ctrl-C does while code runs. */
    void onInterrupt(Runnable action);

    @Override
    void close();
}
