package ual.backend.armthumb.instruction;

import static ual.backend.armthumb.instruction.Registers.FLAGS;
import static ual.backend.armthumb.instruction.Registers.NZ;
import static ual.backend.armthumb.instruction.Registers.NZC;

/**
 * The instructions. Each row's text and bits drive the printer, the encoder, the parser and the analyses alike.
 *
 * <p>The first register is {@code D} if it is written, {@code X} if it is read and written, and {@code S} if it is
 * only read. {@code N} and {@code M} are read. {@code I} is an unsigned number, stored divided by the scale ({@code J} holds its bits from 12 up), {@code L}
 * a list of registers, and {@code T} a branch's target.
 */
public enum Form {
    LSLS_IMMEDIATE("lsls D, N, #I", "00000IIIIINNNDDD", NZC),
    LSRS_IMMEDIATE("lsrs D, N, #I", "00001IIIIINNNDDD", NZC),
    ASRS_IMMEDIATE("asrs D, N, #I", "00010IIIIINNNDDD", NZC),
    ADDS("adds D, N, M", "0001100MMMNNNDDD", FLAGS),
    SUBS("subs D, N, M", "0001101MMMNNNDDD", FLAGS),
    ADDS_TINY("adds D, N, #I", "0001110IIINNNDDD", FLAGS),
    SUBS_TINY("subs D, N, #I", "0001111IIINNNDDD", FLAGS),
    MOVS_IMMEDIATE("movs D, #I", "00100DDDIIIIIIII", NZ),
    CMP_IMMEDIATE("cmp S, #I", "00101SSSIIIIIIII", FLAGS),
    ADDS_IMMEDIATE("adds X, #I", "00110XXXIIIIIIII", FLAGS),
    SUBS_IMMEDIATE("subs X, #I", "00111XXXIIIIIIII", FLAGS),

    MOVS("movs D, N", "0000000000NNNDDD", NZ),
    ANDS("ands X, N", "0100000000NNNXXX", NZ),
    EORS("eors X, N", "0100000001NNNXXX", NZ),
    LSLS("lsls X, N", "0100000010NNNXXX", NZC),
    LSRS("lsrs X, N", "0100000011NNNXXX", NZC),
    ASRS("asrs X, N", "0100000100NNNXXX", NZC),
    ADCS("adcs X, N", "0100000101NNNXXX", FLAGS),
    SBCS("sbcs X, N", "0100000110NNNXXX", FLAGS),
    RORS("rors X, N", "0100000111NNNXXX", NZC),
    TST("tst S, N", "0100001000NNNSSS", NZ),
    NEGS("negs D, N", "0100001001NNNDDD", FLAGS),
    CMP("cmp S, N", "0100001010NNNSSS", FLAGS),
    CMN("cmn S, N", "0100001011NNNSSS", FLAGS),
    ORRS("orrs X, N", "0100001100NNNXXX", NZ),
    MULS("muls X, N", "0100001101NNNXXX", NZ),
    BICS("bics X, N", "0100001110NNNXXX", NZ),
    MVNS("mvns D, N", "0100001111NNNDDD", NZ),
    SXTH("sxth D, N", "1011001000NNNDDD", 0),
    SXTB("sxtb D, N", "1011001001NNNDDD", 0),
    UXTH("uxth D, N", "1011001010NNNDDD", 0),
    UXTB("uxtb D, N", "1011001011NNNDDD", 0),
    REV("rev D, N", "1011101000NNNDDD", 0),
    REV16("rev16 D, N", "1011101001NNNDDD", 0),
    REVSH("revsh D, N", "1011101011NNNDDD", 0),

    ADD("add X, N", "01000100XNNNNXXX", 0),
    /** At least one of the registers is high. */
    CMP_HIGH("cmp S, N", "01000101SNNNNSSS", FLAGS),
    MOV("mov D, N", "01000110DNNNNDDD", 0),
    BX("bx N", "010001110NNNN000", Effect.CONTROL, 1),

    STR("str S, [N, M]", "0101000MMMNNNSSS", Effect.STORES, 4),
    STRH("strh S, [N, M]", "0101001MMMNNNSSS", Effect.STORES, 2),
    STRB("strb S, [N, M]", "0101010MMMNNNSSS", Effect.STORES, 1),
    LDRSB("ldrsb D, [N, M]", "0101011MMMNNNDDD", Effect.LOADS, 1),
    LDR("ldr D, [N, M]", "0101100MMMNNNDDD", Effect.LOADS, 4),
    LDRH("ldrh D, [N, M]", "0101101MMMNNNDDD", Effect.LOADS, 2),
    LDRB("ldrb D, [N, M]", "0101110MMMNNNDDD", Effect.LOADS, 1),
    LDRSH("ldrsh D, [N, M]", "0101111MMMNNNDDD", Effect.LOADS, 2),
    STR_OFFSET("str S, [N, #I]", "01100IIIIINNNSSS", Effect.STORES, 4),
    LDR_OFFSET("ldr D, [N, #I]", "01101IIIIINNNDDD", Effect.LOADS, 4),
    STRB_OFFSET("strb S, [N, #I]", "01110IIIIINNNSSS", Effect.STORES, 1),
    LDRB_OFFSET("ldrb D, [N, #I]", "01111IIIIINNNDDD", Effect.LOADS, 1),
    STRH_OFFSET("strh S, [N, #I]", "10000IIIIINNNSSS", Effect.STORES, 2),
    LDRH_OFFSET("ldrh D, [N, #I]", "10001IIIIINNNDDD", Effect.LOADS, 2),
    STR_STACK("str S, [sp, #I]", "10010SSSIIIIIIII", Effect.STORES, 4),
    LDR_STACK("ldr D, [sp, #I]", "10011DDDIIIIIIII", Effect.LOADS, 4),
    STM("stm X!, L", "11000XXXLLLLLLLL", Effect.STORES, 4),
    /** The list does not hold the base. */
    LDM("ldm X!, L", "11001XXXLLLLLLLL", Effect.LOADS, 4),

