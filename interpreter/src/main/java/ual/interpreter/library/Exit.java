package ual.interpreter.library;

/** Ends the program in good order. */
public final class Exit extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    Exit(Object value) {
        super(null, null, false, false);
        this.status = statusOf(value);
    }

    /** The exit status for what {@code main} returns or {@code sys.Exit} is given. */
    public static int statusOf(Object value) {
        return value instanceof Integer number ? number & 0xFF : 0;
    }

    public int status() {
        return status;
    }
}
