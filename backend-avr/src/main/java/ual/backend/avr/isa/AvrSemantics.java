package ual.backend.avr.isa;

import ual.codegen.assembly.Item;
import ual.codegen.assembly.Symbol;
import ual.codegen.check.Semantics;
import ual.codegen.check.State;
import ual.codegen.check.Terms;

/**
 * What the items of a routine do, for checking the passes. Calls, returns and verbatim code may use every register, and
 * no flag.
 */
public final class AvrSemantics implements Semantics<Item> {
    /** The places after the registers. This one is 0 or 1. */
    public static final int CARRY = 32;

    /** 0 if the zero flag is set. It is the union of a few bits for each byte, so their order does not matter. */
    public static final int NOT_ZERO = 33;

    /** N, and above it V. */
    public static final int SIGNS = 34;

    private static final int PORTS = 0x20;

    @Override
    public int places() {
        return SIGNS + 1;
    }

    @Override
    public void enter(State state) {
        for (int register = 0; register < CARRY; register++) {
            state.receive(register);
        }
        state.set(Registers.ZERO, 0);
        spoilFlags(state);
    }

    @Override
    public void run(Item item, State state) {
        if (item instanceof Plain plain && plain.opcode() != Opcode.RET) {
            execute(plain, state);
        } else if (item instanceof Branch branch) {
            state.show(decision(branch, state));
        } else {
            state.show(item.hashCode());
            for (int register = 0; register < CARRY; register++) {
                state.show(state.get(register));
            }
            enter(state);
        }
    }

    /** The branch that a skip amounts to. For {@code cpse} it is a {@code breq} that names both registers. */
    public static Branch asBranch(Plain skip, Symbol past) {
        return skip.opcode() == Opcode.CPSE
                ? new Branch(Opcode.BREQ, skip.d(), ~skip.r(), past)
                : new Branch(skip.opcode(), skip.d(), skip.k().value().offset(), past);
    }

    /** 1 if the branch is taken, else 0. */
    public static long decision(Branch branch, State state) {
        Opcode test = branch.test();
        long signs = state.get(SIGNS);
        long set =
                switch (test) {
                    case BREQ, BRNE ->
                        isZero(
                                branch.bit() < 0
                                        ? bitsOf(resultOf(
                                                Opcode.SBC, state.get(branch.register()), state.get(~branch.bit()), 0))
                                        : state.get(NOT_ZERO));
                    case BRLO, BRSH -> state.get(CARRY);
                    case BRMI, BRPL -> Terms.field(signs, 0, 1);
                    case BRLT, BRGE -> Terms.isKnown(signs) ? (signs ^ (signs >> 1)) & 1 : signs;
                    case SBRS, SBRC -> Terms.field(state.get(branch.register()), branch.bit(), 1);
                    default -> throw new IllegalStateException("a branch of no known meaning");
                };
        return switch (test) {
            case BRNE, BRSH, BRPL, BRGE, SBRC -> Terms.difference(1, set);
            default -> set;
        };
    }

