package ual.simulation.simulator;

import java.util.Map;
import java.util.TreeMap;

/**
 * The nRF51822's port, its four channels that watch pins, its three timers, and the core's interrupt controller. Any
 * other register holds what is written to it. All interrupts have one priority.
 */
final class MicrobitDevices {
    private static final int PERIPHERALS = 0x40000000;
    private static final int PIN_WATCH = 6;
    private static final int FIRST_TIMER = 8;
    private static final int GPIO_OUT = 0x50000504;
    private static final int GPIO_IN = 0x50000510;
    private static final int GPIO_DIRECTION = 0x50000514;
    private static final int PIN_SETTINGS = 0x50000700;
    private static final int SET_ENABLED = 0xE000E100;
    private static final int CLEAR_ENABLED = 0xE000E180;
    private static final int SET_PENDING = 0xE000E200;
    private static final int CLEAR_PENDING = 0xE000E280;

    // Offsets within a peripheral.
    private static final int EVENTS = 0x100;
    private static final int SHORTCUTS = 0x200;
    private static final int SET_INTERRUPTS = 0x304;
    private static final int CLEAR_INTERRUPTS = 0x308;
    private static final int BIT_MODE = 0x508;
    private static final int PRESCALER = 0x510;
    private static final int CHANNELS = 0x510;
    private static final int COMPARE = 0x540;

    private final Map<Integer, Integer> registers = new TreeMap<>();
    private final Port port;
    private final Timer[] timers = {new Timer(0), new Timer(1), new Timer(2)};

    /** For each peripheral, a bit for each of its events: those that have happened, and those that interrupt. */
    private final int[] events = new int[32];

    private final int[] interrupting = new int[32];
    private int enabled;
    private int pending;
    private int lastRead;

    MicrobitDevices(Simulator board) {
        port = new Port("P0.", 32, board);
    }

    private final class Timer {
        final int peripheral;
        final int[] compares = new int[4];
        boolean isRunning;
        int count;
        int prescaler = 4;
        int largest = 0xFFFF;
        int spareCycles;

        Timer(int number) {
            peripheral = FIRST_TIMER + number;
        }

        void advance(int cycles) {
            for (spareCycles += cycles; isRunning && spareCycles >> prescaler != 0; spareCycles -= 1 << prescaler) {
                count = (count + 1) & largest;
                int reached = count;
                for (int channel = 0; channel < compares.length; channel++) {
                    if (reached == (compares[channel] & largest)) {
                        events[peripheral] |= 0x10000 << channel;
                        int shortcuts = held(PERIPHERALS + (peripheral << 12) + SHORTCUTS) >> channel;
                        count = (shortcuts & 1) == 0 ? count : 0;
                        isRunning &= (shortcuts & 0x100) == 0;
                    }
                }
            }
        }

        void write(int offset, int value) {
            switch (offset) {
                case 0x000, 0x004, 0x010 -> {
                    isRunning = offset == 0;
                    count = offset == 0x010 ? 0 : count;
                    spareCycles = 0;
                }
                case 0x00C -> count = 0;
                case 0x040, 0x044, 0x048, 0x04C -> compares[(offset >> 2) & 3] = count;
                case COMPARE, COMPARE + 4, COMPARE + 8, COMPARE + 12 -> compares[(offset >> 2) & 3] = value;
                case PRESCALER -> prescaler = Math.min(value & 15, 9);
                case BIT_MODE -> {
                    // Only the first timer has more than 16 bits.
                    largest = new int[] {0xFFFF, 0xFF, 0xFFFFFF, -1}[value & 3]
                            & (peripheral == FIRST_TIMER ? -1 : 0xFFFF);
                }
                default -> {}
            }
        }
    }

    private static boolean hasEvents(int address) {
        int peripheral = (address - PERIPHERALS) >> 12;
        return peripheral == PIN_WATCH || isTimer(peripheral);
    }

    private static boolean isTimer(int peripheral) {
        return peripheral >= FIRST_TIMER && peripheral < FIRST_TIMER + 3;
    }

    int read(int address) {
        int offset = address & 0xFFF;
        int peripheral = (address - PERIPHERALS) >> 12;
        if (hasEvents(address) && (offset & ~0x7F) == EVENTS) {
            return (events[peripheral] >> ((offset - EVENTS) / 4)) & 1;
        }
        if (hasEvents(address) && (offset == SET_INTERRUPTS || offset == CLEAR_INTERRUPTS)) {
            return interrupting[peripheral];
        }
        if (isTimer(peripheral) && (offset & ~15) == COMPARE) {
            return timers[peripheral - FIRST_TIMER].compares[(offset >> 2) & 3];
        }
        if ((address & ~0x7F) == PIN_SETTINGS) {
            return (settings((offset >> 2) & 31) & ~1) | ((port.outputs >> ((offset >> 2) & 31)) & 1);
        }
        return switch (address) {
            case GPIO_OUT, GPIO_OUT + 4, GPIO_OUT + 8 -> port.levels;
            case GPIO_IN -> port.read() & connectedInputs();
            case GPIO_DIRECTION, GPIO_DIRECTION + 4, GPIO_DIRECTION + 8 -> port.outputs;
            case SET_ENABLED, CLEAR_ENABLED -> enabled;
            case SET_PENDING, CLEAR_PENDING -> pending;
            default -> held(address);
        };
    }

