package ual.simulation.simulator;

/** ARMv6-M on the main stack, with interrupts that do not nest, and the Cortex-M0's timings for no wait states and the one-cycle multiplier. */
final class CortexM0 {
    /** Memory, in accesses of 1, 2 or 4 bytes. */
    interface Bus {
        int read(int address, int size);

        void write(int address, int size, int value);

        void semihost(int operation, int argument);
    }

    private static final int SP = 13;
    private static final int LR = 14;
    private static final int PC = 15;
    private static final int RETURN_TO_THREAD = 0xFFFFFFF9;
    private static final int FIRST_INTERRUPT_VECTOR = 16;
    private static final int INTERRUPT_CYCLES = 16;

    /** r0 to r3, r12, lr and pc: what an interrupt pushes, below the status. */
    private static final int FRAME = 0xD00F;

    private static final int THUMB_STATE = 1 << 24;
    private static final int WAS_REALIGNED = 1 << 9;

    private final byte[] flash;
    private final Bus bus;
    private final int[] r = new int[16];
    private int next;
    private boolean negative;
    private boolean zero;
    private boolean carry;
    private boolean overflow;
    private int primask;
    private boolean isInHandler;

    /** Whether the core waits for an interrupt. */
    boolean isAsleep;

    CortexM0(byte[] flash, Bus bus, int stackTop, int reset) {
        this.flash = flash;
        this.bus = bus;
        for (int i = 0; i < r.length; i++) {
            r[i] = 0x9E3779B1 * (i + 1);
        }
        r[SP] = stackTop & ~3;
        next = reset & ~1;
    }

    int programCounter() {
        return next;
    }

    boolean isInterruptible() {
        return primask == 0 && !isInHandler;
    }

    /** Enters a handler, and gives the cycles that this takes. */
    int interrupt(int number) {
        int status = (negative ? 8 : 0) | (zero ? 4 : 0) | (carry ? 2 : 0) | (overflow ? 1 : 0);
        status = (status << 28) | THUMB_STATE | ((r[SP] & 4) == 0 ? 0 : WAS_REALIGNED);
        r[SP] = (r[SP] & ~7) - 32;
        r[PC] = next;
        bus.write(transferList(false, r[SP], FRAME), 4, status);
        r[LR] = RETURN_TO_THREAD;
        isInHandler = true;
        exchange(bus.read(4 * (FIRST_INTERRUPT_VECTOR + number), 4));
        return INTERRUPT_CYCLES;
    }

    private int leaveHandler() {
        int status = bus.read(transferList(true, r[SP], FRAME), 4);
        r[SP] += (status & WAS_REALIGNED) == 0 ? 32 : 36;
        negative = status < 0;
        zero = (status << 1) < 0;
        carry = (status << 2) < 0;
        overflow = (status << 3) < 0;
        isInHandler = false;
        jump(r[PC]);
        return INTERRUPT_CYCLES;
    }

    /** Runs one instruction and gives its cycles. */
    int step() {
        r[PC] = next + 4;
        int op = fetch();
        int low = op & 7;
        int middle = r[(op >> 3) & 7];
        int upper = (op >> 8) & 7;
        int five = (op >> 6) & 31;
        int eight = op & 0xFF;
        switch (op >> 11) {
            case 0 -> r[low] = shiftLeft(middle, five);
            case 1 -> r[low] = shiftRight(Integer.toUnsignedLong(middle), five == 0 ? 32 : five);
            case 2 -> r[low] = shiftRight(middle, five == 0 ? 32 : five);
            case 3 -> {
                int operand = (op & 0x400) == 0 ? r[five & 7] : five & 7;
                r[low] = (op & 0x200) == 0 ? add(middle, operand, false) : add(middle, ~operand, true);
            }
            case 4 -> r[upper] = flags(eight);
            case 5 -> add(r[upper], ~eight, true);
            case 6 -> r[upper] = add(r[upper], eight, false);
            case 7 -> r[upper] = add(r[upper], ~eight, true);
            case 8 -> {
                if ((op & 0x400) != 0) {
                    return anyRegisters(op);
                }
                dataProcessing(five & 15, low, middle);
            }
            case 20 -> r[upper] = (r[PC] & ~3) + 4 * eight;
            case 21 -> r[upper] = r[SP] + 4 * eight;
            case 22, 23 -> {
                return miscellaneous(op, low, middle);
            }
            case 24, 25 -> {
                return transferMany(op, upper, eight);
            }
            case 26, 27 -> {
                return holds((op >> 8) & 15, op) ? jump(r[PC] + 2 * (byte) op) : 1;
            }
            case 28 -> {
                return jump(r[PC] + ((op << 21) >> 20));
            }
            case 29, 30, 31 -> {
                return wide(op, fetch());
            }
            default -> {
                loadOrStore(op, low, middle, five);
                return 2;
            }
        }
        return 1;
    }

