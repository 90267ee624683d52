package ual.simulation.simulator;

import java.util.Arrays;

/**
 * A C64 whose screen and whose KERNAL take no time, just after BASIC's {@code SYS} has called the program.
 *
 * <p>There are no ROMs. {@link Kernal} stands in for the documented entry points, and a jump to any other place in ROM
 * is a crash. A run ends when the program has stored its status and is back in a BASIC whose variables are intact.
 */
final class C64 extends Simulator implements Mos6502.Bus {
    private static final int BANKING = 1;
    private static final int AFTER_SYS = 0xE147;
    private static final int COLD_START = 0xA000;
    private static final int WARM_START = 0xA002;
    private static final int COLD_START_CODE = 0xE394;
    private static final int WARM_START_CODE = 0xE37B;
    private static final int RESET_CODE = 0xFCE2;
    private static final int IRQ_VECTOR = 0x0314;
    private static final int NMI_VECTOR = 0x0318;
    private static final int KERNAL_IRQ = 0xEA31;
    private static final int ACKNOWLEDGE_IRQ = 0xEA7E;
    private static final int LEAVE_IRQ = 0xEA81;
    private static final int KERNAL_NMI = 0xFE47;
    private static final int LEAVE_NMI = 0xFEBC;
    private static final int JIFFIES = 0xA2;
    private static final int EXIT_REGISTER = 0xD7FF;

    /** The bytes of the hardware stack that the KERNAL's interrupt may need at any time. */
    private static final int INTERRUPT_STACK = 12;

    /**
     * First and last addresses of what BASIC does not set up again: conversion vectors, the channel, the string stack,
     * the memory pointers, the function jump and the routine that reads the program.
     */
    private static final int[] BASIC_STATE = {
        0x03, 0x06, 0x13, 0x13, 0x16, 0x16, 0x2B, 0x34, 0x37, 0x38, 0x54, 0x54, 0x73, 0x8A
    };

    private final byte[] ram = new byte[0x10000];
    private final C64Devices devices = new C64Devices(this);
    private final byte[] opcodesRun = new byte[0x10000];
    private final byte[] zeroPageAtEntry;
    private final Mos6502 cpu;
    private final Kernal kernal;
    private boolean wasNmiWanted;

    C64(byte[] prg, Terminal terminal) {
        super(terminal);
        int entry = PrgFile.entry(prg);
        fillWithGarbage(ram, 0, ram.length);
        System.arraycopy(prg, 2, ram, PrgFile.LOAD_ADDRESS, prg.length - 2);
        ram[0] = 0x2F;
        ram[BANKING] = 0x37;
        setWord(IRQ_VECTOR, KERNAL_IRQ);
        setWord(NMI_VECTOR, KERNAL_NMI);
        cpu = new Mos6502(this, entry);
        cpu.stackPointer += 2;
        cpu.pushWord(AFTER_SYS - 1);
        kernal = new Kernal(cpu, ram, this);
        zeroPageAtEntry = Arrays.copyOf(ram, 0x100);
    }

    @Override
    int programCounter() {
        return cpu.programCounter();
    }

    @Override
    int codeSpace() {
        return ram.length;
    }

    @Override
    public void requireCarry(int address, boolean isSet) {
        cpu.requireCarry(address, isSet);
    }

    @Override
    int step() {
        int taken = now() >= devices.quietUntil ? takeInterrupt() : 0;
        if (taken > 0) {
            return taken;
        }
        int at = cpu.programCounter();
        if (at >= 0xA000 && isRom(at)) {
            return enterRom(at);
        }
        if (ram[at] == 0) {
            throw new Crash("BRK");
        }
        if (cpu.stackPointer < (cpu.interruptsOff ? 2 : INTERRUPT_STACK)) {
            throw new Crash("the hardware stack is full");
        }
        if (opcodesRun[at] != ram[at] && opcodesRun[at] != 0) {
            throw new Crash("a wild write has replaced this instruction");
        }
        opcodesRun[at] = ram[at];
        return cpu.step();
    }

    /** Gives the cycles up to the first instruction of the program's handler, or 0 if the program goes on. */
    private int takeInterrupt() {
        devices.update();
        boolean isNmi = devices.wantsNmi() && !wasNmiWanted;
        wasNmiWanted = devices.wantsNmi();
        if (!isNmi && (cpu.interruptsOff || !devices.wantsInterrupt())) {
            return 0;
        }
        if (!isRom(0xFFFE)) {
            cpu.interrupt(word(isNmi ? 0xFFFA : 0xFFFE));
            return 7;
        }
        if (isNmi) {
            cpu.interrupt(word(NMI_VECTOR));
            return 14;
        }
        if (word(IRQ_VECTOR) == KERNAL_IRQ && !devices.videoInterrupts()) {
            countJiffy();
            return 0;
        }
        cpu.interrupt(word(IRQ_VECTOR));
        cpu.push(cpu.a);
        cpu.push(cpu.x);
        cpu.push(cpu.y);
        cpu.x = cpu.stackPointer;
        cpu.a = cpu.flags(0);
        return 36;
    }