    private int held(int address) {
        return registers.getOrDefault(address, 0);
    }

    /** A pin starts with its input disconnected, and then reads as 0. */
    private int settings(int pin) {
        return registers.getOrDefault(PIN_SETTINGS + 4 * pin, 2);
    }

    private int connectedInputs() {
        int connected = 0;
        for (int pin = 0; pin < 32; pin++) {
            connected |= (settings(pin) & 2) == 0 ? 1 << pin : 0;
        }
        return connected;
    }

    void write(int address, int value) {
        registers.put(address, value);
        if (hasEvents(address)) {
            writePeripheral((address - PERIPHERALS) >> 12, address & 0xFFF, value);
        } else if (address >> 12 == GPIO_OUT >> 12) {
            writePort(address, value);
        }
        switch (address) {
            case SET_ENABLED -> enabled |= value;
            case CLEAR_ENABLED -> enabled &= ~value;
            case SET_PENDING -> pending |= value;
            case CLEAR_PENDING -> pending &= ~value;
            default -> {}
        }
    }

    private void writePeripheral(int peripheral, int offset, int value) {
        if ((offset & ~0x7F) == EVENTS) {
            int bit = 1 << ((offset - EVENTS) / 4);
            events[peripheral] = value == 0 ? events[peripheral] & ~bit : events[peripheral] | bit;
        } else if (offset == SET_INTERRUPTS) {
            interrupting[peripheral] |= value;
        } else if (offset == CLEAR_INTERRUPTS) {
            interrupting[peripheral] &= ~value;
        } else if (isTimer(peripheral)) {
            timers[peripheral - FIRST_TIMER].write(offset, value);
        }
    }

    private void writePort(int address, int value) {
        switch (address) {
            case GPIO_OUT -> port.levels = value;
            case GPIO_OUT + 4 -> port.levels |= value;
            case GPIO_OUT + 8 -> port.levels &= ~value;
            case GPIO_DIRECTION -> port.outputs = value;
            case GPIO_DIRECTION + 4 -> port.outputs |= value;
            case GPIO_DIRECTION + 8 -> port.outputs &= ~value;
            default -> {
                int bit = (address & ~0x7F) == PIN_SETTINGS ? 1 << ((address >> 2) & 31) : 0;
                port.outputs = (value & 1) == 0 ? port.outputs & ~bit : port.outputs | bit;
                port.pullUps = (value & 12) == 12 ? port.pullUps | bit : port.pullUps & ~bit;
            }
        }
        updatePins();
    }

    void drive(String pin, boolean isHigh) {
        port.drive(pin, isHigh);
        updatePins();
    }

    private void updatePins() {
        port.report();
        int changed = port.read() ^ lastRead;
        lastRead = port.read();
        for (int channel = 0; channel < 4; channel++) {
            int setting = held(PERIPHERALS + (PIN_WATCH << 12) + CHANNELS + 4 * channel);
            int bit = 1 << ((setting >> 8) & 31);
            int edge = (lastRead & bit) != 0 ? 0x10000 : 0x20000;
            if ((setting & 3) == 1 && (changed & bit) != 0 && (setting & edge) != 0) {
                events[PIN_WATCH] |= 1 << channel;
            }
        }
    }

    void advance(int cycles) {
        for (Timer timer : timers) {
            if (timer.isRunning) {
                timer.advance(cycles);
            }
        }
    }

    void hurryTimers() {
        for (Timer timer : timers) {
            events[timer.peripheral] |= timer.isRunning ? interrupting[timer.peripheral] : 0;
        }
    }

    /** The enabled interrupts that are asked for, as a mask. */
    int waiting() {
        int asked = pending;
        for (int peripheral = PIN_WATCH; enabled != 0 && peripheral < FIRST_TIMER + 3; peripheral++) {
            asked |= (events[peripheral] & interrupting[peripheral]) != 0 ? 1 << peripheral : 0;
        }
        return asked & enabled;
    }

    /** Gives the number of the first waiting interrupt. */
    int takeInterrupt() {
        int number = Integer.numberOfTrailingZeros(waiting());
        pending &= ~(1 << number);
        return number;
    }
}
