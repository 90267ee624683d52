package ual.backend.avr.isa;

import static ual.backend.avr.isa.Registers.ANY;
import static ual.backend.avr.isa.Registers.EVEN;
import static ual.backend.avr.isa.Registers.MIDDLE;
import static ual.backend.avr.isa.Registers.UPPER;
import static ual.backend.avr.isa.Registers.WORDS;

import ual.codegen.assembly.Encoding;
import ual.codegen.machine.RegisterSet;

/**
 * The instructions that we use, from the AVR Instruction Set Manual. In the text and in the bits, D and R are registers
 * and K is a constant; P is a port, whose number goes in the field D. A register's field holds its rank in the instruction's register class.
 */
public enum Opcode {
    ADD("add D, R", "0000 11RD DDDD RRRR", ANY, Effect.COMPUTES),
    ADC("adc D, R", "0001 11RD DDDD RRRR", ANY, Effect.CARRIES),
    SUB("sub D, R", "0001 10RD DDDD RRRR", ANY, Effect.COMPUTES),
    SBC("sbc D, R", "0000 10RD DDDD RRRR", ANY, Effect.CARRIES),
    AND("and D, R", "0010 00RD DDDD RRRR", ANY, Effect.KEEPS_CARRY),
    OR("or D, R", "0010 10RD DDDD RRRR", ANY, Effect.KEEPS_CARRY),
    EOR("eor D, R", "0010 01RD DDDD RRRR", ANY, Effect.KEEPS_CARRY),
    CP("cp D, R", "0001 01RD DDDD RRRR", ANY, Effect.COMPARES),
    CPC("cpc D, R", "0000 01RD DDDD RRRR", ANY, Effect.COMPARES_ON),
    CPI("cpi D, K", "0011 KKKK DDDD KKKK", UPPER, Effect.COMPARES),
    SUBI("subi D, K", "0101 KKKK DDDD KKKK", UPPER, Effect.COMPUTES),
    SBCI("sbci D, K", "0100 KKKK DDDD KKKK", UPPER, Effect.CARRIES),
    ANDI("andi D, K", "0111 KKKK DDDD KKKK", UPPER, Effect.KEEPS_CARRY),
    ORI("ori D, K", "0110 KKKK DDDD KKKK", UPPER, Effect.KEEPS_CARRY),
    ADIW("adiw D, K", "1001 0110 KKDD KKKK", WORDS, Effect.COMPUTES),
    SBIW("sbiw D, K", "1001 0111 KKDD KKKK", WORDS, Effect.COMPUTES),
    COM("com D", "1001 010D DDDD 0000", ANY, Effect.COMPUTES),
    NEG("neg D", "1001 010D DDDD 0001", ANY, Effect.COMPUTES),
    SWAP("swap D", "1001 010D DDDD 0010", ANY, Effect.LOADS),
    INC("inc D", "1001 010D DDDD 0011", ANY, Effect.KEEPS_CARRY),
    DEC("dec D", "1001 010D DDDD 1010", ANY, Effect.KEEPS_CARRY),
    ASR("asr D", "1001 010D DDDD 0101", ANY, Effect.COMPUTES),
    LSR("lsr D", "1001 010D DDDD 0110", ANY, Effect.COMPUTES),
    ROR("ror D", "1001 010D DDDD 0111", ANY, Effect.CARRIES),
    MUL("mul D, R", "1001 11RD DDDD RRRR", ANY, Effect.MULTIPLIES),
    MULS("muls D, R", "0000 0010 DDDD RRRR", UPPER, Effect.MULTIPLIES),
    MULSU("mulsu D, R", "0000 0011 0DDD 0RRR", MIDDLE, Effect.MULTIPLIES),

