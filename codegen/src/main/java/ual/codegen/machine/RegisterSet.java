package ual.codegen.machine;

import java.util.ArrayList;
import java.util.List;

/** A set of the registers 0 to 255. */
public record RegisterSet(long first, long second, long third, long fourth) {
    public static final RegisterSet NONE = new RegisterSet(0, 0, 0, 0);
    public static final RegisterSet ALL = new RegisterSet(-1, -1, -1, -1);

    public static RegisterSet of(int... registers) {
        RegisterSet set = NONE;
        for (int register : registers) {
            set = set.with(register);
        }
        return set;
    }

    /** Both ends are included. */
    public static RegisterSet range(int from, int to) {
        RegisterSet set = NONE;
        for (int register = from; register <= to; register++) {
            set = set.with(register);
        }
        return set;
    }

    public boolean contains(int register) {
        long word = register < 64 ? first : register < 128 ? second : register < 192 ? third : fourth;
        return register >= 0 && register < 256 && (word & (1L << register)) != 0;
    }

    public RegisterSet with(int register) {
        long bit = 1L << register;
        int word = register / 64;
        return new RegisterSet(
                word == 0 ? first | bit : first,
                word == 1 ? second | bit : second,
                word == 2 ? third | bit : third,
                word == 3 ? fourth | bit : fourth);
    }

    public RegisterSet union(RegisterSet other) {
        return new RegisterSet(first | other.first, second | other.second, third | other.third, fourth | other.fourth);
    }

    public RegisterSet intersect(RegisterSet other) {
        return new RegisterSet(first & other.first, second & other.second, third & other.third, fourth & other.fourth);
    }

    public RegisterSet without(RegisterSet other) {
        return new RegisterSet(
                first & ~other.first, second & ~other.second, third & ~other.third, fourth & ~other.fourth);
    }

    /** The register above each of these. */
    public RegisterSet above() {
        return new RegisterSet(
                first << 1,
                (second << 1) | (first >>> 63),
                (third << 1) | (second >>> 63),
                (fourth << 1) | (third >>> 63));
    }

    /** The register below each of these. */
    public RegisterSet below() {
        return new RegisterSet(
                (first >>> 1) | (second << 63),
                (second >>> 1) | (third << 63),
                (third >>> 1) | (fourth << 63),
                fourth >>> 1);
    }

    public boolean isEmpty() {
        return (first | second | third | fourth) == 0;
    }

    public int size() {
        return Long.bitCount(first) + Long.bitCount(second) + Long.bitCount(third) + Long.bitCount(fourth);
    }

    /** In ascending order. */
    public List<Integer> toList() {
        List<Integer> registers = new ArrayList<>();
        int base = 0;
        for (long word : new long[] {first, second, third, fourth}) {
            for (long rest = word; rest != 0; rest &= rest - 1) {
                registers.add(base + Long.numberOfTrailingZeros(rest));
            }
            base += 64;
        }
        return registers;
    }
}
