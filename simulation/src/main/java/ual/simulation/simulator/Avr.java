package ual.simulation.simulator;

/** The AVR core of the ATmega328P: a 16-bit program counter, and the multiplier. */
final class Avr {
    /** The data space above the registers, apart from the stack pointer and the status register. */
    interface DataSpace {
        int read(int address);

        void write(int address, int value);

        /** Sets or clears the bit of a mask, and writes no other. */
        void writeBit(int address, int bit, boolean isSet);

        void sleep(boolean interruptsAreOn);

        void feedWatchdog();
    }

    private static final int C = 0x01;
    private static final int Z = 0x02;
    private static final int N = 0x04;
    private static final int V = 0x08;
    private static final int S = 0x10;
    private static final int H = 0x20;
    private static final int T = 0x40;
    private static final int I = 0x80;
    private static final int IO = 0x20;
    private static final int SPL = 0x5D;
    private static final int SPH = 0x5E;
    private static final int SREG = 0x5F;
    private static final int X_PAIR = 26;
    private static final int Y_PAIR = 28;
    private static final int Z_PAIR = 30;
    private static final int LAST_WORD = 0x3FFF;

    private final byte[] flash;
    private final DataSpace space;
    private final int ramStart;
    private final int[] r = new int[32];
    private int pc;
    private int sp;
    private int sreg;

    /** After interrupts come on, one more instruction runs before any is taken. */
    private boolean holdsInterrupts;

    Avr(byte[] flash, DataSpace space, int ramStart, int ramEnd) {
        this.flash = flash;
        this.space = space;
        this.ramStart = ramStart;
        this.sp = ramEnd - 1;
        for (int i = 0; i < r.length; i++) {
            r[i] = 0x5B + 5 * i;
        }
    }

    int programCounter() {
        return 2 * pc;
    }

    boolean isInterruptible() {
        return (sreg & I) != 0 && !holdsInterrupts;
    }

    /** Calls a vector of two words, and gives the cycles that this takes. */
    int interrupt(int vector) {
        call(2 * vector);
        sreg &= ~I;
        return 4;
    }

    void reset(int ramEnd) {
        pc = 0;
        sreg = 0;
        sp = ramEnd - 1;
    }

    /** Runs one instruction and gives its cycles. */
    int step() {
        holdsInterrupts = (sreg & I) == 0;
        int op = fetch();
        int d = (op >> 4) & 31;
        int high = d | 16;
        int constant = ((op >> 4) & 0xF0) | (op & 15);
        switch (op >> 12) {
            case 0, 1, 2 -> {
                return op < 0x0400 ? pairsAndSignedProducts(op) : twoRegisters(op, d, source(op));
            }
            case 3 -> subtract(r[high], constant, false);
            case 4 -> r[high] = subtract(r[high], constant, true);
            case 5 -> r[high] = subtract(r[high], constant, false);
            case 6 -> r[high] = logic(r[high] | constant);
            case 7 -> r[high] = logic(r[high] & constant);
            case 8, 10 -> {
                int displacement = ((op >> 8) & 0x20) | ((op >> 7) & 0x18) | (op & 7);
                return transfer(op, d, pair((op & 8) == 0 ? Z_PAIR : Y_PAIR) + displacement);
            }
            case 9 -> {
                return groupNine(op, d);
            }
            case 11 -> {
                transfer(op >> 2, d, IO + (((op >> 5) & 0x30) | (op & 15)));
            }
            case 12 -> {
                jump(pc + ((op << 20) >> 20));
                return 2;
            }
            case 13 -> {
                call(pc + ((op << 20) >> 20));
                return 3;
            }
            case 14 -> r[high] = constant;
            default -> {
                return bitsAndBranches(op, d);
            }
        }
        return 1;
    }

    private int source(int op) {
        return r[((op >> 5) & 16) | (op & 15)];
    }

    private int pairsAndSignedProducts(int op) {
        int d = (op >> 4) & 15;
        int s = op & 15;
        switch (op >> 8) {
            case 0 -> {
                require(op == 0, op);
                return 1;
            }
            case 1 -> {
                setPair(2 * d, pair(2 * s));
                return 1;
            }
            case 2 -> {
                return product((byte) r[16 + d] * (byte) r[16 + s], 0);
            }
            default -> {
                int left = r[16 + (d & 7)];
                int right = r[16 + (s & 7)];
                return switch (op & 0x88) {
                    case 0x00 -> product((byte) left * right, 0);
                    case 0x08 -> product(left * right, 1);
                    case 0x80 -> product((byte) left * (byte) right, 1);
                    default -> product((byte) left * right, 1);
                };
            }
        }
    }

    private int product(int value, int shift) {
        setPair(0, value << shift);
        sreg = (sreg & ~(C | Z)) | ((value >> 15) & C) | (pair(0) == 0 ? Z : 0);
        return 2;
    }

