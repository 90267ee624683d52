package ual.testbench.library;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;

/** The interpreter's pins, which are written in ual, against the same in Java. */
class JavaPinsTest {
    private static final int PINS = 3;
    private static final int CALLS = 1000;
    private static final int OUTPUT = 1;
    private static final int INPUT_PULLUP = 2;
    private static final int RISING = 1;
    private static final int FALLING = 2;

    private final int[] modes = new int[PINS];
    private final boolean[] latches = new boolean[PINS];
    private final int[] duties = new int[PINS];
    private final int[] watched = new int[PINS];
    private final List<String> trace = new ArrayList<>();
    private final StringBuilder printed = new StringBuilder();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void agreeOnGeneratedCalls(long seed) {
        Dice dice = new Dice(seed);
        StringBuilder program = new StringBuilder("package main import 'io' import 'sys' function main()\n");
        for (int i = 0; i < CALLS; i++) {
            program.append(call(dice, dice.below(PINS))).append('\n');
        }
        List<String> traced = new ArrayList<>();
        ByteArrayOutputStream console = new ByteArrayOutputStream();
        Interpreter.run(
                Trial.of(program + "end").tree(),
                Environment.writingTo(console)
                        .withPinTrace(change ->
                                traced.add(change.pin() + (change.isDuty() ? " pwm " : " ") + change.value())));
        assertThat(traced).isEqualTo(trace);
        assertThat(console.toString(ISO_8859_1)).contains("edge").isEqualTo(printed.toString());
    }

    /** Makes a call here, and gives it as ual. */
    private String call(Dice dice, int pin) {
        int choice = dice.below(3);
        switch (dice.below(5)) {
            case 0 -> {
                set(pin, choice, latches[pin]);
                return "io.PinMode(" + pin + ", " + choice + ")";
            }
            case 1 -> {
                set(pin, modes[pin], choice != 0);
                return "io.WritePin(" + pin + ", " + choice + ")";
            }
            case 2 -> {
                modes[pin] = OUTPUT;
                if (duties[pin] != choice) {
                    trace.add(pin + " pwm " + choice);
                }
                duties[pin] = choice;
                return "io.WritePwm(" + pin + ", " + choice + ")";
            }
            case 3 -> {
                boolean watches = dice.below(4) > 0;
                watched[pin] = watches ? choice + 1 : 0;
                return "sys.OnPin(" + pin + ", " + (choice + 1)
                        + (watches ? ", function(p) print('edge', p) end)" : ")");
            }
            default -> {
                printed.append(isHigh(pin) ? "1 1023\n" : "0 0\n");
                return "print(io.ReadPin(" + pin + "), io.ReadAnalog(" + pin + "))";
            }
        }
    }

    private boolean isDrivenHigh(int pin) {
        return modes[pin] == OUTPUT && latches[pin];
    }

    private boolean isHigh(int pin) {
        return isDrivenHigh(pin) || modes[pin] == INPUT_PULLUP;
    }

    private void set(int pin, int mode, boolean latch) {
        boolean wasDrivenHigh = isDrivenHigh(pin);
        boolean wasHigh = isHigh(pin);
        modes[pin] = mode;
        latches[pin] = latch;
        if (isDrivenHigh(pin) != wasDrivenHigh) {
            trace.add(pin + (wasDrivenHigh ? " 0" : " 1"));
        }
        if (isHigh(pin) != wasHigh && (watched[pin] & (wasHigh ? FALLING : RISING)) != 0) {
            printed.append("edge ").append(pin).append('\n');
        }
    }
}
