package ual.cli;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.source.SourceFiles;

/** Ends a command with a status. The message is ready to print, and is empty if all has been said. */
final class Refusal extends RuntimeException {
    static final int REJECTED = 1;
    static final int WRONG_CALL = 2;
    static final int INTERNAL = 3;

    /** What a shell reports of a process that SIGPIPE has ended. */
    static final int NO_READER = 141;

    private static final long serialVersionUID = 1L;

    final int status;

    Refusal(int status, String message) {
        super(message);
        this.status = status;
    }

    static Refusal alreadyExplained() {
        return new Refusal(REJECTED, "");
    }

    static Refusal of(int status, String message) {
        return new Refusal(status, Diagnostic.error(null, message).render());
    }

    static Refusal wrongCall(String message) {
        return of(WRONG_CALL, message);
    }

    static Refusal cannot(String verb, Path file, IOException cause) {
        String reason = cause instanceof NoSuchFileException ? "no such file or directory" : SourceFiles.reason(cause);
        return wrongCall("cannot " + verb + " " + file + ": " + reason);
    }
}