    FMUL("fmul D, R", "0000 0011 0DDD 1RRR", MIDDLE, Effect.MULTIPLIES),
    FMULS("fmuls D, R", "0000 0011 1DDD 0RRR", MIDDLE, Effect.MULTIPLIES),
    FMULSU("fmulsu D, R", "0000 0011 1DDD 1RRR", MIDDLE, Effect.MULTIPLIES),
    BST("bst D, K", "1111 101D DDDD 0KKK", ANY, Effect.STORES),
    BLD("bld D, K", "1111 100D DDDD 0KKK", ANY, Effect.LOADS),

    MOV("mov D, R", "0010 11RD DDDD RRRR", ANY, Effect.LOADS),
    MOVW("movw D, R", "0000 0001 DDDD RRRR", EVEN, Effect.LOADS),
    LDI("ldi D, K", "1110 KKKK DDDD KKKK", UPPER, Effect.LOADS),
    LDS("lds D, K", "1001 000D DDDD 0000 KKKK KKKK KKKK KKKK", ANY, Effect.LOADS),
    STS("sts K, D", "1001 001D DDDD 0000 KKKK KKKK KKKK KKKK", ANY, Effect.STORES),
    IN("in D, K", "1011 0KKD DDDD KKKK", ANY, Effect.LOADS),
    OUT("out K, D", "1011 1KKD DDDD KKKK", ANY, Effect.STORES),
    LD_X("ld D, X", "1001 000D DDDD 1100", ANY, Effect.LOADS),
    LD_X_UP("ld D, X+", "1001 000D DDDD 1101", ANY, Effect.LOADS),
    LD_X_DOWN("ld D, -X", "1001 000D DDDD 1110", ANY, Effect.LOADS),
    LD_Y("ldd D, Y+K", "10K0 KK0D DDDD 1KKK", ANY, Effect.LOADS),
    LD_Y_UP("ld D, Y+", "1001 000D DDDD 1001", ANY, Effect.LOADS),
    LD_Y_DOWN("ld D, -Y", "1001 000D DDDD 1010", ANY, Effect.LOADS),
    LD_Z("ldd D, Z+K", "10K0 KK0D DDDD 0KKK", ANY, Effect.LOADS),
    LD_Z_UP("ld D, Z+", "1001 000D DDDD 0001", ANY, Effect.LOADS),
    LD_Z_DOWN("ld D, -Z", "1001 000D DDDD 0010", ANY, Effect.LOADS),
    ST_X("st X, D", "1001 001D DDDD 1100", ANY, Effect.STORES),
    ST_X_UP("st X+, D", "1001 001D DDDD 1101", ANY, Effect.STORES),
    ST_X_DOWN("st -X, D", "1001 001D DDDD 1110", ANY, Effect.STORES),
    ST_Y("std Y+K, D", "10K0 KK1D DDDD 1KKK", ANY, Effect.STORES),
    ST_Y_UP("st Y+, D", "1001 001D DDDD 1001", ANY, Effect.STORES),
    ST_Y_DOWN("st -Y, D", "1001 001D DDDD 1010", ANY, Effect.STORES),
    ST_Z("std Z+K, D", "10K0 KK1D DDDD 0KKK", ANY, Effect.STORES),
    ST_Z_UP("st Z+, D", "1001 001D DDDD 0001", ANY, Effect.STORES),
    ST_Z_DOWN("st -Z, D", "1001 001D DDDD 0010", ANY, Effect.STORES),
    LPM("lpm D, Z", "1001 000D DDDD 0100", ANY, Effect.LOADS),
    LPM_UP("lpm D, Z+", "1001 000D DDDD 0101", ANY, Effect.LOADS),
    PUSH("push D", "1001 001D DDDD 1111", ANY, Effect.STORES),
    POP("pop D", "1001 000D DDDD 1111", ANY, Effect.LOADS),

    SBI("sbi P, K", "1001 1010 DDDD DKKK", ANY, Effect.STORES),
    CBI("cbi P, K", "1001 1000 DDDD DKKK", ANY, Effect.STORES),

