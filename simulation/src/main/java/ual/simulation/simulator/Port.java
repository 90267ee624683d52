package ual.simulation.simulator;

import java.util.Arrays;

/** A group of pins: what the chip drives, what the world outside drives, and so what each pin reads as. */
final class Port {
    private static final int NO_DUTY = -1;

    int outputs;
    int levels;
    int pullUps;

    private final String name;
    private final Simulator board;
    private final int[] duties;
    private final int[] shown;
    private int drivenOutside;
    private int levelsOutside;

    /** The data sheet names a pin by this name and the number of its bit. */
    Port(String name, int width, Simulator board) {
        this.name = name;
        this.board = board;
        duties = new int[width];
        shown = new int[width];
        Arrays.fill(duties, NO_DUTY);
    }

    int read() {
        return (outputs & levels) | (~outputs & ((drivenOutside & levelsOutside) | (~drivenOutside & pullUps)));
    }

    /** Drives a pin from outside, if it is one of this port's. */
    void drive(String pin, boolean isHigh) {
        if (!pin.startsWith(name)) {
            return;
        }
        int mask = 1 << Integer.parseInt(pin.substring(name.length()));
        drivenOutside |= mask;
        levelsOutside = isHigh ? levelsOutside | mask : levelsOutside & ~mask;
    }

    /** Lets a timer drive the pin high for that many 255ths of the time, or takes it back. */
    void setDuty(int bit, boolean isOn, int duty) {
        duties[bit] = isOn ? duty : NO_DUTY;
    }

    /** Reports each pin whose drive has changed. One that drives nothing counts as low. */
    void report() {
        for (int bit = 0; bit < shown.length; bit++) {
            boolean isOutput = ((outputs >> bit) & 1) != 0;
            boolean isDuty = isOutput && duties[bit] != NO_DUTY;
            int value = isDuty ? duties[bit] : ((outputs & levels) >> bit) & 1;
            int state = isDuty ? ~value : value;
            if (state != shown[bit]) {
                shown[bit] = state;
                board.pinChanged(new Simulator.PinEvent(board.now(), name + bit, value, isDuty));
            }
        }
    }
}
