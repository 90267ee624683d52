package ual.ir;

import org.jspecify.annotations.Nullable;

/** The instruction sets that inline assembly can be written for. */
public enum Cpu {
    M6502("M6502"),
    AVR("Avr"),
    THUMB("Thumb");

    private final String member;

    Cpu(String member) {
        this.member = member;
    }

    /** Its name in the package {@code asm}. */
    public String member() {
        return member;
    }

    public static @Nullable Cpu named(String member) {
        for (Cpu cpu : values()) {
            if (cpu.member.equals(member)) {
                return cpu;
            }
        }
        return null;
    }
}
