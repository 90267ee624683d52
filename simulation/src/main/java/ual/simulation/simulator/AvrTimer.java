package ual.simulation.simulator;

/** One of the ATmega328P's three timers, over its registers in the data space. */
final class AvrTimer {
    private static final int OVERFLOW = 1;
    private static final int MATCH_A = 2;
    private static final int MATCH_B = 4;

    private enum Counting {
        PLAIN,
        CLEARING,
        FAST_PWM,
        BOTH_WAYS
    }

    /** The addresses of TIFRn and TIMSKn. */
    final int flags;

    final int mask;

    private final byte[] data;
    private final int control;
    private final int counter;
    private final int compare;
    private final boolean isWide;
    private final int[] prescalers;
    private int spareCycles;
    private boolean countsDown;

    AvrTimer(byte[] data, int number) {
        this.data = data;
        isWide = number == 1;
        flags = 0x35 + number;
        mask = 0x6E + number;
        control = new int[] {0x44, 0x80, 0xB0}[number];
        counter = control + (isWide ? 4 : 2);
        compare = control + (isWide ? 8 : 3);
        prescalers =
                number == 2 ? new int[] {0, 1, 8, 32, 64, 128, 256, 1024} : new int[] {0, 1, 8, 64, 256, 1024, 0, 0};
    }

    boolean isRunning() {
        return prescalers[data[control + 1] & 7] != 0;
    }

    void advance(int cycles) {
        int prescaler = prescalers[data[control + 1] & 7];
        for (spareCycles += prescaler == 0 ? 0 : cycles;
                prescaler != 0 && spareCycles >= prescaler;
                spareCycles -= prescaler) {
            tick();
        }
    }

    /** A match sets its flag at the tick that leaves the matching count. */
    private void tick() {
        int count = value(counter);
        int top = top();
        Counting counting = counting();
        int raised = (count == value(compare) ? MATCH_A : 0) | (count == value(second()) ? MATCH_B : 0);
        if (counting == Counting.BOTH_WAYS) {
            countsDown = count >= top || (countsDown && count > 0);
            count += countsDown ? -1 : 1;
            raised |= count == 0 ? OVERFLOW : 0;
        } else {
            raised |= count == largest() || (count == top && counting == Counting.FAST_PWM) ? OVERFLOW : 0;
            count = count == top ? 0 : count + 1;
        }
        data[flags] = (byte) (data[flags] | raised);
        data[counter] = (byte) count;
        if (isWide) {
            data[counter + 1] = (byte) (count >> 8);
        }
    }

    /** Gives output A or B's pin to the timer if it is set to make a PWM signal. */
    void connect(boolean isB, Port port, int bit) {
        int action = (data[control] >> (isB ? 4 : 6)) & 3;
        int top = Math.max(1, top());
        int duty = Math.min(top, value(isB ? second() : compare)) * 255 / top;
        boolean isPwm = counting() == Counting.FAST_PWM || counting() == Counting.BOTH_WAYS;
        port.setDuty(bit, isPwm && action >= 2, action == 2 ? duty : 255 - duty);
    }

    private int mode() {
        return ((data[control + 1] >> 1) & (isWide ? 12 : 4)) | (data[control] & 3);
    }

    private Counting counting() {
        if (mode() == 0) {
            return Counting.PLAIN;
        }
        if (isWide) {
            return (mode() & 4) == 0 ? Counting.BOTH_WAYS : (mode() & 3) == 0 ? Counting.CLEARING : Counting.FAST_PWM;
        }
        return mode() == 2 ? Counting.CLEARING : (mode() & 2) == 0 ? Counting.BOTH_WAYS : Counting.FAST_PWM;
    }

    private int top() {
        if (!isWide) {
            return mode() == 2 || mode() > 4 ? value(compare) : largest();
        }
        return switch (mode()) {
            case 0 -> largest();
            case 4, 9, 11, 15 -> value(compare);
            case 8, 10, 12, 14 -> value(counter + 2);
            default -> (0x80 << (mode() & 3)) - 1;
        };
    }

    private int largest() {
        return isWide ? 0xFFFF : 0xFF;
    }

    private int second() {
        return compare + (isWide ? 2 : 1);
    }

    private int value(int address) {
        return (data[address] & 0xFF) | (isWide ? (data[address + 1] & 0xFF) << 8 : 0);
    }
}
