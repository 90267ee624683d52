package ual.frontend.diagnostic;

import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;

/** An error in a board or the runtime, after which nothing can go on. The message is ready to print. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Failure(Diagnostic error) {
        super(error.render());
    }

    public static Failure at(@Nullable Span place, String message) {
        return new Failure(Diagnostic.error(place, message));
    }
}
