package ual.backend.m6502.isa;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Site;
import ual.ir.Place;

/**
 * An instruction. A branch that does not reach becomes the opposite branch round a jump.
 *
 * @param traits what an optimiser could not tell from the rest
 */
public record Instruction(Mnemonic mnemonic, Mode mode, Expression operand, int traits, Place place) implements Item {
    /** The immediate operand is the expression's high byte. */
    public static final int HIGH_BYTE = 1 << 8;
    /** The access must happen as it stands, and what it reaches may change by itself. */
    public static final int VOLATILE = 1 << 9;
    /** An addition that leaves the carry clear, or a subtraction that leaves it set. */
    public static final int IN_RANGE = 1 << 10;
    /** Not a return or a jump to another routine, but a jump through a table. */
    public static final int DISPATCHES = 1 << 11;
    /** A call that does not come back. */
    public static final int FINAL = 1 << 12;
    /** A call whose callee looks at the return address, so that a jump will not do. */
    public static final int NEEDS_RETURN = 1 << 13;

    private static final int KEPT_SHIFT = 16;
    private static final int LONG_BRANCH = 5;
    private static final Expression NOTHING = Expression.of(0);

    public Instruction {
        if (!mnemonic.has(mode)) {
            throw new IllegalArgumentException(mnemonic + " has no mode " + mode);
        }
    }

    public static Instruction of(Mnemonic mnemonic) {
        return of(mnemonic, Mode.IMPLIED, NOTHING);
    }

    public static Instruction of(Mnemonic mnemonic, Mode mode, Expression operand) {
        return new Instruction(mnemonic, mode, operand, 0, Place.NOWHERE);
    }

    public static Instruction immediate(Mnemonic mnemonic, int value) {
        return of(mnemonic, Mode.IMMEDIATE, Expression.of(value & 0xFF));
    }

    /** A branch, a jump or a call. */
    public static Instruction to(Mnemonic mnemonic, Label target) {
        return of(mnemonic, mnemonic.has(Mode.RELATIVE) ? Mode.RELATIVE : Mode.ABSOLUTE, Expression.of(target));
    }

    /** The traits of a call, jump or return: the {@link Resource}s that it hands over, and those that it preserves. */
    public static int passing(int read, int kept) {
        return read | (kept << KEPT_SHIFT);
    }

    public Instruction with(int moreTraits) {
        return new Instruction(mnemonic, mode, operand, traits | moreTraits, place);
    }

    public Instruction at(Place newPlace) {
        return new Instruction(mnemonic, mode, operand, traits, newPlace);
    }

    public Instruction reaching(Mode newMode, Expression newOperand) {
        return new Instruction(mnemonic, newMode, newOperand, traits, place);
    }

    public boolean is(int trait) {
        return (traits & trait) != 0;
    }

    public int reads() {
        return mnemonic.reads(mode) | (traits & (Resource.REGISTERS | Resource.FLAGS));
    }

    public int writes() {
        return mnemonic.writes(mode) & ~(traits >> KEPT_SHIFT);
    }

    public boolean isBranch() {
        return mode == Mode.RELATIVE;
    }

    /** Whether control never goes on to the next instruction. */
    public boolean endsFlow() {
        return mnemonic == Mnemonic.JMP || mnemonic == Mnemonic.RTS || is(FINAL);
    }

    /** Where a branch or a plain jump goes, if that is a label. */
    public @Nullable Label target() {
        boolean jumps = isBranch() || (mnemonic == Mnemonic.JMP && mode == Mode.ABSOLUTE);
        return jumps && operand.symbol() instanceof Label label ? label : null;
    }

    /** The immediate operand if it is a number, else -1. */
    public int literal() {
        return mode == Mode.IMMEDIATE && operand.isNumber() ? operand.offset() : -1;
    }

    @Override
    public int size(Site site) {
        return site.form() == 0 ? mode.size() : LONG_BRANCH;
    }

    @Override
    public boolean reaches(Site site) {
        return !isBranch() || site.form() > 0 || distance(site) == (byte) distance(site);
    }

    private int distance(Site site) {
        return site.valueOf(operand) - site.address() - mode.size();
    }

    @Override
    public void encode(Site site, Encoding out) {
        int value = site.valueOf(operand);
        if (site.form() > 0) {
            out.add(mnemonic.opposite().opcode(mode), 1);
            out.add(LONG_BRANCH - mode.size(), 1);
            out.add(Mnemonic.JMP.opcode(Mode.ABSOLUTE), 1);
            out.add(value, 2);
            return;
        }
        out.add(mnemonic.opcode(mode), 1);
        out.add(isBranch() ? distance(site) : is(HIGH_BYTE) ? value >> 8 : value, mode.size() - 1);
    }

    @Override
    public List<String> print(Site site) {
        if (site.form() > 0) {
            return List.of(name(mnemonic.opposite()) + " *+" + LONG_BRANCH, "jmp " + site.textOf(operand));
        }
        if (mode == Mode.IMPLIED) {
            return List.of(name(mnemonic) + (mnemonic.has(Mode.ZERO_PAGE) ? " a" : ""));
        }
        return List.of(name(mnemonic) + " " + mode.print(operandText(site)));
    }

    private String operandText(Site site) {
        int value = site.valueOf(operand);
        boolean isPlain = !operand.isNumber() && value == (char) value;
        String text = isPlain ? site.textOf(operand) : site.syntax().hex((char) value);
        if (mode == Mode.IMMEDIATE) {
            return operand.isNumber() && !is(HIGH_BYTE)
                    ? Integer.toString(value & 0xFF)
                    : (is(HIGH_BYTE) ? ">" : "<") + (operand.offset() == 0 ? text : "(" + text + ")");
        }
        // An assembler would pick the zero-page form, which wraps round in the page.
        boolean looksShort = mode.size() == 3 && mode != Mode.INDIRECT && (char) value < 256;
        return looksShort ? "a:" + text : text;
    }

    private static String name(Mnemonic mnemonic) {
        return mnemonic.name().toLowerCase(Locale.ROOT);
    }
}