    private void dataProcessing(int operation, int d, int value) {
        int old = r[d];
        int count = value & 0xFF;
        switch (operation) {
            case 0 -> r[d] = flags(old & value);
            case 1 -> r[d] = flags(old ^ value);
            case 2 -> r[d] = shiftLeft(old, count);
            case 3 -> r[d] = shiftRight(Integer.toUnsignedLong(old), count);
            case 4 -> r[d] = shiftRight(old, count);
            case 5 -> r[d] = add(old, value, carry);
            case 6 -> r[d] = add(old, ~value, carry);
            case 7 -> {
                r[d] = flags(Integer.rotateRight(old, count));
                carry = count == 0 ? carry : negative;
            }
            case 8 -> flags(old & value);
            case 9 -> r[d] = add(0, ~value, true);
            case 10 -> add(old, ~value, true);
            case 11 -> add(old, value, false);
            case 12 -> r[d] = flags(old | value);
            case 13 -> r[d] = flags(old * value);
            case 14 -> r[d] = flags(old & ~value);
            default -> r[d] = flags(~value);
        }
    }

    private int anyRegisters(int op) {
        int d = ((op >> 4) & 8) | (op & 7);
        int value = r[(op >> 3) & 15];
        switch ((op >> 8) & 3) {
            case 0 -> {
                return set(d, r[d] + value);
            }
            case 1 -> {
                require((op & 0xC0) != 0, op);
                add(r[d], ~value, true);
                return 1;
            }
            case 2 -> {
                return set(d, value);
            }
            default -> {
                require((op & 7) == 0, op);
                if ((op & 0x80) != 0) {
                    r[LR] = next | 1;
                }
                return exchange(value);
            }
        }
    }

    private int set(int d, int value) {
        if (d == PC) {
            return jump(value & ~1);
        }
        if (d == SP && (value & 3) != 0) {
            throw new Crash("unaligned stack pointer", value);
        }
        r[d] = value;
        return 1;
    }

    private void loadOrStore(int op, int t, int base, int five) {
        boolean loads = (op & 0x800) != 0;
        switch (op >> 12) {
            case 4 -> transfer(true, (op >> 8) & 7, (r[PC] & ~3) + 4 * (op & 0xFF), 4);
            case 5 -> {
                int address = base + r[five & 7];
                switch ((op >> 9) & 7) {
                    case 3 -> r[t] = (byte) bus.read(address, 1);
                    case 7 -> r[t] = (short) bus.read(address, 2);
                    default -> transfer(loads, t, address, 4 >> ((op >> 9) & 3));
                }
            }
            case 6 -> transfer(loads, t, base + 4 * five, 4);
            case 7 -> transfer(loads, t, base + five, 1);
            case 8 -> transfer(loads, t, base + 2 * five, 2);
            default -> transfer(loads, (op >> 8) & 7, r[SP] + 4 * (op & 0xFF), 4);
        }
    }

    private void transfer(boolean loads, int t, int address, int size) {
        if (loads) {
            r[t] = bus.read(address, size);
        } else {
            bus.write(address, size, r[t]);
        }
    }

    private int transferMany(int op, int base, int list) {
        boolean loads = (op & 0x800) != 0;
        boolean listsBase = ((list >> base) & 1) != 0;
        require(list != 0 && (loads || !listsBase || Integer.numberOfTrailingZeros(list) == base), op);
        int end = transferList(loads, r[base], list);
        if (!loads || !listsBase) {
            r[base] = end;
        }
        return 1 + Integer.bitCount(list);
    }

    private int transferList(boolean loads, int start, int list) {
        int address = start;
        for (int rest = list; rest != 0; rest &= rest - 1) {
            transfer(loads, Integer.numberOfTrailingZeros(rest), address, 4);
            address += 4;
        }
        return address;
    }

