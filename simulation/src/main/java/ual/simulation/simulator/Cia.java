package ual.simulation.simulator;

/** A 6526: two timers that count cycles, or the second the first one's periods, an interrupt line and port B. */
final class Cia {
    private static final int PORT_B = 1;
    private static final int DIRECTION_B = 3;
    private static final int TIMER_A = 4;
    private static final int TIMER_B_HIGH = 7;
    private static final int INTERRUPTS = 13;
    private static final int CONTROL_A = 14;
    private static final int RUNS = 0x01;
    private static final int ONE_SHOT = 0x08;
    private static final int LOAD = 0x10;
    private static final int COUNTS_TIMER_A = 0x40;

    private final Port port;
    private final int[] registers = new int[16];
    private final int[] latches = {0xFFFF, 0xFFFF};
    private final int[] counters = {0xFFFF, 0xFFFF};
    private int flags;
    private int mask;

    Cia(Port port) {
        this.port = port;
        port.pullUps = 0xFF;
    }

    boolean interrupts() {
        return (flags & mask) != 0;
    }

    /** The cycles for which nothing can happen. */
    int quietCycles() {
        return Math.min(isClocked(0) ? counters[0] : Integer.MAX_VALUE, isClocked(1) ? counters[1] : Integer.MAX_VALUE);
    }

    private boolean isClocked(int timer) {
        return (registers[CONTROL_A + timer] & (RUNS | (timer * COUNTS_TIMER_A))) == RUNS;
    }

    void advance(long cycles) {
        long periods = count(0, cycles);
        count(1, (registers[CONTROL_A + 1] & COUNTS_TIMER_A) == 0 ? cycles : periods);
    }

    /** Gives how often the timer ran out. */
    private long count(int timer, long pulses) {
        int control = registers[CONTROL_A + timer];
        if ((control & RUNS) == 0 || pulses <= counters[timer]) {
            counters[timer] -= (control & RUNS) == 0 ? 0 : (int) pulses;
            return 0;
        }
        flags |= 1 << timer;
        long beyond = (control & ONE_SHOT) == 0 ? pulses - counters[timer] - 1 : 0;
        registers[CONTROL_A + timer] &= (control & ONE_SHOT) == 0 ? ~0 : ~RUNS;
        counters[timer] = latches[timer] - (int) (beyond % (latches[timer] + 1));
        return 1 + beyond / (latches[timer] + 1);
    }

    void hurryTimers() {
        flags |= mask & 3;
    }

    int read(int register) {
        if (register >= TIMER_A && register <= TIMER_B_HIGH) {
            return (counters[(register - TIMER_A) / 2] >> (8 * (register & 1))) & 0xFF;
        }
        if (register == INTERRUPTS) {
            int value = flags | (interrupts() ? 0x80 : 0);
            flags = 0;
            return value;
        }
        // With nothing joined to port A, its inputs are high.
        return register == PORT_B
                ? port.read() & 0xFF
                : register == 0 ? (registers[0] | ~registers[2]) & 0xFF : registers[register];
    }

    void write(int register, int value) {
        registers[register] = value;
        if (register >= TIMER_A && register <= TIMER_B_HIGH) {
            int timer = (register - TIMER_A) / 2;
            latches[timer] =
                    (register & 1) == 0 ? (latches[timer] & 0xFF00) | value : (latches[timer] & 0xFF) | (value << 8);
            if ((register & 1) != 0 && (registers[CONTROL_A + timer] & RUNS) == 0) {
                counters[timer] = latches[timer];
            }
        } else if (register == INTERRUPTS) {
            mask = (value & 0x80) == 0 ? mask & ~value : mask | (value & 0x1F);
        } else if (register >= CONTROL_A && (value & LOAD) != 0) {
            registers[register] &= ~LOAD;
            counters[register - CONTROL_A] = latches[register - CONTROL_A];
        } else if (register == PORT_B || register == DIRECTION_B) {
            port.levels = registers[PORT_B];
            port.outputs = registers[DIRECTION_B];
        }
    }
}
