package ual.backend.armthumb.flow;

import java.util.OptionalInt;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Inline;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;
import ual.codegen.check.Semantics;
import ual.codegen.check.State;
import ual.codegen.check.Terms;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Location;

/**
 * What a function's operations, exits and conditions do, for checking the passes. The words of its stack are places too.
 * Once it has its frame, each way out must give back the stack pointer, the return address and the registers that callers
 * rely on.
 */
public final class ThumbSemantics implements Semantics<Object> {
    /** The places after the registers. This one holds the result that N and Z describe. */
    public static final int RESULT = 16;

    public static final int CARRY = 17;
    public static final int OVERFLOW = 18;
    private static final int STACK = 19;
    private static final long ENTRY_SP = atEntry(Registers.SP);

    private final Code.Contract contract;
    private final Symbol staticSlots;
    private final boolean hasFrame;
    private final int wordsBelow;
    private final int wordsAbove;

    /** Without a frame, the slots lie from the stack pointer up. */
    public ThumbSemantics(Code code, Symbol staticSlots, OptionalInt frameBytes) {
        this.staticSlots = staticSlots;
        contract = code.contract();
        hasFrame = frameBytes.isPresent();
        wordsBelow = (code.pushedBytes() + frameBytes.orElse(0)) / 4;
        wordsAbove = hasFrame ? 0 : code.slots();
    }

    private static long atEntry(int place) {
        return Terms.of(place, 0, 0);
    }

    @Override
    public int places() {
        return STACK + wordsBelow + wordsAbove;
    }

    @Override
    public void enter(State state) {
        for (int place = 0; place < places(); place++) {
            state.set(place, atEntry(place));
        }
        spoilFlags(state);
    }

    @Override
    public void run(Object step, State state) {
        if (step instanceof Plain plain) {
            execute(plain, state);
        } else if (step instanceof Condition condition) {
            state.show(decision(condition, state));
        } else if (step instanceof Operation.SetConstant set) {
            state.set(set.register(), Terms.of(set.value()));
        } else if (step instanceof Operation.Relay relay) {
            relay(relay.to(), relay.from(), state);
        } else if (step instanceof Operation.Call call) {
            handOver(call.target(), call.arguments(), call.clobbers() | Registers.bit(Registers.LR), state);
        } else if (step instanceof Inline inline) {
            handOver(inline, inline.inputs(), inline.writes() & ~Registers.bit(Registers.SP), state);
        } else if (step instanceof Exit.Table table) {
            handOver(table, Registers.bit(table.register()), 0, state);
            state.spoil(table.register());
        } else if (step instanceof Exit.Leave leave) {
            handOver(leave.target(), leave.arguments(), 0, state);
        } else if (step instanceof Exit.Tail tail) {
            handOver(tail.target(), tail.arguments(), tail.clobbers(), state);
            giveBack(state.get(Registers.LR), state);
        } else {
            execute(((Exit.Return) step).instruction(), state);
            giveBack(state.get(Registers.PC), state);
        }
    }

    private static void handOver(Object receiver, int given, int received, State state) {
        state.show(receiver.hashCode());
        for (int rest = given | Registers.bit(Registers.SP); rest != 0; rest &= rest - 1) {
            state.show(state.get(Integer.numberOfTrailingZeros(rest)));
        }
        for (int rest = received & Registers.ALL; rest != 0; rest &= rest - 1) {
            state.receive(Integer.numberOfTrailingZeros(rest));
        }
        spoilFlags(state);
    }

    private void giveBack(long address, State state) {
        handOver(contract, contract.liveAtReturn(), 0, state);
        if (hasFrame) {
            require(address == atEntry(Registers.LR), "the return address lost");
            int kept = (contract.liveAtReturn() & ~contract.results()) | Registers.bit(Registers.SP);
            for (int rest = kept; rest != 0; rest &= rest - 1) {
                int register = Integer.numberOfTrailingZeros(rest);
                require(state.get(register) == atEntry(register), "a register of the caller's changed");
            }
        }
    }

    private void relay(Location to, Location from, State state) {
        long value = from instanceof Location.Register register
                ? state.get(register.number())
                : from instanceof Immediate constant
                        ? Terms.of(Expression.of(constant.constant()))
                        : load(addressOf(from), 4, state);
        if (to instanceof Location.Register register) {
            state.set(register.number(), value);
        } else {
            store(addressOf(to), 4, value, state);
        }
    }

    private long addressOf(Location slot) {
        return slot instanceof Location.StaticSlot fixed
                ? Terms.of(new Expression(staticSlots, 4 * fixed.index()))
                : Terms.sum(ENTRY_SP, 4L * ((Location.StackSlot) slot).index());
    }