    private int miscellaneous(int op, int d, int value) {
        int count = Integer.bitCount(op & 0x1FF);
        switch ((op >> 8) & 15) {
            case 0 -> r[SP] += (op & 0x80) == 0 ? 4 * (op & 0x7F) : -4 * (op & 0x7F);
            case 2 ->
                r[d] = switch ((op >> 6) & 3) {
                    case 0 -> (short) value;
                    case 1 -> (byte) value;
                    case 2 -> value & 0xFFFF;
                    default -> value & 0xFF;
                };
            case 4, 5 -> {
                require(count != 0, op);
                r[SP] -= 4 * count;
                transferList(false, r[SP], (op & 0xFF) | ((op & 0x100) << 6));
                return 1 + count;
            }
            case 12, 13 -> {
                require(count != 0, op);
                r[SP] = transferList(true, r[SP], (op & 0xFF) | ((op & 0x100) << 7));
                return 1 + count + ((op & 0x100) == 0 ? 0 : exchange(r[PC]));
            }
            case 6 -> {
                require((op & 0xEF) == 0x62, op);
                primask = (op >> 4) & 1;
            }
            case 10 -> {
                require((op & 0xC0) != 0x80, op);
                int reversed = Integer.reverseBytes(value);
                r[d] = (op & 0x40) == 0
                        ? reversed
                        : (op & 0x80) == 0 ? Integer.rotateRight(reversed, 16) : reversed >> 16;
            }
            case 14 -> {
                require(op == 0xBEAB, op);
                bus.semihost(r[0], r[1]);
            }
            default -> {
                require((op & 0xFF8F) == 0xBF00 && op <= 0xBF40, op);
                isAsleep = op == 0xBF20 || op == 0xBF30;
            }
        }
        return 1;
    }

    private int wide(int first, int second) {
        if (first >> 11 == 30 && (second & 0xD000) == 0xD000) {
            int sign = (first << 21) >> 31;
            int inverted = (((second >> 12) & 2) | ((second >> 11) & 1)) ^ 3;
            int top = (sign << 2) | ((inverted ^ sign) & 3);
            r[LR] = next | 1;
            jump(next + ((top << 22) | ((first & 0x3FF) << 12) | ((second & 0x7FF) << 1)));
        } else if (first == 0xF3EF && (second & 0xF0FF) == 0x8010) {
            r[(second >> 8) & 15] = primask;
        } else if ((first & 0xFFF0) == 0xF380 && second == 0x8810) {
            primask = r[first & 15] & 1;
        } else {
            require(first == 0xF3BF && second >= 0x8F40 && second < 0x8F70, (first << 16) | second);
        }
        return 4;
    }

    private boolean holds(int condition, int op) {
        require(condition < 14, op);
        boolean test =
                switch (condition >> 1) {
                    case 0 -> zero;
                    case 1 -> carry;
                    case 2 -> negative;
                    case 3 -> overflow;
                    case 4 -> carry && !zero;
                    case 5 -> negative == overflow;
                    default -> negative == overflow && !zero;
                };
        return test == ((condition & 1) == 0);
    }

    private int exchange(int target) {
        if (isInHandler && target == RETURN_TO_THREAD) {
            return leaveHandler();
        }
        if ((target & 1) == 0) {
            throw new Crash("jump out of Thumb state, to", target);
        }
        return jump(target - 1);
    }

    private int jump(int target) {
        next = target;
        return 3;
    }

    private int shiftLeft(int value, int count) {
        if (count == 0) {
            return flags(value);
        }
        long shifted = Integer.toUnsignedLong(value) << Math.min(count, 33);
        carry = ((shifted >> 32) & 1) != 0;
        return flags((int) shifted);
    }

    /** The value comes extended with zeros for a logical shift, and with its sign for an arithmetic one. */
    private int shiftRight(long value, int count) {
        if (count != 0) {
            carry = ((value >> (Math.min(count, 33) - 1)) & 1) != 0;
        }
        return flags((int) (value >> Math.min(count, 33)));
    }

    private int add(int left, int right, boolean carryIn) {
        long sum = Integer.toUnsignedLong(left) + Integer.toUnsignedLong(right) + (carryIn ? 1 : 0);
        int result = (int) sum;
        carry = sum >> 32 != 0;
        overflow = ((left ^ result) & (right ^ result)) < 0;
        return flags(result);
    }

    private int flags(int value) {
        negative = value < 0;
        zero = value == 0;
        return value;
    }

    private int fetch() {
        if (next < 0 || next >= flash.length - 1) {
            throw new Crash("jump beyond the program");
        }
        next += 2;
        return (flash[next - 2] & 0xFF) | ((flash[next - 1] & 0xFF) << 8);
    }

    private static void require(boolean isDefined, int op) {
        if (!isDefined) {
            throw new Crash("undefined instruction", op);
        }
    }
}
