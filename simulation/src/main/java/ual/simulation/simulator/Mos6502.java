package ual.simulation.simulator;

import java.util.BitSet;

/**
 * The NMOS 6502's documented instructions, decimal mode included.
 *
 * <p>An opcode is {@code aaabbbcc}. Where {@code cc} is 1, {@code aaa} names the operation and {@code bbb} the
 * addressing mode; the other opcodes are listed. Nearly every cycle of this chip is a bus access, so time is counted by
 * making the accesses. The idle ones that can reach a device are made too: the read before an index has carried into
 * the high byte, and the write of the old value in a read-modify-write instruction.
 */
public final class Mos6502 {
    /** The 64 KB that the processor sees. */
    public interface Bus {
        int read(int address);

        void write(int address, int value);

        /** An access that the instruction does not mean, and that only a device would notice. */
        default void touch(int address) {}

        /** The read that an indexed instruction makes before it knows its page. */
        default void readInPassing(int address) {
            touch(address);
        }
    }

    private final Bus bus;
    private final BitSet promising = new BitSet();
    private final BitSet promisedCarries = new BitSet();
    int a = 0xA5;
    int x = 0x5A;
    int y = 0xC3;
    int stackPointer = 0xF6;
    boolean carry;
    boolean decimal;
    boolean interruptsOff;
    private int pc;
    private boolean zero;
    private boolean negative;
    private boolean overflow;
    private int cycles;

    public Mos6502(Bus bus, int entry) {
        this.bus = bus;
        this.pc = entry;
    }

    public int programCounter() {
        return pc;
    }

    /** Runs one instruction and gives its cycles. */
    public int step() {
        int at = pc;
        cycles = 0;
        int opcode = fetch();
        if ((opcode & 3) == 1 && opcode != 0x89) {
            accumulate(opcode);
        } else if ((opcode & 0x1F) == 0x10) {
            branch(opcode);
        } else if ((opcode & 0x0D) == 0x08) {
            cycles++;
            implied(opcode);
        } else {
            other(opcode);
        }
        if (promising.get(at) && carry != promisedCarries.get(at)) {
            throw new Crash("a sum that the compiler takes to stay in range has wrapped round");
        }
        return cycles;
    }

    /** See {@link Simulator#requireCarry}. */
    void requireCarry(int address, boolean isSet) {
        promising.set(address);
        promisedCarries.set(address, isSet);
    }

    private void accumulate(int opcode) {
        boolean stores = opcode >> 5 == 4;
        int address =
                switch ((opcode >> 2) & 7) {
                    case 0 -> pointer(zeroPage(x));
                    case 1 -> fetch();
                    case 2 -> immediate();
                    case 3 -> absolute();
                    case 4 -> indexed(pointer(fetch()), y, stores);
                    case 5 -> zeroPage(x);
                    case 6 -> indexed(absolute(), y, stores);
                    default -> indexed(absolute(), x, stores);
                };
        switch (opcode >> 5) {
            case 0 -> a = flags(a | read(address));
            case 1 -> a = flags(a & read(address));
            case 2 -> a = flags(a ^ read(address));
            case 3 -> add(read(address));
            case 4 -> write(address, a);
            case 5 -> a = flags(read(address));
            case 6 -> compare(a, read(address));
            default -> subtract(read(address));
        }
    }

    private void branch(int opcode) {
        boolean flag =
                switch (opcode >> 6) {
                    case 0 -> negative;
                    case 1 -> overflow;
                    case 2 -> carry;
                    default -> zero;
                };
        int offset = (byte) fetch();
        if (flag == ((opcode & 0x20) != 0)) {
            int target = (pc + offset) & 0xFFFF;
            cycles += target >> 8 == pc >> 8 ? 1 : 2;
            pc = target;
        }
    }

