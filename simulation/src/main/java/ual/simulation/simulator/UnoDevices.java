package ual.simulation.simulator;

import java.util.Arrays;
import java.util.List;

/** The ATmega328P's ports, timers, pin interrupts, converter and watchdog. Analog inputs read as their digital level. */
final class UnoDevices {
    private static final int PINB = 0x23;
    private static final int PORTD = 0x2B;
    private static final int TIFR0 = 0x35;
    private static final int PCIFR = 0x3B;
    private static final int EIFR = 0x3C;
    private static final int EIMSK = 0x3D;
    private static final int MCUSR = 0x54;
    private static final int WDTCSR = 0x60;
    private static final int PCICR = 0x68;
    private static final int EICRA = 0x69;
    private static final int PCMSK0 = 0x6B;
    private static final int ADCL = 0x78;
    private static final int ADCSRA = 0x7A;
    private static final int ADMUX = 0x7C;
    private static final int TCNT1L = 0x84;
    private static final int OCR1AL = 0x88;
    private static final int OCR1BH = 0x8B;
    private static final int WATCHDOG_RESET = 0x08;
    private static final int SHORTEST_WATCHDOG = 256_000;
    private static final int START_CONVERSION = 0xC0;

    /** For each source, most urgent first: its vector, its flags' and its mask's address, and its bit in both. */
    private static final int[][] SOURCES = {
        {1, EIFR, EIMSK, 1}, {2, EIFR, EIMSK, 2}, {3, PCIFR, PCICR, 1}, {4, PCIFR, PCICR, 2}, {5, PCIFR, PCICR, 4},
        {7, 0x37, 0x70, 2}, {8, 0x37, 0x70, 4}, {9, 0x37, 0x70, 1}, {11, 0x36, 0x6F, 2}, {12, 0x36, 0x6F, 4},
        {13, 0x36, 0x6F, 1}, {14, 0x35, 0x6E, 2}, {15, 0x35, 0x6E, 4}, {16, 0x35, 0x6E, 1}
    };

    private final byte[] data;
    private final Simulator board;
    private final List<Port> ports;
    private final List<AvrTimer> timers;
    private final int[] lastRead = new int[3];
    private int highByte;
    private long watchdogFed;

    /** False until the program writes to a device: until then no time need be spent on them. */
    boolean areInUse;

    UnoDevices(byte[] data, Simulator board) {
        this.data = data;
        this.board = board;
        ports = List.of(new Port("PB", 8, board), new Port("PC", 8, board), new Port("PD", 8, board));
        timers = List.of(new AvrTimer(data, 0), new AvrTimer(data, 1), new AvrTimer(data, 2));
    }

    /** The 16-bit registers share one latch for their high bytes, so the order of the halves matters. */
    int read(int address) {
        if (address >= PINB && address < PORTD && (address - PINB) % 3 == 0) {
            return ports.get((address - PINB) / 3).read() & 0xFF;
        }
        if (address >= TCNT1L && address < OCR1AL) {
            if ((address & 1) != 0) {
                return highByte;
            }
            highByte = data[address + 1] & 0xFF;
        }
        return data[address] & 0xFF;
    }

    void write(int address, int value) {
        areInUse = true;
        if (address >= PINB && address < PORTD && (address - PINB) % 3 == 0) {
            data[address + 2] ^= (byte) value;
        } else if (address >= TIFR0 && address <= EIFR) {
            data[address] &= (byte) ~value;
        } else if (address >= TCNT1L && address <= OCR1BH && (address & 1) != 0) {
            highByte = value;
        } else if (address >= TCNT1L && address <= OCR1BH) {
            data[address] = (byte) value;
            data[address + 1] = (byte) highByte;
        } else if (address == WDTCSR) {
            data[address] = (byte) (value | (data[MCUSR] & WATCHDOG_RESET));
            feedWatchdog();
        } else if (address == ADCSRA && (value & START_CONVERSION) == START_CONVERSION) {
            boolean isHigh = ((ports.get(1).read() >> (data[ADMUX] & 7)) & 1) != 0;
            data[ADCL] = (byte) (isHigh ? 0xFF : 0);
            data[ADCL + 1] = (byte) (isHigh ? 3 : 0);
            data[address] = (byte) ((value & ~0x40) | 0x10);
        } else {
            data[address] = (byte) value;
        }
        updatePins();
    }

    /** {@code sbi} and {@code cbi} touch only their own bit, which matters where writing a 1 toggles or clears. */
    void writeBit(int address, int bit, boolean isSet) {
        boolean isStrobe = (address < PORTD && (address - PINB) % 3 == 0) || (address >= TIFR0 && address <= EIFR);
        int others = isStrobe ? 0 : data[address] & 0xFF & ~bit;
        write(address, others | (isSet ? bit : 0));
    }

    void drive(String pin, boolean isHigh) {
        areInUse = true;
        ports.forEach(port -> port.drive(pin, isHigh));
        updatePins();
    }

    private void updatePins() {
        timers.get(0).connect(false, ports.get(2), 6);
        timers.get(0).connect(true, ports.get(2), 5);
        timers.get(1).connect(false, ports.get(0), 1);
        timers.get(1).connect(true, ports.get(0), 2);
        timers.get(2).connect(false, ports.get(0), 3);
        timers.get(2).connect(true, ports.get(2), 3);
        for (int index = 0; index < ports.size(); index++) {
            Port port = ports.get(index);
            port.outputs = data[PINB + 3 * index + 1];
            port.levels = data[PINB + 3 * index + 2];
            port.pullUps = port.levels;
            port.report();
            int changed = (port.read() ^ lastRead[index]) & 0xFF;
            lastRead[index] = port.read();
            data[PCIFR] |= (byte) ((changed & data[PCMSK0 + index]) != 0 ? 1 << index : 0);
            for (int line = 0; index == 2 && line < 2; line++) {
                int sense = (data[EICRA] >> (2 * line)) & 3;
                boolean isWanted = sense == 1 || (sense == 3) == ((port.read() & (4 << line)) != 0);
                data[EIFR] |= (byte) ((changed & (4 << line)) != 0 && isWanted ? 1 << line : 0);
            }
        }
    }

    void advance(int cycles) {
        for (int i = 0; i < timers.size(); i++) {
            timers.get(i).advance(cycles);
        }
    }

    void hurryTimers() {
        for (AvrTimer timer : timers) {
            data[timer.flags] |= timer.isRunning() ? data[timer.mask] : 0;
        }
    }

    /** Clears the flag of the most urgent interrupt and gives its vector, or gives 0. */
    int takeInterrupt() {
        for (int[] source : SOURCES) {
            if ((data[source[1]] & data[source[2]] & source[3]) != 0) {
                data[source[1]] &= (byte) ~source[3];
                return source[0];
            }
        }
        return 0;
    }

    void feedWatchdog() {
        watchdogFed = board.now();
    }

    /** Resets the devices if the watchdog has run out, and says so. It then stays on until the program stops it. */
    boolean watchdogResets() {
        int scale = (data[WDTCSR] & 7) | ((data[WDTCSR] >> 2) & 8);
        if ((data[WDTCSR] & WATCHDOG_RESET) == 0 || board.now() - watchdogFed < (long) SHORTEST_WATCHDOG << scale) {
            return false;
        }
        Arrays.fill(data, 0, 0x100, (byte) 0);
        data[MCUSR] = WATCHDOG_RESET;
        write(WDTCSR, 0);
        return true;
    }
}