    private static void execute(Plain plain, State state) {
        int d = plain.d();
        long left = state.get(d);
        long right = state.get(plain.r());
        long k = termOf(plain.k());
        switch (plain.opcode()) {
            case MOV -> state.set(d, right);
            case LDI -> state.set(d, k);
            case MOVW -> {
                state.set(d, right);
                state.set(d + 1, state.get(plain.r() + 1));
            }
            case ADD -> state.set(d, compute(Opcode.ADC, left, right, 0, state));
            case ADC -> state.set(d, compute(Opcode.ADC, left, right, state.get(CARRY), state));
            case SUB -> state.set(d, compute(Opcode.SBC, left, right, 0, state));
            case SUBI -> state.set(d, compute(Opcode.SBC, left, k, 0, state));
            case SBC -> state.set(d, subtractOn(left, right, state));
            case SBCI -> state.set(d, subtractOn(left, k, state));
            case CP -> compute(Opcode.SBC, left, right, 0, state);
            case CPI -> compute(Opcode.SBC, left, k, 0, state);
            case CPC -> subtractOn(left, right, state);
            case NEG -> state.set(d, compute(Opcode.SBC, 0, left, 0, state));
            case SBIW, ADIW -> {
                boolean adds = plain.opcode() == Opcode.ADIW && k != 0;
                state.set(d, compute(Opcode.SBC, left, adds ? 256 - k : k, 0, state));
                state.set(d + 1, subtractOn(state.get(d + 1), adds ? 255 : 0, state));
                state.set(CARRY, adds ? Terms.difference(1, state.get(CARRY)) : state.get(CARRY));
            }
            case AND, OR -> state.set(d, keepingCarry(plain.opcode(), left, right, state));
            case ANDI -> state.set(d, keepingCarry(Opcode.AND, left, k, state));
            case ORI -> state.set(d, keepingCarry(Opcode.OR, left, k, state));
            case EOR ->
                state.set(d, keepingCarry(Opcode.EOR, left == right ? 0 : left, left == right ? 0 : right, state));
            case INC -> state.set(d, keepingCarry(Opcode.ADC, left, 1, state));
            case DEC -> state.set(d, keepingCarry(Opcode.SBC, left, 1, state));
            case COM -> state.set(d, compute(Opcode.COM, left, 0, 0, state));
            case LSR -> state.set(d, compute(Opcode.ROR, left, 0, 0, state));
            case ASR -> state.set(d, compute(Opcode.ROR, left, 0, Terms.field(left, 7, 1), state));
            case ROR -> state.set(d, compute(Opcode.ROR, left, 0, state.get(CARRY), state));
            case SWAP -> state.set(d, resultOf(Opcode.SWAP, left, 0, 0));
            case MUL, MULS, MULSU -> {
                long product = outputs(plain.opcode(), left, right, 0);
                state.set(0, Terms.field(product, 0, 0xFF));
                state.set(1, Terms.field(product, 8, 0xFF));
                state.set(CARRY, Terms.field(product, 15, 1));
                state.set(NOT_ZERO, bitsOf(state.get(0)) | bitsOf(state.get(1)));
            }
            default -> access(plain, k, state);
        }
    }

    private static void access(Plain plain, long k, State state) {
        int d = plain.d();
        Opcode opcode = plain.opcode();
        switch (opcode) {
            case LDS -> state.set(d, state.load(k, 1));
            case IN -> state.set(d, state.load(k + PORTS, 1));
            case STS -> store(k, d, state);
            case OUT -> store(k + PORTS, d, state);
            case LD_X, LD_Y, LD_Z, LD_X_UP, LD_Y_UP, LD_Z_UP, LD_X_DOWN, LD_Y_DOWN, LD_Z_DOWN ->
                state.set(d, state.load(follow(opcode, k, state), 1));
            case ST_X, ST_Y, ST_Z, ST_X_UP, ST_Y_UP, ST_Z_UP, ST_X_DOWN, ST_Y_DOWN, ST_Z_DOWN ->
                store(follow(opcode, k, state), d, state);
            case LPM, LPM_UP -> state.set(d, state.load(Terms.sum(follow(opcode, k, state), 1 << 16), 1));
            case PUSH -> state.show(Terms.of(opcode.hashCode(), state.get(d), 0));
            case POP -> {
                state.show(opcode.hashCode());
                state.receive(d);
            }
            case SBI, CBI, SEI, CLI, SLEEP -> state.show(Terms.of(opcode.hashCode(), d, k));
            default -> throw new IllegalStateException("an instruction of no known meaning");
        }
    }

    private static void store(long address, int register, State state) {
        state.store(address, 1, state.get(register));
        if (address == PORTS + Registers.STATUS) {
            spoilFlags(state);
        }
    }