    private void implied(int opcode) {
        switch (opcode) {
            case 0x08 -> push(status());
            case 0x28 -> setStatus(pullFirst());
            case 0x48 -> push(a);
            case 0x68 -> a = flags(pullFirst());
            case 0x88 -> y = flags(y - 1);
            case 0xA8 -> y = flags(a);
            case 0xC8 -> y = flags(y + 1);
            case 0xE8 -> x = flags(x + 1);
            case 0x18 -> carry = false;
            case 0x38 -> carry = true;
            case 0x58 -> interruptsOff = false;
            case 0x78 -> interruptsOff = true;
            case 0x98 -> a = flags(y);
            case 0xB8 -> overflow = false;
            case 0xD8 -> decimal = false;
            case 0xF8 -> decimal = true;
            case 0x0A, 0x2A, 0x4A, 0x6A -> a = modified(opcode, a);
            case 0x8A -> a = flags(x);
            case 0xAA -> x = flags(a);
            case 0xCA -> x = flags(x - 1);
            case 0x9A -> stackPointer = x;
            case 0xBA -> x = flags(stackPointer);
            case 0xEA -> {}
            default -> throw new Crash("undefined instruction", opcode);
        }
    }

    private void other(int opcode) {
        switch (opcode) {
            case 0x06, 0x26, 0x46, 0x66, 0xC6, 0xE6 -> modify(opcode, fetch());
            case 0x16, 0x36, 0x56, 0x76, 0xD6, 0xF6 -> modify(opcode, zeroPage(x));
            case 0x0E, 0x2E, 0x4E, 0x6E, 0xCE, 0xEE -> modify(opcode, absolute());
            case 0x1E, 0x3E, 0x5E, 0x7E, 0xDE, 0xFE -> modify(opcode, indexed(absolute(), x, true));
            case 0x84, 0x8C, 0x94 -> write(operand(opcode, x), y);
            case 0x86, 0x8E, 0x96 -> write(operand(opcode, y), x);
            case 0xA0, 0xA4, 0xAC, 0xB4, 0xBC -> y = flags(read(operand(opcode, x)));
            case 0xA2, 0xA6, 0xAE, 0xB6, 0xBE -> x = flags(read(operand(opcode, y)));
            case 0xC0, 0xC4, 0xCC -> compare(y, read(operand(opcode, 0)));
            case 0xE0, 0xE4, 0xEC -> compare(x, read(operand(opcode, 0)));
            case 0x24, 0x2C -> {
                int value = read(operand(opcode, 0));
                zero = (value & a) == 0;
                negative = value >= 0x80;
                overflow = (value & 0x40) != 0;
            }
            case 0x4C -> pc = absolute();
            case 0x6C -> pc = pointer(absolute());
            case 0x20 -> {
                int target = absolute();
                cycles++;
                pushWord(pc - 1);
                pc = target;
            }
            case 0x60 -> returnFromSubroutine();
            case 0x40 -> returnFromInterrupt();
            case 0x00 -> {
                fetch();
                pushWord(pc);
                push(status());
                interruptsOff = true;
                pc = pointer(0xFFFE);
            }
            default -> throw new Crash("undefined instruction", opcode);
        }
    }

    /** Takes an interrupt, and goes to its handler. */
    void interrupt(int handler) {
        pushWord(pc);
        push(status() & ~0x10);
        interruptsOff = true;
        pc = handler;
    }

    void returnFromInterrupt() {
        cycles++;
        setStatus(pullFirst());
        pc = pull() | (pull() << 8);
    }

    void returnFromSubroutine() {
        cycles += 2;
        pc = ((pullFirst() | (pull() << 8)) + 1) & 0xFFFF;
    }

    private int operand(int opcode, int index) {
        return switch ((opcode >> 2) & 7) {
            case 0 -> immediate();
            case 1 -> fetch();
            case 3 -> absolute();
            case 5 -> zeroPage(index);
            default -> indexed(absolute(), index, false);
        };
    }

    private void modify(int opcode, int address) {
        int old = read(address);
        cycles++;
        bus.touch(address);
        write(address, modified(opcode, old));
    }

