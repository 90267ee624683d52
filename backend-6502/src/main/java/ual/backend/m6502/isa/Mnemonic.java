package ual.backend.m6502.isa;

import java.util.EnumMap;
import java.util.Map;

/**
 * The instruction table. A row has the opcode for each {@link Mode}, in order, then the {@link Resource}s that are read
 * and those that are written: the registers, the flags c, z and v, m for the operand and ! for control.
 */
public enum Mnemonic {
    ADC("-- 69 65 75 -- 6D 7D 79 61 71 -- --", "acm", "aczv"),
    AND("-- 29 25 35 -- 2D 3D 39 21 31 -- --", "am", "az"),
    ASL("0A -- 06 16 -- 0E 1E -- -- -- -- --", "m", "mcz"),
    BCC("-- -- -- -- -- -- -- -- -- -- -- 90", "c", "!"),
    BCS("-- -- -- -- -- -- -- -- -- -- -- B0", "c", "!"),
    BEQ("-- -- -- -- -- -- -- -- -- -- -- F0", "z", "!"),
    BIT("-- -- 24 -- -- 2C -- -- -- -- -- --", "am", "zv"),
    BMI("-- -- -- -- -- -- -- -- -- -- -- 30", "z", "!"),
    BNE("-- -- -- -- -- -- -- -- -- -- -- D0", "z", "!"),
    BPL("-- -- -- -- -- -- -- -- -- -- -- 10", "z", "!"),
    BRK("00 -- -- -- -- -- -- -- -- -- -- --", "axyczv", "!"),
    BVC("-- -- -- -- -- -- -- -- -- -- -- 50", "v", "!"),
    BVS("-- -- -- -- -- -- -- -- -- -- -- 70", "v", "!"),
    CLC("18 -- -- -- -- -- -- -- -- -- -- --", "", "c"),
    CLD("D8 -- -- -- -- -- -- -- -- -- -- --", "", "!"),
    CLI("58 -- -- -- -- -- -- -- -- -- -- --", "", "!"),
    CLV("B8 -- -- -- -- -- -- -- -- -- -- --", "", "v"),
    CMP("-- C9 C5 D5 -- CD DD D9 C1 D1 -- --", "am", "cz"),
    CPX("-- E0 E4 -- -- EC -- -- -- -- -- --", "xm", "cz"),
    CPY("-- C0 C4 -- -- CC -- -- -- -- -- --", "ym", "cz"),
    DEC("-- -- C6 D6 -- CE DE -- -- -- -- --", "m", "mz"),
    DEX("CA -- -- -- -- -- -- -- -- -- -- --", "x", "xz"),
    DEY("88 -- -- -- -- -- -- -- -- -- -- --", "y", "yz"),
    EOR("-- 49 45 55 -- 4D 5D 59 41 51 -- --", "am", "az"),
    INC("-- -- E6 F6 -- EE FE -- -- -- -- --", "m", "mz"),
    INX("E8 -- -- -- -- -- -- -- -- -- -- --", "x", "xz"),
    INY("C8 -- -- -- -- -- -- -- -- -- -- --", "y", "yz"),
    JMP("-- -- -- -- -- 4C -- -- -- -- 6C --", "", "!"),
    JSR("-- -- -- -- -- 20 -- -- -- -- -- --", "", "axyczv!"),
    LDA("-- A9 A5 B5 -- AD BD B9 A1 B1 -- --", "m", "az"),
    LDX("-- A2 A6 -- B6 AE -- BE -- -- -- --", "m", "xz"),
    LDY("-- A0 A4 B4 -- AC BC -- -- -- -- --", "m", "yz"),
    LSR("4A -- 46 56 -- 4E 5E -- -- -- -- --", "m", "mcz"),
    NOP("EA -- -- -- -- -- -- -- -- -- -- --", "", "!"),
    ORA("-- 09 05 15 -- 0D 1D 19 01 11 -- --", "am", "az"),
    PHA("48 -- -- -- -- -- -- -- -- -- -- --", "a", "!"),
    PHP("08 -- -- -- -- -- -- -- -- -- -- --", "czv", "!"),
    PLA("68 -- -- -- -- -- -- -- -- -- -- --", "", "az!"),
    PLP("28 -- -- -- -- -- -- -- -- -- -- --", "", "czv!"),
    ROL("2A -- 26 36 -- 2E 3E -- -- -- -- --", "mc", "mcz"),
    ROR("6A -- 66 76 -- 6E 7E -- -- -- -- --", "mc", "mcz"),
    RTI("40 -- -- -- -- -- -- -- -- -- -- --", "axy", "!"),
    RTS("60 -- -- -- -- -- -- -- -- -- -- --", "", "!"),
    SBC("-- E9 E5 F5 -- ED FD F9 E1 F1 -- --", "acm", "aczv"),
    SEC("38 -- -- -- -- -- -- -- -- -- -- --", "", "c"),
    SED("F8 -- -- -- -- -- -- -- -- -- -- --", "", "!"),
    SEI("78 -- -- -- -- -- -- -- -- -- -- --", "", "!"),
    STA("-- -- 85 95 -- 8D 9D 99 81 91 -- --", "a", "m"),
    STX("-- -- 86 -- 96 8E -- -- -- -- -- --", "x", "m"),
    STY("-- -- 84 94 -- 8C -- -- -- -- -- --", "y", "m"),
    TAX("AA -- -- -- -- -- -- -- -- -- -- --", "a", "xz"),
    TAY("A8 -- -- -- -- -- -- -- -- -- -- --", "a", "yz"),
    TSX("BA -- -- -- -- -- -- -- -- -- -- --", "", "xz!"),
    TXA("8A -- -- -- -- -- -- -- -- -- -- --", "x", "az"),
    TXS("9A -- -- -- -- -- -- -- -- -- -- --", "x", "!"),
    TYA("98 -- -- -- -- -- -- -- -- -- -- --", "y", "az");

