package ual.simulation.emulator;

/** An outside program is not there, or does not work. The message says what to install. */
public final class MissingToolException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MissingToolException(String message) {
        super(message);
    }
}