    private void countJiffy() {
        int at = JIFFIES;
        while (++ram[at] == 0 && at > JIFFIES - 2) {
            at--;
        }
        devices.read(0xDC0D);
    }

    /** Runs the KERNAL's ends of an interrupt, and says whether this address is one of them. */
    private boolean leavesInterrupt(int at) {
        switch (at) {
            case KERNAL_IRQ -> countJiffy();
            case ACKNOWLEDGE_IRQ -> devices.read(0xDC0D);
            case KERNAL_NMI -> devices.read(0xDD0D);
            default -> {
                if (at != LEAVE_IRQ && at != LEAVE_NMI) {
                    return false;
                }
            }
        }
        if (at != KERNAL_NMI) {
            cpu.y = cpu.pull();
            cpu.x = cpu.pull();
            cpu.a = cpu.pull();
        }
        cpu.returnFromInterrupt();
        return true;
    }

    private int word(int address) {
        return (ram[address] & 0xFF) | ((ram[address + 1] & 0xFF) << 8);
    }

    private void setWord(int address, int value) {
        ram[address] = (byte) value;
        ram[address + 1] = (byte) (value >> 8);
    }

    @Override
    void drive(String pin, boolean isHigh) {
        if (!devices.controls.drive(pin, isHigh)) {
            devices.userPort.drive(pin, isHigh);
        }
    }

    @Override
    boolean isInterruptible() {
        return !cpu.interruptsOff;
    }

    @Override
    void hurryTimers() {
        devices.hurryTimers();
    }

    private int enterRom(int at) {
        if (leavesInterrupt(at)) {
            return 22;
        }
        if (at != AFTER_SYS && at != WARM_START_CODE && at != COLD_START_CODE && at != RESET_CODE) {
            kernal.call(at);
            cpu.returnFromSubroutine();
            return 6;
        }
        if (at != RESET_CODE && (!isRom(COLD_START) || cpu.decimal || (at == AFTER_SYS && cpu.interruptsOff))) {
            throw new Crash("returned to BASIC with its ROM, binary mode or interrupts off");
        }
        if (at == AFTER_SYS || at == WARM_START_CODE) {
            requireBasicState();
        }
        stop();
        return 0;
    }

    private void requireBasicState() {
        if (word(IRQ_VECTOR) != KERNAL_IRQ || word(NMI_VECTOR) != KERNAL_NMI) {
            throw new Crash("returned to BASIC with a handler still in place");
        }
        for (int range = 0; range < BASIC_STATE.length; range += 2) {
            for (int address = BASIC_STATE[range]; address <= BASIC_STATE[range + 1]; address++) {
                if (ram[address] != zeroPageAtEntry[address]) {
                    throw new Crash("returned to BASIC after overwriting its zero page at", address);
                }
            }
        }
    }

    private boolean isRom(int address) {
        return address >= 0xE000 ? (ram[BANKING] & 2) != 0 : address >> 13 == 5 && (ram[BANKING] & 3) == 3;
    }

    private boolean isDevice(int address) {
        return address >> 12 == 0xD && (ram[BANKING] & 7) > 4;
    }

    @Override
    public int read(int address) {
        return address < 0xA000 ? ram[address] & 0xFF : readHigh(address);
    }

    private int readHigh(int address) {
        if (isDevice(address)) {
            return devices.read(address);
        }
        if (!isRom(address)) {
            return ram[address] & 0xFF;
        }
        int vector =
                switch (address & ~1) {
                    case COLD_START -> COLD_START_CODE;
                    case WARM_START -> WARM_START_CODE;
                    case 0xFFFC -> RESET_CODE;
                    default -> throw new Crash("read of ROM, which the simulator does not have, at", address);
                };
        return (vector >> (8 * (address & 1))) & 0xFF;
    }

    @Override
    public void write(int address, int value) {
        if (isDevice(address)) {
            devices.write(address, value);
            if (address == EXIT_REGISTER) {
                setStatus(value);
            }
        } else {
            ram[address] = (byte) value;
            if (cpu.programCounter() < PrgFile.LOAD_ADDRESS) {
                // Only an unpacker runs down here, and it replaces the code that loaded it.
                opcodesRun[address] = 0;
            }
        }
    }

    @Override
    public void touch(int address) {
        if (isDevice(address) && !(address >= 0xD800 && address < 0xDC00)) {
            throw new Crash("an indexed or read-modify-write instruction also touches the device register", address);
        }
    }

    /** The video chip minds only at its registers of collisions, and the sound chip nowhere. */
    @Override
    public void readInPassing(int address) {
        boolean isCollisions = address < 0xD400 && (address & 0x3E) == 0x1E;
        if (isCollisions || address >= 0xDC00) {
            touch(address);
        }
    }
}
