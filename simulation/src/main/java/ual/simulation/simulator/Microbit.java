package ual.simulation.simulator;

/**
 * The nRF51822's flash, RAM and UART0, under a debugger that answers the semihosting exit calls. The UART sends a byte at
 * once, but only after it has been given its pin, enabled and started.
 */
final class Microbit extends Simulator implements CortexM0.Bus {
    private static final int FLASH_BYTES = 0x40000;
    private static final int RAM = 0x20000000;
    private static final int RAM_BYTES = 0x4000;
    private static final int CLOCK_START = 0x40000000;
    private static final int CLOCK_STARTED = 0x40000100;
    private static final int START_RX = 0x40002000;
    private static final int START_TX = 0x40002008;
    private static final int RX_READY = 0x40002108;
    private static final int TX_READY = 0x4000211C;
    private static final int ENABLE = 0x40002500;
    private static final int TX_PIN = 0x4000250C;
    private static final int RX_PIN = 0x40002514;
    private static final int RXD = 0x40002518;
    private static final int TXD = 0x4000251C;
    private static final int RESET_CONTROL = 0xE000ED0C;
    private static final int REQUEST_RESET = 0x05FA0004;
    private static final int ENABLED = 4;
    private static final int USB_TX_PIN = 24;
    private static final int USB_RX_PIN = 25;
    private static final int SYS_EXIT = 0x18;
    private static final int SYS_EXIT_EXTENDED = 0x20;
    private static final int APPLICATION_EXIT = 0x20026;

    private final byte[] flash;
    private final byte[] ram = new byte[RAM_BYTES];
    private MicrobitDevices devices = new MicrobitDevices(this);
    private CortexM0 cpu;
    private int received = -1;
    private boolean isSending;

    Microbit(byte[] flash, Terminal terminal) {
        super(terminal);
        if (flash.length > FLASH_BYTES || flash.length < 8 || (flash[4] & 1) == 0) {
            throw new IllegalArgumentException("the program is larger than the flash, or has no Thumb reset vector");
        }
        this.flash = flash;
        fillWithGarbage(ram, 0, RAM_BYTES);
        cpu = new CortexM0(flash, this, bytes(flash, 0, 4), bytes(flash, 4, 4));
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
        boolean isWaiting = devices.waiting() != 0;
        cpu.isAsleep &= !isWaiting;
        int cycles = isWaiting && cpu.isInterruptible()
                ? cpu.interrupt(devices.takeInterrupt())
                : cpu.isAsleep ? 1 : cpu.step();
        devices.advance(cycles);
        return cycles;
    }

    @Override
    void drive(String pin, boolean isHigh) {
        devices.drive(pin, isHigh);
    }

    @Override
    boolean isInterruptible() {
        return cpu.isInterruptible();
    }

    @Override
    void hurryTimers() {
        devices.hurryTimers();
    }

    @Override
    public void semihost(int operation, int argument) {
        switch (operation) {
            case SYS_EXIT -> exit(argument == APPLICATION_EXIT ? 0 : 1);
            case SYS_EXIT_EXTENDED -> exit(read(argument, 4) == APPLICATION_EXIT ? read(argument + 4, 4) : 1);
            default -> throw new Crash("unknown semihosting call", operation);
        }
    }

    @Override
    public int read(int address, int size) {
        if ((address & (size - 1)) != 0) {
            throw new Crash("unaligned read of", address);
        }
        if ((address & -RAM_BYTES) == RAM) {
            return bytes(ram, address - RAM, size);
        }
        if ((address & -FLASH_BYTES) == 0) {
            return bytes(flash, address, size);
        }
        if (!isRegister(address, size)) {
            throw new Crash("wild read of", address);
        }
        if (address == RX_READY && received < 0 && isConnected(START_RX, RX_PIN, USB_RX_PIN)) {
            received = terminal.poll();
            devices.write(RX_READY, received < 0 ? devices.read(RX_READY) : 1);
        } else if (address == RXD) {
            int value = Math.max(received, 0);
            received = -1;
            return value;
        } else if (address == TX_READY && isSending) {
            isSending = false;
            devices.write(TX_READY, devices.read(TX_READY) | 1);
        }
        return devices.read(address);
    }

    private static int bytes(byte[] memory, int at, int size) {
        int value = 0;
        for (int i = at + size - 1; i >= at; i--) {
            value = (value << 8) | (i < memory.length ? memory[i] & 0xFF : 0xFF);
        }
        return value;
    }

    @Override
    public void write(int address, int size, int value) {
        if ((address & (size - 1)) != 0) {
            throw new Crash("unaligned write to", address);
        }
        if ((address & -RAM_BYTES) == RAM) {
            for (int i = 0; i < size; i++) {
                ram[address - RAM + i] = (byte) (value >> (8 * i));
            }
            return;
        }
        if (!isRegister(address, size)) {
            throw new Crash("wild write to", address);
        }
        devices.write(address, value);
        if (address == RESET_CONTROL && value == REQUEST_RESET) {
            devices = new MicrobitDevices(this);
            cpu = new CortexM0(flash, this, bytes(flash, 0, 4), bytes(flash, 4, 4));
            isSending = false;
        } else if (address == CLOCK_START) {
            devices.write(CLOCK_STARTED, 1);
        } else if (address == TXD) {
            if (isSending || !isConnected(START_TX, TX_PIN, USB_TX_PIN)) {
                throw new Crash("a byte is lost: the UART is not set up, or nothing waited for the last byte");
            }
            isSending = true;
            noteOutput();
            terminal.showSerial(value & 0xFF);
        }
    }

    private boolean isConnected(int startTask, int pinSelect, int pin) {
        return devices.read(ENABLE) == ENABLED && devices.read(startTask) == 1 && devices.read(pinSelect) == pin;
    }

    /** Whether this is a word of the peripherals, the GPIO port or the core's own control block. */
    private static boolean isRegister(int address, int size) {
        return size == 4 && (address >>> 17 == 0x2000 || address >>> 12 == 0x50000 || address >>> 12 == 0xE000E);
    }
}
