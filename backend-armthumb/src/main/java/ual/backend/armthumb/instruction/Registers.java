package ual.backend.armthumb.instruction;

import java.util.StringJoiner;

/** Register numbers, and sets of registers as masks. A mask has a bit for the flags too, above the registers'. */
public final class Registers {
    /** Holds the lowest stack pointer that a recursive function may start with, in programs that have one. */
    public static final int STACK_BOUND = 11;

    public static final int SP = 13;
    public static final int LR = 14;
    public static final int PC = 15;

    public static final int LOW = 0xFF;
    public static final int ALL = 0xFFFF;

    public static final int NZ = 1 << 16;
    public static final int C = 1 << 17;
    public static final int V = 1 << 18;
    public static final int NZC = NZ | C;
    public static final int FLAGS = NZC | V;

    private Registers() {}

    public static int bit(int register) {
        return 1 << register;
    }

    public static boolean has(int mask, int register) {
        return (mask & bit(register)) != 0;
    }

    public static boolean isLow(int register) {
        return register < 8;
    }

    static String name(int register) {
        return switch (register) {
            case SP -> "sp";
            case LR -> "lr";
            case PC -> "pc";
            default -> "r" + register;
        };
    }

    static String list(int mask) {
        StringJoiner names = new StringJoiner(", ", "{", "}");
        for (int register = 0; register <= PC; register++) {
            if (has(mask, register)) {
                names.add(name(register));
            }
        }
        return names.toString();
    }
}
