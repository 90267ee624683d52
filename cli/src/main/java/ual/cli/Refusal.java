package ual.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import ual.frontend.diagnostic.Diagnostic;

/** Ends a command with a status. The message is ready to print, and is empty if all has been said. */
final class Refusal extends RuntimeException {
    static final int REJECTED = 1;
    static final int WRONG_CALL = 2;
    static final int INTERNAL = 3;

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
        String reason = cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
        if (cause instanceof NoSuchFileException) {
            reason = "no such file or directory";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        }
        return wrongCall(
                "cannot " + verb + " " + file + (reason == null ? "" : ": " + reason.toLowerCase(Locale.ROOT)));
    }
}