    /** Gives the address that an instruction's text names, and steps its pointer. */
    private static long follow(Opcode opcode, long displacement, State state) {
        String text = opcode.text();
        int pair = text.indexOf('X') >= 0 ? Registers.X : text.indexOf('Y') >= 0 ? Registers.Y : Registers.Z;
        long pointer = outputs(Opcode.MOVW, state.get(pair), state.get(pair + 1), 0);
        int step = text.indexOf('-') >= 0 ? -1 : text.indexOf('+') >= 0 && text.indexOf('K') < 0 ? 1 : 0;
        long stepped = Terms.sum(pointer, Terms.known(step));
        if (step != 0) {
            state.set(pair, Terms.field(stepped, 0, 0xFF));
            state.set(pair + 1, Terms.field(stepped, 8, 0xFF));
        }
        return Terms.field(step < 0 ? stepped : Terms.sum(pointer, displacement), 0, 0xFFFF);
    }

    private static long subtractOn(long left, long right, State state) {
        long below = state.get(NOT_ZERO);
        long result = compute(Opcode.SBC, left, right, state.get(CARRY), state);
        state.set(NOT_ZERO, below | state.get(NOT_ZERO));
        return result;
    }

    private static long keepingCarry(Opcode operation, long left, long right, State state) {
        long carry = state.get(CARRY);
        long result = compute(operation, left, right, 0, state);
        state.set(CARRY, carry);
        return result;
    }

    /** Sets all the flags, and gives the result. */
    private static long compute(Opcode operation, long left, long right, long carry, State state) {
        boolean takesNothing = operation == Opcode.SBC && right == 0 && carry == 0;
        long outputs = outputs(operation, left, right, carry);
        long result = takesNothing ? left : Terms.field(outputs, 0, 0xFF);
        state.set(CARRY, takesNothing ? 0 : Terms.field(outputs, 8, 1));
        state.set(SIGNS, Terms.field(outputs, 9, 3));
        state.set(NOT_ZERO, bitsOf(result));
        return result;
    }

    private static long resultOf(Opcode operation, long left, long right, long carry) {
        boolean takesNothing = operation == Opcode.SBC && right == 0 && carry == 0;
        return takesNothing ? left : Terms.field(outputs(operation, left, right, carry), 0, 0xFF);
    }

    /** A word; or a byte, and above it C, N and V. */
    private static long outputs(Opcode operation, long left, long right, long carry) {
        if (!Terms.isKnown(left | right | carry)) {
            return Terms.of(operation.hashCode(), Terms.of(0, left, right), carry);
        }
        int a = (int) left;
        int b = (int) right;
        int c = (int) carry;
        return switch (operation) {
            case ADC -> withFlags(a + b + c, (byte) a + (byte) b + c != (byte) (a + b + c));
            case SBC -> withFlags(a - b - c, (byte) a - (byte) b - c != (byte) (a - b - c));
            case AND -> withFlags(a & b, false);
            case OR -> withFlags(a | b, false);
            case EOR -> withFlags(a ^ b, false);
            case COM -> withFlags(~a, false);
            case ROR -> withFlags(a >> 1 | c << 7 | (a & 1) << 8, c != (a & 1));
            case SWAP -> (a << 4 | a >> 4) & 0xFF;
            case MUL -> left * right;
            case MULS -> ((byte) a * (byte) b) & 0xFFFF;
            case MULSU -> ((byte) a * b) & 0xFFFF;
            default -> a | b << 8;
        };
    }

    private static int withFlags(int value, boolean overflows) {
        return (value & 0x1FF) | (value & 0x80) << 2 | (overflows ? 1 << 10 : 0);
    }

    private static long bitsOf(long value) {
        long hash = Terms.of(0, value, 0);
        return Terms.isKnown(value) ? Long.signum(value) : (hash & hash << 21 & hash >>> 17) | Long.MIN_VALUE;
    }

    private static long isZero(long bits) {
        return Terms.isKnown(bits) ? 1 - bits : Terms.of(0, bits, 0);
    }

    private static long termOf(Literal literal) {
        long whole = Terms.of(literal.value());
        long signed = literal.isNegated() ? Terms.difference(0, whole) : whole;
        return literal.part() == Literal.WHOLE ? signed : Terms.field(signed, 8 * literal.part(), 0xFF);
    }

    private static void spoilFlags(State state) {
        for (int flag = CARRY; flag <= SIGNS; flag++) {
            state.spoil(flag);
        }
    }
}