    private int twoRegisters(int op, int d, int value) {
        switch (op >> 10) {
            case 1 -> subtract(r[d], value, true);
            case 2 -> r[d] = subtract(r[d], value, true);
            case 3 -> r[d] = add(r[d], value, 0);
            case 4 -> {
                return skipIf(r[d] == value);
            }
            case 5 -> subtract(r[d], value, false);
            case 6 -> r[d] = subtract(r[d], value, false);
            case 7 -> r[d] = add(r[d], value, sreg & C);
            case 8 -> r[d] = logic(r[d] & value);
            case 9 -> r[d] = logic(r[d] ^ value);
            case 10 -> r[d] = logic(r[d] | value);
            default -> r[d] = value;
        }
        return 1;
    }

    private int groupNine(int op, int d) {
        return switch ((op >> 8) & 15) {
            case 0, 1, 2, 3 -> loadOrStore(op, d);
            case 4, 5 -> oneOperand(op, d);
            case 6, 7 -> addToPair(op);
            case 8, 10 -> {
                space.writeBit(IO + ((op >> 3) & 31), 1 << (op & 7), (op & 0x200) != 0);
                yield 2;
            }
            case 9, 11 -> skipIf(((read(IO + ((op >> 3) & 31)) >> (op & 7)) & 1) == ((op >> 9) & 1));
            default -> product(r[d] * source(op), 0);
        };
    }

    private int loadOrStore(int op, int d) {
        boolean stores = (op & 0x200) != 0;
        int mode = op & 15;
        switch (mode) {
            case 0 -> {
                return transfer(op, d, fetch());
            }
            case 4, 5 -> {
                require(!stores && (mode == 4 || d < Z_PAIR), op);
                int address = pair(Z_PAIR);
                setPair(Z_PAIR, address + mode - 4);
                r[d] = flashByte(address);
                return 3;
            }
            case 12 -> {
                return transfer(op, d, pair(X_PAIR));
            }
            case 1, 2, 9, 10, 13, 14 -> {
                int pointer = mode < 8 ? Z_PAIR : mode < 12 ? Y_PAIR : X_PAIR;
                require((d & ~1) != pointer, op);
                boolean increments = (mode & 1) != 0;
                int address = (pair(pointer) - (increments ? 0 : 1)) & 0xFFFF;
                setPair(pointer, address + (increments ? 1 : 0));
                return transfer(op, d, address);
            }
            default -> {
                require(mode == 15, op);
                if (stores) {
                    push(r[d]);
                } else {
                    r[d] = pop();
                }
                return 2;
            }
        }
    }

    /** A store if bit 9 is set, else a load. */
    private int transfer(int op, int d, int address) {
        if ((op & 0x200) != 0) {
            write(address & 0xFFFF, r[d]);
        } else {
            r[d] = read(address & 0xFFFF);
        }
        return 2;
    }

    private int oneOperand(int op, int d) {
        int value = r[d];
        switch (op & 15) {
            case 0 -> {
                r[d] = logic(value ^ 0xFF);
                sreg |= C;
            }
            case 1 -> r[d] = subtract(0, value, false);
            case 2 -> r[d] = ((value << 4) | (value >> 4)) & 0xFF;
            case 3 -> r[d] = signFlags(value + 1, value == 0x7F);
            case 10 -> r[d] = signFlags(value - 1, value == 0x80);
            case 5 -> r[d] = shiftRight(value, value >> 7);
            case 6 -> r[d] = shiftRight(value, 0);
            case 7 -> r[d] = shiftRight(value, sreg & C);
            case 12, 13 -> {
                require((op & 0x1F1) == 0, op);
                jump(fetch());
                return 3;
            }
            case 14, 15 -> {
                require((op & 0x1F1) == 0, op);
                call(fetch());
                return 4;
            }
            default -> {
                return control(op);
            }
        }
        return 1;
    }

    private int control(int op) {
        if ((op & 0xFF0F) == 0x9408) {
            int bit = 1 << ((op >> 4) & 7);
            sreg = (op & 0x80) == 0 ? sreg | bit : sreg & ~bit;
            return 1;
        }
        switch (op) {
            case 0x9409 -> {
                jump(pair(Z_PAIR));
                return 2;
            }
            case 0x9509 -> {
                call(pair(Z_PAIR));
                return 3;
            }
            case 0x9508, 0x9518 -> {
                sreg |= op == 0x9518 ? I : 0;
                jump((pop() << 8) | pop());
                return 4;
            }
            case 0x95C8 -> {
                r[0] = flashByte(pair(Z_PAIR));
                return 3;
            }
            case 0x9588 -> space.sleep((sreg & I) != 0);
            case 0x95A8 -> space.feedWatchdog();
            default -> throw new Crash("undefined instruction", op);
        }
        return 1;
    }

