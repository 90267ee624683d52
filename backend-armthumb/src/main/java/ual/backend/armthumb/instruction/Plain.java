package ual.backend.armthumb.instruction;

import static ual.backend.armthumb.instruction.Registers.bit;

import java.util.List;
import java.util.function.IntUnaryOperator;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;

/** An instruction that refers to no symbol. Fields that its {@link Form} lacks are 0. */
public record Plain(Form form, int first, int n, int m, int number) implements Operation, Item {
    public static Plain of(Form form, int first, int n) {
        return new Plain(form, first, n, 0, 0);
    }

    public static Plain of(Form form, int first, int n, int m) {
        return new Plain(form, first, n, m, 0);
    }

    public static Plain immediate(Form form, int number) {
        return new Plain(form, 0, 0, 0, number);
    }

    public static Plain immediate(Form form, int first, int number) {
        return new Plain(form, first, 0, 0, number);
    }

    public static Plain immediate(Form form, int first, int n, int number) {
        return new Plain(form, first, n, 0, number);
    }

    /** Compares any two registers. */
    public static Plain compare(int left, int right) {
        return of(Registers.isLow(left) && Registers.isLow(right) ? Form.CMP : Form.CMP_HIGH, left, right);
    }

    /** Adds a number from -255 to 255 in place, or from -7 to 7 into another register. */
    public static Plain add(int to, int from, int amount) {
        if (to == from) {
            return immediate(amount < 0 ? Form.SUBS_IMMEDIATE : Form.ADDS_IMMEDIATE, to, Math.abs(amount));
        }
        return immediate(amount < 0 ? Form.SUBS_TINY : Form.ADDS_TINY, to, from, Math.abs(amount));
    }

    public static Plain returnToCaller() {
        return of(Form.BX, 0, Registers.LR);
    }

    /** The same instruction on other registers. */
    public Plain renamed(IntUnaryOperator names) {
        boolean hasFirst = form.has('D') || form.has('X') || form.has('S');
        return new Plain(
                form,
                hasFirst ? names.applyAsInt(first) : 0,
                form.has('N') ? names.applyAsInt(n) : 0,
                form.has('M') ? names.applyAsInt(m) : 0,
                number);
    }

    public Plain withFirst(int register) {
        return new Plain(form, register, n, m, number);
    }

    @Override
    public int reads() {
        int mask = (form.has('S') || form.has('X') ? bit(first) : 0)
                | (form.has('N') ? bit(n) : 0)
                | (form.has('M') ? bit(m) : 0);
        return switch (form) {
            case ADCS -> mask | Registers.C;
            case SBCS -> (first == n ? 0 : mask) | Registers.C;
            case STM, PUSH -> mask | number;
            case BKPT -> bit(0) | bit(1);
            default -> mask;
        };
    }

    @Override
    public int writes() {
        int mask = form.flags() | (form.has('D') || form.has('X') ? bit(first) : 0);
        return switch (form) {
            case LDM, POP -> mask | number;
            case BKPT -> bit(0);
            default -> mask;
        };
    }

    @Override
    public boolean isRemovable() {
        return (form.effect() == Form.Effect.NONE || form == Form.LDR_STACK) && first != Registers.SP;
    }

    /** The registers that its text names. */
    public int namedRegisters() {
        return (form.has('D') || form.has('X') || form.has('S') ? bit(first) : 0)
                | (form.has('N') ? bit(n) : 0)
                | (form.has('M') ? bit(m) : 0)
                | (form.has('L') ? number : 0);
    }

    /** Negative for what takes bytes off the stack. */
    public int pushedBytes() {
        return switch (form) {
            case PUSH -> 4 * Integer.bitCount(number);
            case POP -> -4 * Integer.bitCount(number);
            case SUB_SP -> number;
            case ADD_SP -> -number;
            default -> 0;
        };
    }

    /** Whether control never reaches the next instruction. */
    public boolean endsFlow() {
        return form == Form.BX || Registers.has(writes(), Registers.PC);
    }

    /** Whether every operand fits its field. */
    public boolean isEncodable() {
        boolean isShift = form == Form.LSLS_IMMEDIATE || form == Form.LSRS_IMMEDIATE || form == Form.ASRS_IMMEDIATE;
        int mayList = Registers.LOW | (form == Form.PUSH ? bit(Registers.LR) : 0);
        mayList |= form == Form.POP ? bit(Registers.PC) : 0;
        return first < Math.max(form.limit('D'), Math.max(form.limit('X'), form.limit('S')))
                && n < form.limit('N')
                && m < form.limit('M')
                && (form.has('L') ? number != 0 && (number & ~mayList) == 0 : form.takes(number))
                && !(isShift && number == 0)
                && !(form.bytes() == 4 && (namedRegisters() & (bit(Registers.SP) | bit(Registers.PC))) != 0)
                && !(form == Form.LDM && Registers.has(number, first))
                && !(form == Form.CMP_HIGH && Registers.isLow(first) && Registers.isLow(n));
    }

    @Override
    public int size(Site site) {
        return form.bytes();
    }

    @Override
    public int greatestSize() {
        return form.bytes();
    }

    @Override
    public void encode(Site site, Encoding out) {
        if (!isEncodable()) {
            throw new IllegalStateException("there is no instruction '" + this + "'");
        }
        int list = (number & Registers.LOW) | (number > Registers.LOW ? 0x100 : 0);
        Plain usual = usual();
        int bits = usual.form.encode(usual.first, usual.n, m, form.has('L') ? list : number / form.scale());
        out.add(bits >>> 16, form.bytes() - 2);
        out.add(bits, 2);
    }

    /** Where there are two encodings, the spelling that leaves an assembler no other choice than ours. */
    private Plain usual() {
        if (form == Form.NOP) {
            return of(Form.MOV, 8, 8);
        }
        if (first == n && (form == Form.ADDS_TINY || form == Form.SUBS_TINY)) {
            return immediate(form == Form.ADDS_TINY ? Form.ADDS_IMMEDIATE : Form.SUBS_IMMEDIATE, first, number);
        }
        return this;
    }

    @Override
    public List<String> print(Site site) {
        return List.of(usual().toString());
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < form.text().length(); i++) {
            char letter = form.text().charAt(i);
            switch (letter) {
                case 'D', 'X', 'S' -> text.append(Registers.name(first));
                case 'N' -> text.append(Registers.name(n));
                case 'M' -> text.append(Registers.name(m));
                case 'I' -> text.append(number);
                case 'L' -> text.append(Registers.list(number));
                default -> text.append(letter);
            }
        }
        return text.toString();
    }
}
