package ual.simulation.simulator;

/** A simulator or an emulator cannot load a file, as when a board names one that is of another machine. */
public final class UnsuitedFileException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    UnsuitedFileException(String reason) {
        super("the board's simulator or emulator cannot load its file: " + reason);
    }
}