    private int addToPair(int op) {
        int register = 24 + 2 * ((op >> 4) & 3);
        int constant = ((op >> 2) & 0x30) | (op & 15);
        int amount = (op & 0x100) == 0 ? constant : -constant;
        int signed = (short) pair(register) + amount;
        int unsigned = pair(register) + amount;
        setPair(register, unsigned);
        signFlags(r[register + 1], signed != (short) signed);
        sreg = (sreg & ~(C | Z)) | (unsigned >> 16 != 0 ? C : 0) | (pair(register) == 0 ? Z : 0);
        return 2;
    }

    private int bitsAndBranches(int op, int d) {
        int bit = 1 << (op & 7);
        if ((op & 0x800) == 0) {
            if (((sreg & bit) == 0) == ((op & 0x400) == 0)) {
                return 1;
            }
            jump(pc + ((op << 22) >> 25));
            return 2;
        }
        require((op & 8) == 0, op);
        switch ((op >> 9) & 3) {
            case 0 -> r[d] = (sreg & T) == 0 ? r[d] & ~bit : r[d] | bit;
            case 1 -> sreg = (r[d] & bit) == 0 ? sreg & ~T : sreg | T;
            default -> {
                return skipIf(((r[d] & bit) == 0) == ((op & 0x200) == 0));
            }
        }
        return 1;
    }

    private int skipIf(boolean condition) {
        if (!condition) {
            return 1;
        }
        int next = fetch();
        boolean isLong = (next & 0xFC0F) == 0x9000 || (next & 0xFE0C) == 0x940C;
        if (isLong) {
            fetch();
        }
        return isLong ? 3 : 2;
    }

    private int add(int left, int right, int carry) {
        int sum = left + right + carry;
        setCarries(left ^ right ^ sum);
        return signFlags(sum, ((left ^ sum) & (right ^ sum) & 0x80) != 0);
    }

    /** A chained subtraction takes the carry in, and can only clear Z. */
    private int subtract(int left, int right, boolean chained) {
        int before = sreg;
        int difference = left - right - (chained ? before & C : 0);
        setCarries(left ^ right ^ difference);
        int result = signFlags(difference, ((left ^ right) & (left ^ difference) & 0x80) != 0);
        if (chained) {
            sreg &= before | ~Z;
        }
        return result;
    }

    private void setCarries(int carriesIn) {
        sreg = (sreg & ~(C | H)) | ((carriesIn >> 8) & C) | ((carriesIn << 1) & H);
    }

    private int shiftRight(int value, int top) {
        sreg = (sreg & ~C) | (value & C);
        return signFlags((value >> 1) | (top << 7), top != (value & 1));
    }

    private int logic(int value) {
        return signFlags(value, false);
    }

    /** Sets Z, N, V and S, and gives the low byte. */
    private int signFlags(int value, boolean overflows) {
        int result = value & 0xFF;
        int flags = (result >= 0x80 ? N | S : 0) ^ (overflows ? V | S : 0);
        sreg = (sreg & ~(Z | N | V | S)) | flags | (result == 0 ? Z : 0);
        return result;
    }

    private int pair(int low) {
        return r[low] | (r[low + 1] << 8);
    }

    private void setPair(int low, int value) {
        r[low] = value & 0xFF;
        r[low + 1] = (value >> 8) & 0xFF;
    }

    private void jump(int word) {
        pc = word & LAST_WORD;
    }

    private void call(int word) {
        push(pc & 0xFF);
        push(pc >> 8);
        jump(word);
    }

    private void push(int value) {
        if (sp < ramStart) {
            throw new Crash("the stack has left the RAM:", sp);
        }
        space.write(sp--, value);
    }

    private int pop() {
        return space.read(++sp);
    }

    private int read(int address) {
        return switch (address) {
            case SPL -> sp & 0xFF;
            case SPH -> sp >> 8;
            case SREG -> sreg;
            default -> address < IO ? r[address] : space.read(address);
        };
    }

    private void write(int address, int value) {
        if (address < IO) {
            throw new Crash("wild write to the registers, at", address);
        }
        switch (address) {
            case SPL -> sp = (sp & 0xFF00) | value;
            case SPH -> {
                if ((sreg & I) != 0) {
                    throw new Crash("half of the stack pointer changes while interrupts are on");
                }
                sp = (sp & 0xFF) | (value << 8);
            }
            case SREG -> sreg = value;
            default -> space.write(address, value);
        }
    }

    private int fetch() {
        int at = 2 * pc;
        if (at + 1 >= flash.length) {
            throw new Crash("jump beyond the program");
        }
        jump(pc + 1);
        return (flash[at] & 0xFF) | ((flash[at + 1] & 0xFF) << 8);
    }

    /** The chip ignores the address bits that it has no flash for. */
    private int flashByte(int address) {
        int at = address & (2 * LAST_WORD + 1);
        return at < flash.length ? flash[at] & 0xFF : 0xFF;
    }

    private static void require(boolean isDefined, int op) {
        if (!isDefined) {
            throw new Crash("undefined instruction", op);
        }
    }
}
