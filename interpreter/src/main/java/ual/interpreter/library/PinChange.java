package ual.interpreter.library;

import java.util.Locale;

/**
 * A change of what a pin drives. Every pin starts by driving nothing, which counts as 0.
 *
 * @param microseconds since the program started
 * @param value 0 or 1; or if {@code isDuty}, how many 255ths of the time the pin is high
 */
public record PinChange(long microseconds, int pin, int value, boolean isDuty) {
    /** A line of a trace, such as {@code 500.012 ms: pin 13 high}. */
    @Override
    public String toString() {
        String level = value == 0 ? "low" : "high";
        return String.format(
                Locale.ROOT,
                "%d.%03d ms: pin %d %s",
                microseconds / 1000,
                microseconds % 1000,
                pin,
                isDuty ? "pwm " + value : level);
    }
}
