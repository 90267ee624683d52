package ual.simulation.emulator;

/** An action that runs once: when asked, or else when the JVM ends, as after Ctrl-C. */
final class Cleanup {
    private final Runnable action;
    private boolean hasRun;

    Cleanup(Runnable action) {
        this.action = action;
        Runtime.getRuntime().addShutdownHook(new Thread(this::runNow));
    }

    synchronized void runNow() {
        if (!hasRun) {
            hasRun = true;
            action.run();
        }
    }
}