    SBIC("sbic P, K", "1001 1001 DDDD DKKK", ANY, Effect.CONTROLS),
    SBIS("sbis P, K", "1001 1011 DDDD DKKK", ANY, Effect.CONTROLS),
    CPSE("cpse D, R", "0001 00RD DDDD RRRR", ANY, Effect.CONTROLS),
    SBRC("sbrc D, K", "1111 110D DDDD 0KKK", ANY, Effect.CONTROLS),
    SBRS("sbrs D, K", "1111 111D DDDD 0KKK", ANY, Effect.CONTROLS),
    BREQ("breq K", "1111 00KK KKKK K001", ANY, Effect.CONTROLS),
    BRNE("brne K", "1111 01KK KKKK K001", ANY, Effect.CONTROLS),
    BRLO("brlo K", "1111 00KK KKKK K000", ANY, Effect.CONTROLS),
    BRSH("brsh K", "1111 01KK KKKK K000", ANY, Effect.CONTROLS),
    BRLT("brlt K", "1111 00KK KKKK K100", ANY, Effect.CONTROLS),
    BRGE("brge K", "1111 01KK KKKK K100", ANY, Effect.CONTROLS),
    BRMI("brmi K", "1111 00KK KKKK K010", ANY, Effect.CONTROLS),
    BRPL("brpl K", "1111 01KK KKKK K010", ANY, Effect.CONTROLS),
    BRVS("brvs K", "1111 00KK KKKK K011", ANY, Effect.CONTROLS),
    BRVC("brvc K", "1111 01KK KKKK K011", ANY, Effect.CONTROLS),
    BRHS("brhs K", "1111 00KK KKKK K101", ANY, Effect.CONTROLS),
    BRHC("brhc K", "1111 01KK KKKK K101", ANY, Effect.CONTROLS),
    BRTS("brts K", "1111 00KK KKKK K110", ANY, Effect.CONTROLS),
    BRTC("brtc K", "1111 01KK KKKK K110", ANY, Effect.CONTROLS),
    RJMP("rjmp K", "1100 KKKK KKKK KKKK", ANY, Effect.CONTROLS),
    RCALL("rcall K", "1101 KKKK KKKK KKKK", ANY, Effect.CONTROLS),
    JMP("jmp K", "1001 010K KKKK 110K KKKK KKKK KKKK KKKK", ANY, Effect.CONTROLS),
    CALL("call K", "1001 010K KKKK 111K KKKK KKKK KKKK KKKK", ANY, Effect.CONTROLS),
    IJMP("ijmp", "1001 0100 0000 1001", ANY, Effect.CONTROLS),
    RET("ret", "1001 0101 0000 1000", ANY, Effect.CONTROLS),
    RETI("reti", "1001 0101 0001 1000", ANY, Effect.CONTROLS),
    SEC("sec", "1001 0100 0000 1000", ANY, Effect.CONTROLS),
    CLC("clc", "1001 0100 1000 1000", ANY, Effect.CONTROLS),
    SET("set", "1001 0100 0110 1000", ANY, Effect.CONTROLS),
    CLT("clt", "1001 0100 1110 1000", ANY, Effect.CONTROLS),
    NOP("nop", "0000 0000 0000 0000", ANY, Effect.CONTROLS),
    WDR("wdr", "1001 0101 1010 1000", ANY, Effect.CONTROLS),
    SEI("sei", "1001 0100 0111 1000", ANY, Effect.CONTROLS),
    CLI("cli", "1001 0100 1111 1000", ANY, Effect.CONTROLS),
    SLEEP("sleep", "1001 0101 1000 1000", ANY, Effect.CONTROLS);

    /** What an instruction does to its register D and to the flags. */
    public enum Effect {
        /** Writes D and keeps the flags. */
        LOADS,
        /** Writes D and sets the flags. */
        COMPUTES,
        /** The same, but for the carry. */
        KEEPS_CARRY,
        /** Reads the flags, writes D and sets them. */
        CARRIES,
        COMPARES,
        /** Reads the flags and sets them. */
        COMPARES_ON,
        /** Writes r0, r1 and flags. */
        MULTIPLIES,
        STORES,
        CONTROLS
    }