    /** 1 if the condition holds, else 0. */
    public static long decision(Condition condition, State state) {
        long result = state.get(RESULT);
        long carry = state.get(CARRY);
        long overflow = state.get(OVERFLOW);
        long other =
                switch (condition) {
                    case HS, LO, HI, LS -> carry;
                    case GE, LT, GT, LE, VS, VC -> overflow;
                    default -> 0;
                };
        result = condition == Condition.HS || condition == Condition.LO ? 0 : result;
        if (!Terms.isKnown(result | other)) {
            return Terms.of(condition.hashCode(), result, other);
        }
        boolean isLess = ((int) result < 0) != (other == 1);
        boolean holds =
                switch (condition) {
                    case EQ, NE -> (result == 0) == (condition == Condition.EQ);
                    case MI, PL -> ((int) result < 0) == (condition == Condition.MI);
                    case HS, VS -> other == 1;
                    case LO, VC -> other == 0;
                    case HI, LS -> (other == 1 && result != 0) == (condition == Condition.HI);
                    case LT, GE -> isLess == (condition == Condition.LT);
                    case LE, GT -> (isLess || result == 0) == (condition == Condition.LE);
                    case ALWAYS -> true;
                };
        return holds ? 1 : 0;
    }

    private void execute(Plain plain, State state) {
        Form form = plain.form();
        int d = plain.first();
        long x = state.get(d);
        long n = state.get(plain.n());
        long m = state.get(plain.m());
        long number = Terms.known(plain.number());
        switch (form) {
            case MOV -> state.set(d, n);
            case MOVW -> state.set(d, number);
            case BX -> state.set(Registers.PC, n);
            case ADD -> state.set(d, Terms.sum(x, n));
            case MOVS -> state.set(d, describe(n, state));
            case MOVS_IMMEDIATE -> state.set(d, describe(number, state));
            case MVNS -> state.set(d, describe(not(n), state));
            case ADDS -> state.set(d, add(n, m, 0, state));
            case ADDS_TINY -> state.set(d, add(n, number, 0, state));
            case ADDS_IMMEDIATE -> state.set(d, add(x, number, 0, state));
            case ADCS -> state.set(d, add(x, n, state.get(CARRY), state));
            case SUBS -> state.set(d, add(n, not(m), 1, state));
            case SUBS_TINY -> state.set(d, add(n, not(number), 1, state));
            case SUBS_IMMEDIATE -> state.set(d, add(x, not(number), 1, state));
            case SBCS -> state.set(d, add(x, not(n), state.get(CARRY), state));
            case NEGS -> state.set(d, add(0, not(n), 1, state));
            case CMP, CMP_HIGH -> add(x, not(n), 1, state);
            case CMP_IMMEDIATE -> add(x, not(number), 1, state);
            case TST -> describe(apply(Form.ANDS, x, n), state);
            case ANDS, ORRS, EORS, MULS -> state.set(d, describe(apply(form, Math.min(x, n), Math.max(x, n)), state));
            case BICS -> state.set(d, describe(apply(Form.ANDS, x, not(n)), state));
            case LSLS, LSRS, ASRS, RORS -> state.set(d, shift(form, x, n, state));
            case LSLS_IMMEDIATE -> state.set(d, shift(Form.LSLS, n, number, state));
            case LSRS_IMMEDIATE -> state.set(d, shift(Form.LSRS, n, number, state));
            case ASRS_IMMEDIATE -> state.set(d, shift(Form.ASRS, n, number, state));
            case SXTB, SXTH, UXTB, UXTH -> state.set(d, apply(form, n, 0));
            case MOVT -> state.set(d, apply(form, x, number));
            case SDIV -> state.set(d, Terms.of(form.hashCode(), n, m));
            case LDR, LDRH, LDRB -> state.set(d, load(Terms.sum(n, m), form.scale(), state));
            case LDRSB -> state.set(d, apply(Form.SXTB, load(Terms.sum(n, m), 1, state), 0));
            case LDRSH -> state.set(d, apply(Form.SXTH, load(Terms.sum(n, m), 2, state), 0));
            case LDR_OFFSET, LDRH_OFFSET, LDRB_OFFSET -> state.set(d, load(Terms.sum(n, number), form.scale(), state));
            case STR, STRH, STRB -> store(Terms.sum(n, m), form.scale(), x, state);
            case STR_OFFSET, STRH_OFFSET, STRB_OFFSET -> store(Terms.sum(n, number), form.scale(), x, state);
            case LDM, STM -> state.set(d, transfer(form == Form.LDM, x, plain.number(), state));
            case MRS -> {
                state.show(form.hashCode());
                state.receive(d);
            }
            case MSR -> state.show(Terms.of(form.hashCode(), n, 0));
            case CPSID -> state.show(form.hashCode());
            default -> useStack(plain, state);
        }
    }

