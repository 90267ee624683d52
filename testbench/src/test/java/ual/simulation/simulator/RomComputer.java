package ual.simulation.simulator;

import java.util.Arrays;
import java.util.HexFormat;

/**
 * The 6502 computer of the test boards: RAM, a page of devices at $7F00, and ROM from $8000 on. It stops at a write to ROM,
 * and at a write to the zero page that the boards do not give away. An image that ends below the vectors gets a monitor.
 */
public final class RomComputer extends Simulator implements Mos6502.Bus {
    private static final int CONSOLE = 0x7F00;
    private static final int KEY_WAITING = 0x7F01;
    private static final int STATUS = 0x7F02;
    private static final int TIMERS = 0x7F10;
    private static final int ROM = 0x8000;
    private static final int MONITOR = 0xF000;
    private static final int MONITOR_VECTOR = 0x0200;
    private static final int MONITOR_ZERO_PAGE = 0xE0;

    private static final String MONITOR_CODE = ""
            + "A2FF9A58" // F000 ldx #$FF; txs; cli
            + "200080" // F004 jsr $8000
            + "4C07F0" // F007 jmp *
            + "488A489848" // F00A pha; txa; pha; tya; pha
            + "6C0002" // F00F jmp ($0200)
            + "AD177F" // F012 lda $7F17
            + "68A868AA6840"; // pla; tay; pla; tax; pla; rti
    private static final int MONITOR_LOOP = 0xF007;
    private static final int MONITOR_ENTRY = 0xF00A;
    private static final int MONITOR_HANDLER = 0xF012;

    private final byte[] memory = new byte[0x10000];
    private final byte[] atStart;
    private final long[] due = {Long.MAX_VALUE, Long.MAX_VALUE};
    private final boolean hasMonitor;
    private final Mos6502 cpu;
    private int key = -1;

    public RomComputer(byte[] image, Terminal terminal) {
        super(terminal);
        fillWithGarbage(memory, 0, memory.length);
        System.arraycopy(image, 0, memory, ROM, image.length);
        hasMonitor = ROM + image.length <= MONITOR;
        if (hasMonitor) {
            byte[] code = HexFormat.of().parseHex(MONITOR_CODE);
            System.arraycopy(code, 0, memory, MONITOR, code.length);
            setWord(0xFFFC, MONITOR);
            setWord(0xFFFE, MONITOR_ENTRY);
            setWord(MONITOR_VECTOR, MONITOR_HANDLER);
            setWord(TIMERS + 4, 1000);
            memory[TIMERS + 6] = 0;
            due[1] = 1000;
        }
        atStart = memory.clone();
        cpu = new Mos6502(this, word(0xFFFC));
        // A reset leaves these as they were.
        cpu.stackPointer = 0x12;
        cpu.decimal = !hasMonitor;
        cpu.interruptsOff = true;
    }

    private int word(int address) {
        return (memory[address] & 0xFF) | ((memory[address + 1] & 0xFF) << 8);
    }

    private void setWord(int address, int value) {
        memory[address] = (byte) value;
        memory[address + 1] = (byte) (value >> 8);
    }

    @Override
    int step() {
        if (!cpu.interruptsOff && Math.min(due[0], due[1]) <= now()) {
            cpu.interrupt(word(0xFFFE));
            return 7;
        }
        int at = cpu.programCounter();
        if (at < ROM || memory[at] == 0) {
            throw new Crash("BRK, or code outside ROM");
        }
        boolean isParked =
                memory[at] == 0x4C && word(at + 1) == at && (hasMonitor ? at == MONITOR_LOOP : cpu.interruptsOff);
        if (isParked) {
            if (!Arrays.equals(memory, MONITOR_ZERO_PAGE, 0x100, atStart, MONITOR_ZERO_PAGE, 0x100)
                    || (hasMonitor && word(MONITOR_VECTOR) != MONITOR_HANDLER)
                    || due[0] != Long.MAX_VALUE) {
                throw new Crash("the program has not put back what it took");
            }
            stop();
        }
        return cpu.step();
    }

    private void requireOwn(int address) {
        boolean isGiven =
                (address >= 0xA0 && address < 0xC0) || (address >= 0xD0 && (address < MONITOR_ZERO_PAGE || hasMonitor));
        if (address < 0x100 && !isGiven) {
            throw new Crash("a write to the zero page at", address);
        }
    }

    private long period(int timer) {
        return word(TIMERS + 4 * timer) | ((memory[TIMERS + 4 * timer + 2] & 0xFF) << 16);
    }

    @Override
    public int read(int address) {
        if (address == KEY_WAITING) {
            key = key < 0 ? terminal.poll() : key;
            return key < 0 ? 0 : 1;
        }
        if (address == CONSOLE) {
            int typed = key < 0 ? terminal.read() : key;
            key = -1;
            return typed < 0 ? Terminal.END_OF_TRANSMISSION : typed;
        }
        if (address == TIMERS + 3 || address == TIMERS + 7) {
            int timer = (address - TIMERS) / 4;
            boolean isDue = due[timer] <= now();
            due[timer] = isDue ? now() + period(timer) : due[timer];
            return isDue ? 1 : 0;
        }
        return memory[address] & 0xFF;
    }

    @Override
    public void write(int address, int value) {
        requireOwn(address);
        if (address >= ROM) {
            throw new Crash("a write to ROM at", address);
        }
        memory[address] = (byte) value;
        if (address == CONSOLE) {
            terminal.showSerial(value);
        } else if (address == STATUS) {
            setStatus(value);
        } else if (address == TIMERS + 3 || address == TIMERS + 7) {
            int timer = (address - TIMERS) / 4;
            due[timer] = value == 0 ? Long.MAX_VALUE : now() + period(timer);
        }
    }

    @Override
    public void touch(int address) {
        if (address >> 8 == CONSOLE >> 8) {
            throw new Crash("a stray access of the device at", address);
        }
    }

    @Override
    void drive(String pin, boolean isHigh) {
        throw new IllegalArgumentException("this computer has no pins");
    }

    @Override
    boolean isInterruptible() {
        return !cpu.interruptsOff;
    }

    @Override
    void hurryTimers() {
        due[0] = due[0] == Long.MAX_VALUE ? due[0] : now();
    }

    @Override
    int programCounter() {
        return cpu.programCounter();
    }

    @Override
    int codeSpace() {
        return memory.length;
    }
}
