package ual.backend.m6502.peephole;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;

/** What is sure at one point of the code: what each register equals, and what is in the flags. */
final class Knowledge {
    static final int UNKNOWN = -1;

    private static final int MOST_FACTS = 12;

    /** A register, as a {@link Resource} bit, equals what an operand reads. */
    private record Fact(int register, Mode mode, Expression operand, boolean isHigh) {
        static Fact of(int register, Instruction instruction) {
            return new Fact(register, instruction.mode(), instruction.operand(), instruction.is(Instruction.HIGH_BYTE));
        }

        Fact about(int other) {
            return new Fact(other, mode, operand, isHigh);
        }

        boolean hasOperandOf(Fact other) {
            return mode == other.mode
                    && isHigh == other.isHigh
                    && operand.offset() == other.operand.offset()
                    && Objects.equals(operand.symbol(), other.operand.symbol());
        }

        /** Whether it is a cell or a scalar, which no other operand can reach. */
        boolean isPrivate() {
            return mode == Mode.ZERO_PAGE
                    || (mode == Mode.ABSOLUTE
                            && operand.symbol() instanceof Symbol.OfData of
                            && of.data().isScalar());
        }
    }

    private final List<Fact> facts = new ArrayList<>();
    /** The index registers that equal A. */
    private int likeA;
    /** The registers that the zero and sign flags describe. */
    private int tested;
    /** The register that the flags compare with {@link #comparedWith}. */
    private int compared;

    private int comparedWith;
    private int carry = UNKNOWN;
    private int zero = UNKNOWN;
    private int sign = UNKNOWN;

    Knowledge copy() {
        Knowledge copy = new Knowledge();
        copy.facts.addAll(facts);
        copy.likeA = likeA;
        copy.tested = tested;
        copy.compared = compared;
        copy.comparedWith = comparedWith;
        copy.carry = carry;
        copy.zero = zero;
        copy.sign = sign;
        return copy;
    }

    /** Keeps only what the other knows too, and says whether that lost anything. */
    boolean meet(Knowledge other) {
        boolean lost = facts.removeIf(fact -> !other.has(fact));
        lost |= (likeA & ~other.likeA) != 0 || (tested & ~other.tested) != 0;
        lost |= differs(carry, other.carry) || differs(zero, other.zero) || differs(sign, other.sign);
        likeA &= other.likeA;
        tested &= other.tested;
        carry = carry == other.carry ? carry : UNKNOWN;
        zero = zero == other.zero ? zero : UNKNOWN;
        sign = sign == other.sign ? sign : UNKNOWN;
        return lost;
    }

    private static boolean differs(int mine, int theirs) {
        return mine != UNKNOWN && mine != theirs;
    }

    private boolean has(Fact wanted) {
        for (Fact fact : facts) {
            if (fact.register() == wanted.register() && fact.hasOperandOf(wanted)) {
                return true;
            }
        }
        return false;
    }

    /** The registers that equal the instruction's operand. */
    int holdersOf(Instruction instruction) {
        Fact wanted = Fact.of(0, instruction);
        int holders = 0;
        for (Fact fact : facts) {
            holders |= fact.hasOperandOf(wanted) && !instruction.is(Instruction.VOLATILE) ? fact.register() : 0;
        }
        return holders;
    }

    int valueOf(int register) {
        for (Fact fact : facts) {
            if (fact.register() == register
                    && fact.mode() == Mode.IMMEDIATE
                    && fact.operand().isNumber()) {
                return fact.operand().offset();
            }
        }
        return UNKNOWN;
    }

    boolean equalsA(int register) {
        return (likeA & register) != 0;
    }

    boolean isTested(int register) {
        return (tested & register) != 0;
    }

    int carry() {
        return carry;
    }

    /** 1 if the branch is sure to be taken, 0 if it is sure not to be. */
    int outcome(Mnemonic branch) {
        int flag =
                switch (branch) {
                    case BCC, BCS -> carry;
                    case BEQ, BNE -> zero;
                    case BMI, BPL -> sign;
                    default -> UNKNOWN;
                };
        boolean ifSet = branch == Mnemonic.BCS || branch == Mnemonic.BEQ || branch == Mnemonic.BMI;
        return flag == UNKNOWN || ifSet ? flag : 1 - flag;
    }

    /** Learns that the branch's condition holds. */
    void assume(Mnemonic branch) {
        switch (branch) {
            case BCC, BCS -> carry = branch == Mnemonic.BCS ? 1 : 0;
            case BMI, BPL -> sign = branch == Mnemonic.BMI ? 1 : 0;
            case BNE -> zero = 0;
            case BEQ -> {
                zero = 1;
                for (int register = Resource.A; register <= Resource.Y; register *= 2) {
                    if (((tested | compared) & register) != 0 && valueOf(register) == UNKNOWN) {
                        addValue(register, compared == 0 ? 0 : comparedWith);
                    }
                }
                // A comparison with 0 may yet be removed, so its carry does not count.
                carry = compared != 0 && comparedWith != 0 ? 1 : carry;
            }
            default -> {}
        }
    }

