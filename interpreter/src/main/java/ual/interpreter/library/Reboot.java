package ual.interpreter.library;

/** Ends the run, so that another starts. */
public final class Reboot extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Reboot() {
        super(null, null, false, false);
    }
}
