package ual.testbench;

import java.util.function.Supplier;
import org.opentest4j.TestAbortedException;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.MissingToolException;

/** A test that lacks an outside tool is skipped and says so; with {@code -Dual.requireTools=true} it fails. */
public final class Tools {
    private Tools() {}

    public static <T> T orSkip(String test, Supplier<T> start) {
        try {
            return start.get();
        } catch (MissingToolException e) {
            if (Boolean.getBoolean("ual.requireTools")) {
                throw e;
            }
            System.out.println("Skipped " + test + ": " + e.getMessage());
            throw new TestAbortedException(e.getMessage());
        }
    }

    public static void require(Host host, String test, String command, String debianPackage) {
        orSkip(test, () -> {
            if (host.ask(command, "--version").status() == Host.NOT_FOUND) {
                throw new MissingToolException(
                        command + " is not installed (on Debian: apt install " + debianPackage + ")");
            }
            return command;
        });
    }
}