    private int modified(int opcode, int value) {
        int operation = opcode >> 5;
        if (operation >= 6) {
            return flags(operation == 6 ? value - 1 : value + 1);
        }
        int in = (operation & 1) == 1 && carry ? 1 : 0;
        boolean left = operation < 2;
        carry = (value & (left ? 0x80 : 1)) != 0;
        return flags(left ? (value << 1) | in : (value >> 1) | (in << 7));
    }

    private void add(int value) {
        int in = carry ? 1 : 0;
        int sum = a + value + in;
        zero = (sum & 0xFF) == 0;
        if (decimal) {
            int low = (a & 15) + (value & 15) + in;
            sum = (a & 0xF0) + (value & 0xF0) + (low > 9 ? ((low + 6) & 15) + 16 : low);
        }
        negative = (sum & 0x80) != 0;
        overflow = ((a ^ sum) & (value ^ sum) & 0x80) != 0;
        if (decimal && sum >= 0xA0) {
            sum += 0x60;
        }
        carry = sum > 0xFF;
        a = sum & 0xFF;
    }

    private void subtract(int value) {
        int borrow = carry ? 0 : 1;
        int difference = a - value - borrow;
        overflow = ((a ^ value) & (a ^ difference) & 0x80) != 0;
        carry = difference >= 0;
        flags(difference);
        if (decimal) {
            int low = (a & 15) - (value & 15) - borrow;
            difference = (a & 0xF0) - (value & 0xF0) + (low < 0 ? ((low - 6) & 15) - 16 : low);
            difference -= difference < 0 ? 0x60 : 0;
        }
        a = difference & 0xFF;
    }

    private void compare(int register, int value) {
        carry = register >= value;
        flags(register - value);
    }

    /** Sets N and Z from the low byte, and gives that byte. */
    int flags(int value) {
        zero = (value & 0xFF) == 0;
        negative = (value & 0x80) != 0;
        return value & 0xFF;
    }

    private int status() {
        return (negative ? 0x80 : 0)
                | (overflow ? 0x40 : 0)
                | 0x30
                | (decimal ? 8 : 0)
                | (interruptsOff ? 4 : 0)
                | (zero ? 2 : 0)
                | (carry ? 1 : 0);
    }

    private void setStatus(int bits) {
        negative = (bits & 0x80) != 0;
        overflow = (bits & 0x40) != 0;
        decimal = (bits & 8) != 0;
        interruptsOff = (bits & 4) != 0;
        zero = (bits & 2) != 0;
        carry = (bits & 1) != 0;
    }

    private int immediate() {
        int address = pc;
        pc = (pc + 1) & 0xFFFF;
        return address;
    }

    private int fetch() {
        return read(immediate());
    }

    private int absolute() {
        return fetch() | (fetch() << 8);
    }

    private int zeroPage(int index) {
        cycles++;
        return (fetch() + index) & 0xFF;
    }

    private int indexed(int base, int index, boolean writes) {
        int address = base + index;
        if (writes || address >> 8 != base >> 8) {
            cycles++;
            bus.readInPassing((base & 0xFF00) | (address & 0xFF));
        }
        return address & 0xFFFF;
    }

    /** Reads an address as the chip does: its high byte comes from the same page as its low byte. */
    private int pointer(int at) {
        return read(at) | (read((at & 0xFF00) | ((at + 1) & 0xFF)) << 8);
    }

    void pushWord(int value) {
        push((value >> 8) & 0xFF);
        push(value & 0xFF);
    }

    void push(int value) {
        write(0x100 + stackPointer, value);
        stackPointer = (stackPointer - 1) & 0xFF;
    }

    private int pullFirst() {
        cycles++;
        return pull();
    }

    int pull() {
        stackPointer = (stackPointer + 1) & 0xFF;
        return read(0x100 + stackPointer);
    }

    private int read(int address) {
        cycles++;
        return bus.read(address);
    }

    private void write(int address, int value) {
        cycles++;
        bus.write(address, value);
    }
}