    private static final int ABSENT = -1;

    @SuppressWarnings("ImmutableEnumChecker") // It is filled once, and never handed out.
    private final Map<Mode, Integer> opcodes = new EnumMap<>(Mode.class);

    private final int reads;
    private final int writes;

    Mnemonic(String row, String reads, String writes) {
        int column = 0;
        for (Mode mode : Mode.values()) {
            if (row.charAt(column) != '-') {
                opcodes.put(mode, Integer.parseInt(row.substring(column, column + 2), 16));
            }
            column += 3;
        }
        this.reads = Resource.parse(reads);
        this.writes = Resource.parse(writes);
    }

    public boolean has(Mode mode) {
        return opcodes.containsKey(mode);
    }

    int opcode(Mode mode) {
        return opcodes.getOrDefault(mode, ABSENT);
    }

    public int reads(Mode mode) {
        return resolve(reads, mode) | mode.reads();
    }

    public int writes(Mode mode) {
        return resolve(writes, mode);
    }

    private static int resolve(int resources, Mode mode) {
        if ((resources & Resource.OPERAND) == 0 || mode.reachesMemory()) {
            return resources;
        }
        return (resources & ~Resource.OPERAND) | (mode == Mode.IMPLIED ? Resource.A : 0);
    }

    /** When no page is crossed and no branch is taken. */
    public int cycles(Mode mode) {
        boolean stores = (writes & Resource.OPERAND) != 0;
        int modifying = stores && (reads & Resource.OPERAND) != 0 ? 2 : 0;
        return switch (mode) {
            case IMPLIED ->
                switch (this) {
                    case PHA, PHP -> 3;
                    case PLA, PLP -> 4;
                    case RTS, RTI -> 6;
                    case BRK -> 7;
                    default -> 2;
                };
            case IMMEDIATE, RELATIVE -> 2;
            case ZERO_PAGE -> 3 + modifying;
            case ZERO_PAGE_X, ZERO_PAGE_Y -> 4 + modifying;
            case ABSOLUTE -> this == JMP ? 3 : this == JSR ? 6 : 4 + modifying;
            case ABSOLUTE_X, ABSOLUTE_Y -> (stores ? 5 : 4) + modifying;
            case INDIRECT_X -> 6;
            case INDIRECT_Y -> stores ? 6 : 5;
            case INDIRECT -> 5;
        };
    }

    /** The branch that is taken when this one is not. */
    public Mnemonic opposite() {
        return switch (this) {
            case BCC -> BCS;
            case BCS -> BCC;
            case BEQ -> BNE;
            case BNE -> BEQ;
            case BMI -> BPL;
            case BPL -> BMI;
            case BVC -> BVS;
            case BVS -> BVC;
            default -> throw new IllegalStateException(this + " is not a branch");
        };
    }
}
