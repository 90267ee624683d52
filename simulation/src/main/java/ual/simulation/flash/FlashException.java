package ual.simulation.flash;

/** A board was not flashed. The message is one line that says why. */
public final class FlashException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    FlashException(String message) {
        super(message);
    }
}