    ADD_SP("add sp, #I", "101100000IIIIIII", Effect.STORES, 4),
    SUB_SP("sub sp, #I", "101100001IIIIIII", Effect.STORES, 4),
    /** The ninth bit of the list is lr. */
    PUSH("push L", "1011010LLLLLLLLL", Effect.STORES, 4),
    /** The ninth bit of the list is pc. */
    POP("pop L", "1011110LLLLLLLLL", Effect.LOADS, 4),
    BKPT("bkpt #I", "10111110IIIIIIII", Effect.CONTROL, 1),
    NOP("nop", "0100011011000000", Effect.CONTROL, 1),
    WFE("wfe", "1011111100100000", Effect.CONTROL, 1),
    WFI("wfi", "1011111100110000", Effect.CONTROL, 1),
    SEV("sev", "1011111101000000", Effect.CONTROL, 1),
    CPSIE("cpsie i", "1011011001100010", Effect.CONTROL, 1),
    CPSID("cpsid i", "1011011001110010", Effect.CONTROL, 1),
    MRS("mrs D, primask", "11110011111011111000DDDD00010000", Effect.CONTROL, 1),
    MSR("msr primask, N", "111100111000NNNN1000100000010000", Effect.CONTROL, 1),
    DSB("dsb", "11110011101111111000111101001111", Effect.CONTROL, 1),
    DMB("dmb", "11110011101111111000111101011111", Effect.CONTROL, 1),
    ISB("isb", "11110011101111111000111101101111", Effect.CONTROL, 1),

    SDIV("sdiv D, N, M", "111110111001NNNN1111DDDD1111MMMM", 0),
    UDIV("udiv D, N, M", "111110111011NNNN1111DDDD1111MMMM", 0),
    MOVW("movw D, #I", "11110I100100JJJJ0IIIDDDDIIIIIIII", 0),
    MOVT("movt X, #I", "11110I101100JJJJ0IIIXXXXIIIIIIII", 0),

    LDR_LITERAL("ldr D, T", "01001DDDIIIIIIII", Effect.LOADS, 4),
    /** The first register field holds the condition. */
    B_IF("b T", "1101SSSSIIIIIIII", Effect.CONTROL, 2),
    B("b T", "11100IIIIIIIIIII", Effect.CONTROL, 2);

    /** What an instruction does beside writing registers and flags. */
    public enum Effect {
        NONE,
        LOADS,
        STORES,
        CONTROL
    }

    private final String text;
    private final String bits;
    private final int flags;
    private final Effect effect;
    private final int scale;
    private final int letters;

    Form(String text, String bits, int flags) {
        this(text, bits, flags, Effect.NONE, 1);
    }

    Form(String text, String bits, Effect effect, int scale) {
        this(text, bits, 0, effect, scale);
    }

    Form(String text, String bits, int flags, Effect effect, int scale) {
        this.text = text;
        this.bits = bits;
        this.flags = flags;
        this.effect = effect;
        this.scale = scale;
        int found = 0;
        for (int i = 0; i < bits.length(); i++) {
            found |= bits.charAt(i) >= 'A' ? 1 << (bits.charAt(i) - 'A') : 0;
        }
        letters = found;
    }

    String text() {
        return text;
    }

    public int bytes() {
        return bits.length() / 8;
    }

    /** The flags that it writes. */
    public int flags() {
        return flags;
    }

    public Effect effect() {
        return effect;
    }

    /** What its number is a multiple of; for a load or store, the width. */
    public int scale() {
        return scale;
    }

    public boolean has(char field) {
        return (letters & (1 << (field - 'A'))) != 0;
    }

    /** One more than the greatest value that a field can hold, before scaling. */
    public int limit(char field) {
        int limit = 1;
        for (int i = 0; i < bits.length(); i++) {
            limit <<= bits.charAt(i) == field || (field == 'I' && bits.charAt(i) == 'J') ? 1 : 0;
        }
        return limit;
    }

    /** Whether the number fits the field {@code I}. */
    public boolean takes(int number) {
        return number >= 0 && number % scale == 0 && number / scale < limit('I');
    }

    /** The bits, with the first halfword on top. {@code number} is already scaled, and only the bits that fit are used. */
    int encode(int first, int n, int m, int number) {
        int[] fields = {first, n, m, number, number >> 12};
        int word = 0;
        for (int position = 0; position < bits.length(); position++) {
            char letter = bits.charAt(bits.length() - 1 - position);
            if (letter == '0' || letter == '1') {
                word |= (letter - '0') << position;
                continue;
            }
            int field =
                    switch (letter) {
                        case 'N' -> 1;
                        case 'M' -> 2;
                        case 'I', 'L' -> 3;
                        case 'J' -> 4;
                        default -> 0;
                    };
            word |= (fields[field] & 1) << position;
            fields[field] >>= 1;
        }
        return word;
    }
}