    private void useStack(Plain plain, State state) {
        long sp = state.get(Registers.SP);
        int number = plain.number();
        switch (plain.form()) {
            case LDR_STACK -> state.set(plain.first(), load(Terms.sum(sp, number), 4, state));
            case STR_STACK -> store(Terms.sum(sp, number), 4, state.get(plain.first()), state);
            case ADD_SP -> state.set(Registers.SP, Terms.sum(sp, number));
            case SUB_SP -> state.set(Registers.SP, Terms.difference(sp, number));
            case POP -> state.set(Registers.SP, transfer(true, sp, number, state));
            case PUSH -> {
                state.set(Registers.SP, Terms.difference(sp, 4L * Integer.bitCount(number)));
                transfer(false, state.get(Registers.SP), number, state);
            }
            default -> throw new IllegalStateException("an instruction of no known meaning");
        }
    }

    /** Gives the address after the last word. */
    private long transfer(boolean loads, long start, int list, State state) {
        long address = start;
        for (int rest = list; rest != 0; rest &= rest - 1) {
            int register = Integer.numberOfTrailingZeros(rest);
            if (loads) {
                state.set(register, load(address, 4, state));
            } else {
                store(address, 4, state.get(register), state);
            }
            address = Terms.sum(address, 4);
        }
        return address;
    }

    private long load(long address, int bytes, State state) {
        int place = stackPlace(address);
        return place < 0 ? state.load(address, bytes) : state.get(place);
    }

    private void store(long address, int bytes, long value, State state) {
        int place = stackPlace(address);
        if (place < 0) {
            state.store(address, bytes, value);
        } else {
            state.set(place, value);
        }
    }

    /** -1 for an address that is not on the stack. */
    private int stackPlace(long address) {
        long offset = Terms.difference(address, ENTRY_SP);
        if (!Terms.isKnown(offset)) {
            return -1;
        }
        int word = (int) offset / 4;
        require(word >= -wordsBelow && word < wordsAbove, "an access outside the frame");
        return STACK + wordsBelow + word;
    }

    private static long not(long term) {
        return Terms.difference(Terms.known(-1), term);
    }

    private static long describe(long result, State state) {
        state.set(RESULT, result);
        return result;
    }

    private static long add(long left, long right, long carry, State state) {
        long signed = (long) (int) left + (int) right + carry;
        boolean isKnown = Terms.isKnown(left | right | carry);
        long inputs = Terms.of(0, left, right);
        state.set(CARRY, isKnown ? (left + right + carry) >> 32 : Terms.of(CARRY, inputs, carry));
        state.set(OVERFLOW, isKnown ? (signed == (int) signed ? 0 : 1) : Terms.of(OVERFLOW, inputs, carry));
        return describe(Terms.sum(Terms.sum(left, right), carry), state);
    }

    /** The carry is the last bit to go out, and stays if none does. */
    private static long shift(Form form, long value, long count, State state) {
        if (!Terms.isKnown(count)) {
            state.set(CARRY, Terms.of(form.hashCode(), Terms.of(0, value, count), state.get(CARRY)));
        } else if ((count & 0xFF) != 0) {
            state.set(CARRY, Terms.field(apply(form, value, count - 1), form == Form.LSLS ? 31 : 0, 1));
        }
        return describe(apply(form, value, count), state);
    }

    private static long apply(Form form, long left, long right) {
        if (!Terms.isKnown(left | right)) {
            return Terms.of(form.hashCode(), left, right);
        }
        int a = (int) left;
        int b = (int) right;
        int count = Math.min(b & 0xFF, 32);
        return Terms.known(
                switch (form) {
                    case ANDS -> a & b;
                    case ORRS -> a | b;
                    case EORS -> a ^ b;
                    case MULS -> a * b;
                    case LSLS -> (int) (left << count);
                    case LSRS -> (int) (left >> count);
                    case ASRS -> (int) ((long) a >> count);
                    case RORS -> Integer.rotateRight(a, b);
                    case SXTB -> (byte) a;
                    case SXTH -> (short) a;
                    case UXTB -> a & 0xFF;
                    default -> (a & 0xFFFF) | b << 16;
                });
    }

    private static void spoilFlags(State state) {
        for (int flag = RESULT; flag < STACK; flag++) {
            state.spoil(flag);
        }
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new IllegalStateException(fault);
        }
    }
}
