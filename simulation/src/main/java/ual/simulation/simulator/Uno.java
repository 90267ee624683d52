package ual.simulation.simulator;

/**
 * The ATmega328P's data space and USART0. The USART takes its real time over each byte, and losing one is a crash.
 */
final class Uno extends Simulator implements Avr.DataSpace {
    private static final int FLASH_BYTES = 0x8000;
    private static final int RAM_START = 0x100;
    private static final int RAM_END = 0x900;
    private static final int GPIOR0 = 0x3E;
    private static final int SMCR = 0x53;
    private static final int UCSR0A = 0xC0;
    private static final int UCSR0B = 0xC1;
    private static final int UBRR0L = 0xC4;
    private static final int UBRR0H = 0xC5;
    private static final int UDR0 = 0xC6;
    private static final int RXC0 = 0x80;
    private static final int TXC0 = 0x40;
    private static final int UDRE0 = 0x20;
    private static final int U2X0 = 0x02;
    private static final int RXEN0 = 0x10;
    private static final int TXEN0 = 0x08;
    private static final int BITS_PER_FRAME = 10;

    private final byte[] data = new byte[RAM_END];
    private final UnoDevices devices = new UnoDevices(data, this);
    private final Avr cpu;
    private boolean isAsleep;
    private long bufferFreeAt;
    private long lineIdleAt;
    private boolean willComplete;
    private int received = -1;

    Uno(byte[] flash, Terminal terminal) {
        super(terminal);
        if (flash.length > FLASH_BYTES) {
            throw new IllegalArgumentException("the program is larger than the flash");
        }
        fillWithGarbage(data, RAM_START, RAM_END);
        cpu = new Avr(flash, this, RAM_START, RAM_END);
    }

    @Override
    int programCounter() {
        return cpu.programCounter();
    }

    @Override
    int codeSpace() {
        return FLASH_BYTES;
    }

    @Override
    int step() {
        if (!devices.areInUse) {
            return isAsleep ? 1 : cpu.step();
        }
        if (devices.watchdogResets()) {
            cpu.reset(RAM_END);
            isAsleep = false;
        }
        int vector = isInterruptible() ? devices.takeInterrupt() : 0;
        int cycles = vector != 0 ? cpu.interrupt(vector) + (isAsleep ? 4 : 0) : isAsleep ? 1 : cpu.step();
        isAsleep &= vector == 0;
        devices.advance(cycles);
        return cycles;
    }

    @Override
    void drive(String pin, boolean isHigh) {
        devices.drive(pin, isHigh);
    }

    @Override
    boolean isInterruptible() {
        return isAsleep || cpu.isInterruptible();
    }

    @Override
    void hurryTimers() {
        devices.hurryTimers();
    }

    @Override
    public void sleep(boolean interruptsAreOn) {
        if (interruptsAreOn) {
            isAsleep = (data[SMCR] & 1) != 0;
        } else {
            exit(data[GPIOR0]);
        }
    }

    @Override
    public void feedWatchdog() {
        devices.feedWatchdog();
    }

    @Override
    public void writeBit(int address, int bit, boolean isSet) {
        devices.writeBit(address, bit, isSet);
    }

    @Override
    public int read(int address) {
        if (address >= RAM_END) {
            throw new Crash("wild read of", address);
        }
        if (address == UCSR0A) {
            return usartStatus();
        }
        if (address == UDR0) {
            int value = Math.max(received, 0);
            received = -1;
            return value;
        }
        return address < UCSR0A ? devices.read(address) : data[address] & 0xFF;
    }

    private int usartStatus() {
        if (received < 0 && (data[UCSR0B] & RXEN0) != 0) {
            received = terminal.poll();
        }
        settle();
        return (data[UCSR0A] & (TXC0 | U2X0)) | (received >= 0 ? RXC0 : 0) | (now() >= bufferFreeAt ? UDRE0 : 0);
    }

    private void settle() {
        if (willComplete && now() >= lineIdleAt) {
            willComplete = false;
            data[UCSR0A] |= TXC0;
        }
    }

    @Override
    public void write(int address, int value) {
        if (address >= RAM_END || (address > UDR0 && address < RAM_START)) {
            throw new Crash("wild write to", address);
        }
        if (address == UDR0) {
            transmit(value);
        } else if (address == UCSR0A) {
            settle();
            data[UCSR0A] = (byte) ((data[UCSR0A] & TXC0 & ~value) | (value & U2X0));
        } else if (address < UCSR0A && address != GPIOR0) {
            devices.write(address, value);
        } else {
            data[address] = (byte) value;
        }
    }

    private void transmit(int value) {
        if ((data[UCSR0B] & TXEN0) == 0 || now() < bufferFreeAt) {
            throw new Crash("a byte is lost: the USART's transmitter is off or its buffer is full");
        }
        settle();
        int divisor = (((data[UBRR0H] & 15) << 8) | (data[UBRR0L] & 0xFF)) + 1;
        bufferFreeAt = Math.max(now(), lineIdleAt);
        lineIdleAt = bufferFreeAt + (long) BITS_PER_FRAME * divisor * ((data[UCSR0A] & U2X0) == 0 ? 16 : 8);
        willComplete = true;
        noteOutput();
        terminal.showSerial(value);
    }
}