    void forgetResult() {
        tested = 0;
        compared = 0;
        zero = UNKNOWN;
        sign = UNKNOWN;
    }

    void forgetComparison() {
        compared = 0;
    }

    void run(Instruction instruction) {
        Mnemonic mnemonic = instruction.mnemonic();
        int writes = instruction.writes();
        int target = writes & Resource.REGISTERS;
        int source = mnemonic.reads(Mode.IMPLIED) & Resource.REGISTERS;
        int oldValue = valueOf(target);
        if ((writes & Resource.OPERAND) != 0) {
            overwrite(Fact.of(0, instruction));
        }
        forget(writes);
        switch (mnemonic) {
            case LDA, LDX, LDY -> load(target, instruction);
            case STA -> remember(Resource.A, instruction);
            case STX, STY -> remember(mnemonic == Mnemonic.STX ? Resource.X : Resource.Y, instruction);
            case TAX, TAY, TXA, TYA -> transfer(source, target);
            case INX, INY, DEX, DEY -> {
                if (oldValue != UNKNOWN) {
                    setValue(
                            target,
                            (oldValue + (mnemonic == Mnemonic.INX || mnemonic == Mnemonic.INY ? 1 : -1)) & 0xFF);
                }
            }
            case CLC, SEC -> carry = mnemonic == Mnemonic.SEC ? 1 : 0;
            case ADC, SBC, ROL, ROR -> {
                if (instruction.is(Instruction.IN_RANGE)) {
                    carry = mnemonic == Mnemonic.SBC ? 1 : 0;
                }
                carry = oldValue == 0 && (mnemonic == Mnemonic.ROL || mnemonic == Mnemonic.ROR) ? 0 : carry;
            }
            case CMP, CPX, CPY -> compare(instruction);
            case JSR -> {
                facts.removeIf(fact -> fact.mode() != Mode.IMMEDIATE);
                tested = 0;
            }
            default -> {}
        }
    }

    private void compare(Instruction instruction) {
        if (instruction.literal() >= 0) {
            compared = instruction.reads() & Resource.REGISTERS;
            comparedWith = instruction.literal();
        }
    }

    private void forget(int writes) {
        int registers = writes & Resource.REGISTERS;
        if (registers != 0) {
            facts.removeIf(fact -> (fact.register() & registers) != 0 || isIndexedBy(fact.mode(), registers));
            likeA = (registers & Resource.A) != 0 ? 0 : likeA & ~registers;
        }
        if ((writes & Resource.CARRY) != 0) {
            carry = UNKNOWN;
            compared = 0;
        }
        if ((writes & Resource.RESULT) != 0) {
            forgetResult();
            tested = registers;
        }
    }

    private static boolean isIndexedBy(Mode mode, int registers) {
        return (mode.reads() & registers) != 0;
    }

    private void overwrite(Fact written) {
        facts.removeIf(fact -> fact.mode() != Mode.IMMEDIATE
                && ((fact.isPrivate() || written.isPrivate()) ? fact.hasOperandOf(written) : !areApart(fact, written)));
    }

    private static boolean areApart(Fact one, Fact other) {
        return one.mode() == other.mode()
                && one.mode() != Mode.INDIRECT_Y
                && one.operand().offset() != other.operand().offset()
                && Objects.equals(one.operand().symbol(), other.operand().symbol());
    }

    private void load(int register, Instruction instruction) {
        if (instruction.literal() >= 0) {
            setValue(register, instruction.literal());
        } else if (!isIndexedBy(instruction.mode(), register)) {
            remember(register, instruction);
        }
    }

    private void remember(int register, Instruction instruction) {
        Mode mode = instruction.mode();
        if (!instruction.is(Instruction.VOLATILE) && mode != Mode.INDIRECT_X && mode != Mode.INDIRECT_Y) {
            add(Fact.of(register, instruction));
        }
    }

    private void setValue(int register, int value) {
        addValue(register, value);
        zero = value == 0 ? 1 : 0;
        sign = value >> 7;
    }

    private void addValue(int register, int value) {
        add(new Fact(register, Mode.IMMEDIATE, Expression.of(value), false));
    }

    private void add(Fact fact) {
        if (facts.size() < MOST_FACTS || fact.mode() == Mode.IMMEDIATE) {
            facts.add(fact);
        }
    }

    private void transfer(int from, int to) {
        for (Fact fact : List.copyOf(facts)) {
            if (fact.register() == from) {
                add(fact.about(to));
            }
        }
        likeA |= (from | to) & ~Resource.A;
        tested |= from;
    }
}