    private final String text;
    private final String bits;

    @SuppressWarnings("ImmutableEnumChecker") // A record of integers.
    private final RegisterSet registers;

    private final Effect effect;

    Opcode(String text, String bits, RegisterSet registers, Effect effect) {
        this.text = text;
        this.bits = bits.replace(" ", "");
        this.registers = registers;
        this.effect = effect;
    }

    /** With the letters of its fields in place of its operands. */
    public String text() {
        return text;
    }

    /** Whether its constant is a distance in words. */
    public boolean isRelative() {
        return effect == Effect.CONTROLS && (width('K') == 7 || width('K') == 12);
    }

    public RegisterSet registers() {
        return registers;
    }

    public Effect effect() {
        return effect;
    }

    public int size() {
        return bits.length() / 8;
    }

    /** The number of bits of the field D, R or K. */
    public int width(char field) {
        int width = 0;
        for (int i = 0; i < bits.length(); i++) {
            width += bits.charAt(i) == field ? 1 : 0;
        }
        return width;
    }

    public boolean writesRegister() {
        return effect == Effect.LOADS
                || effect == Effect.COMPUTES
                || effect == Effect.KEEPS_CARRY
                || effect == Effect.CARRIES;
    }

    public boolean readsFlags() {
        return effect == Effect.CARRIES || effect == Effect.COMPARES_ON;
    }

    public boolean writesFlags() {
        return effect != Effect.LOADS && effect != Effect.STORES && effect != Effect.CONTROLS;
    }

    /** The pair that it steps up or down, or -1. */
    public int steppedPointer() {
        return switch (this) {
            case LD_X_UP, LD_X_DOWN, ST_X_UP, ST_X_DOWN -> Registers.X;
            case LD_Y_UP, LD_Y_DOWN, ST_Y_UP, ST_Y_DOWN -> Registers.Y;
            case LD_Z_UP, LD_Z_DOWN, ST_Z_UP, ST_Z_DOWN, LPM_UP -> Registers.Z;
            default -> -1;
        };
    }

    /** The branch or skip that is taken when this one is not. */
    public Opcode opposite() {
        return switch (this) {
            case BREQ -> BRNE;
            case BRNE -> BREQ;
            case BRLO -> BRSH;
            case BRSH -> BRLO;
            case BRLT -> BRGE;
            case BRGE -> BRLT;
            case BRMI -> BRPL;
            case BRPL -> BRMI;
            case SBRC -> SBRS;
            case SBRS -> SBRC;
            default -> throw new IllegalArgumentException(this + " has no opposite");
        };
    }

    public void encode(int d, int r, int k, Encoding out) {
        int[] fields = {bits.indexOf('D') < 0 ? 0 : rank(d), bits.indexOf('R') < 0 ? 0 : rank(r), k};
        int code = 0;
        for (int place = 0; place < bits.length(); place++) {
            char bit = bits.charAt(bits.length() - 1 - place);
            int field = "DRK".indexOf(bit);
            if (field < 0) {
                code |= (bit - '0') << place;
            } else {
                code |= (fields[field] & 1) << place;
                fields[field] >>= 1;
            }
        }
        if (size() == 4) {
            out.add(code >>> 16, 2);
        }
        out.add(code, 2);
    }

    public String print(int d, int r, String k) {
        if (d == r && (this == ADD || this == ADC)) {
            return (this == ADD ? "lsl r" : "rol r") + d;
        }
        return text.replace("D", "r" + d)
                .replace("R", "r" + r)
                .replace("P", Integer.toString(d))
                .replace("K", k);
    }

    private int rank(int register) {
        if (!registers.contains(register)) {
            throw new IllegalArgumentException(this + " cannot take r" + register);
        }
        return Long.bitCount(registers.first() & ((1L << register) - 1));
    }
}
