package ual.backend.m6502.check;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.check.Terms.Operator;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;

/** The 6502's registers, flags and stack as {@link Terms}. A subclass supplies the memory, and jumps. */
abstract class Processor {
    /** The top of the stack. */
    record Pushed(long value, @Nullable Pushed below) {}

    final Terms terms;
    long a;
    long x;
    long y;
    long carry;
    /** What the zero and sign flags describe. */
    long result;

    long overflow;

    @Nullable
    Pushed stack;

    Processor(Terms terms) {
        this.terms = terms;
    }

    abstract long read(Instruction instruction);

    abstract void write(Instruction instruction, long value);

    /** The carry after an instruction that is {@link Instruction#IN_RANGE}. */
    abstract long settleCarry(long computed, int promised);

    /** Some byte that nothing may rely on. */
    abstract long garbage();

    /** For one {@link Resource} bit. */
    final long get(int resource) {
        return terms.resolve(
                switch (resource) {
                    case Resource.A -> a;
                    case Resource.X -> x;
                    case Resource.Y -> y;
                    case Resource.CARRY -> carry;
                    case Resource.RESULT -> result;
                    default -> overflow;
                });
    }

    final void set(int resource, long value) {
        switch (resource) {
            case Resource.A -> a = value;
            case Resource.X -> x = value;
            case Resource.Y -> y = value;
            case Resource.CARRY -> carry = value;
            case Resource.RESULT -> result = value;
            default -> overflow = value;
        }
    }

    final void destroy(int resources) {
        for (int resource = Resource.A; resource <= Resource.OVERFLOW; resource *= 2) {
            if ((resources & resource) != 0) {
                boolean isBit = resource == Resource.CARRY || resource == Resource.OVERFLOW;
                set(resource, isBit ? bit(garbage(), 0) : garbage());
            }
        }
    }

    /** The flag that a branch looks at. */
    final long flagOf(Mnemonic branch) {
        return switch (branch) {
            case BCC, BCS -> terms.resolve(carry);
            case BEQ, BNE -> terms.apply(Operator.IS_ZERO, result, 0);
            case BMI, BPL -> bit(result, 7);
            default -> terms.resolve(overflow);
        };
    }

    static boolean isTaken(Mnemonic branch, long flag) {
        return switch (branch) {
            case BCS, BEQ, BMI, BVS -> flag == 1;
            default -> flag == 0;
        };
    }

    /** For an instruction that goes on to the next. */
    final void perform(Instruction instruction) {
        switch (instruction.mnemonic()) {
            case LDA -> a = test(read(instruction));
            case LDX -> x = test(read(instruction));
            case LDY -> y = test(read(instruction));
            case STA -> write(instruction, a);
            case STX -> write(instruction, x);
            case STY -> write(instruction, y);
            case TAX -> x = test(a);
            case TAY -> y = test(a);
            case TXA -> a = test(x);
            case TYA -> a = test(y);
            case TSX -> x = test(garbage());
            case INX -> x = count(x, 1);
            case INY -> y = count(y, 1);
            case DEX -> x = count(x, 0xFF);
            case DEY -> y = count(y, 0xFF);
            case INC -> write(instruction, count(read(instruction), 1));
            case DEC -> write(instruction, count(read(instruction), 0xFF));
            case AND -> a = test(terms.apply(Operator.AND, a, read(instruction)));
            case ORA -> a = test(terms.apply(Operator.OR, a, read(instruction)));
            case EOR -> a = test(terms.apply(Operator.XOR, a, read(instruction)));
            case ADC -> add(instruction, read(instruction), 0);
            case SBC -> add(instruction, complement(instruction), 1);
            case CMP -> addForFlags(a, complement(instruction), 1);
            case CPX -> addForFlags(x, complement(instruction), 1);
            case CPY -> addForFlags(y, complement(instruction), 1);
            case ASL -> rotate(instruction, Operator.ROTATE_LEFT, 0);
            case ROL -> rotate(instruction, Operator.ROTATE_LEFT, carry);
            case LSR -> rotate(instruction, Operator.ROTATE_RIGHT, 0);
            case ROR -> rotate(instruction, Operator.ROTATE_RIGHT, carry);
            case CLC -> carry = 0;
            case SEC -> carry = 1;
            case PHA -> push(a);
            case PLA -> a = test(pull());
            case PHP -> {
                push(carry);
                push(result);
                push(overflow);
            }
            case PLP -> {
                overflow = pull();
                result = pull();
                carry = pull();
            }
            default -> throw new IllegalStateException("the checks have no model of " + instruction.mnemonic());
        }
    }

    private void push(long value) {
        stack = new Pushed(terms.resolve(value), stack);
    }

    final long pull() {
        Pushed top = Objects.requireNonNullElseGet(stack, () -> new Pushed(garbage(), null));
        stack = top.below();
        return top.value();
    }

    private long test(long value) {
        result = value;
        return value;
    }

    private long bit(long value, int position) {
        return terms.apply(Operator.BIT, value, position);
    }

    private long count(long value, int amount) {
        return test(terms.add(Operator.SUM, value, amount, 0));
    }

    private long complement(Instruction instruction) {
        return terms.apply(Operator.XOR, read(instruction), 0xFF);
    }

    private void add(Instruction instruction, long operand, int carryInRange) {
        overflow = terms.add(Operator.OVERFLOW, a, operand, carry);
        addForFlags(a, operand, carry);
        a = result;
        carry = instruction.is(Instruction.IN_RANGE) ? settleCarry(carry, carryInRange) : carry;
    }

    private void addForFlags(long register, long operand, long carryIn) {
        result = terms.add(Operator.SUM, register, operand, carryIn);
        carry = terms.add(Operator.CARRY, register, operand, carryIn);
    }

    private void rotate(Instruction instruction, Operator direction, long entering) {
        boolean isInMemory = instruction.mode() != Mode.IMPLIED;
        long old = isInMemory ? read(instruction) : a;
        result = terms.apply(direction, old, entering);
        carry = bit(old, direction == Operator.ROTATE_LEFT ? 7 : 0);
        if (isInMemory) {
            write(instruction, result);
        } else {
            a = result;
        }
    }
}
