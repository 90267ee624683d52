package ual.backend.m6502.check;

import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;

/** Runs finished instructions from a state of which nothing is known. */
final class SymbolicProcessor extends Processor {
    /**
     * Where an operand is.
     *
     * @param base stands for the symbol or the pointer, and the index
     * @param isPrivate whether no index or pointer can lead there
     */
    private record Address(long base, int offset, boolean isDirect, boolean isPrivate) {
        boolean isAt(Address other) {
            return base == other.base && offset == other.offset;
        }

        boolean mayOverlap(Address other) {
            return base != other.base && !isPrivate && !other.isPrivate && !(isDirect && other.isDirect);
        }
    }

    private record Store(
            Address address,
            long value,
            long effects,
            @Nullable Store earlier) {}

    /** Those since the last call, the latest first. */
    private @Nullable Store stores;
    /** Stands for memory as the last call left it. */
    private long epoch;

    private long effects;
    private int effectCount;
    private long noise;

    SymbolicProcessor(Terms terms) {
        super(terms);
        destroy(Resource.REGISTERS | Resource.FLAGS);
    }

    SymbolicProcessor(SymbolicProcessor original) {
        super(original.terms);
        a = original.a;
        x = original.x;
        y = original.y;
        carry = original.carry;
        result = original.result;
        overflow = original.overflow;
        stack = original.stack;
        stores = original.stores;
        epoch = original.epoch;
        effects = original.effects;
        effectCount = original.effectCount;
        noise = original.noise;
    }

    /** A digest of the volatile accesses, the calls, and the stores that changed something. */
    long effects() {
        return effects;
    }

    int effectCount() {
        return effectCount;
    }

    /** The callee changes these {@link Resource}s, and any memory. */
    void call(int changed) {
        affect(0, 0);
        epoch = effects;
        stores = null;
        destroy(changed);
    }

    private void affect(long where, long value) {
        effects = Terms.mix(effects, Terms.mix(where, value));
        effectCount++;
    }

    @Override
    long read(Instruction instruction) {
        Expression operand = instruction.operand();
        if (instruction.mode() == Mode.IMMEDIATE) {
            int shift = instruction.is(Instruction.HIGH_BYTE) ? 8 : 0;
            return operand.isNumber()
                    ? (operand.offset() >> shift) & 0xFF
                    : terms.unknown(baseOf(operand) + shift, operand.offset());
        }
        Address address = locate(instruction);
        if (instruction.is(Instruction.VOLATILE)) {
            affect(address.base() + address.offset(), -1);
            return terms.unknown(effects, -1);
        }
        return load(address);
    }

    private long load(Address address) {
        Store store = stores;
        while (store != null && !store.address().mayOverlap(address)) {
            if (store.address().isAt(address)) {
                return terms.resolve(store.value());
            }
            store = store.earlier();
        }
        return terms.unknown(address.base() + address.offset(), store == null ? epoch : store.effects());
    }

    @Override
    void write(Instruction instruction, long term) {
        Address address = locate(instruction);
        long value = terms.resolve(term);
        if (instruction.is(Instruction.VOLATILE)) {
            affect(address.base() + address.offset(), value);
        } else if (load(address) != value) {
            affect(address.base() + address.offset(), value);
            stores = new Store(address, value, effects, stores);
        }
    }

    private long baseOf(Expression operand) {
        Symbol symbol = operand.symbol();
        return symbol == null ? 0 : terms.nameOf(symbol instanceof Symbol.OfData of ? of.data() : symbol);
    }

    private Address locate(Instruction instruction) {
        Mode mode = instruction.mode();
        Expression operand = instruction.operand();
        long base = baseOf(operand);
        if (mode.isDirect()) {
            boolean isScalar =
                    operand.symbol() instanceof Symbol.OfData of && of.data().isScalar();
            return new Address(base, operand.offset(), true, isScalar || mode == Mode.ZERO_PAGE);
        }
        if (mode != Mode.INDIRECT_X && mode != Mode.INDIRECT_Y) {
            return new Address(Terms.mix(base, get(mode.reads())), operand.offset(), false, false);
        }
        long low = load(new Address(base, operand.offset(), true, true));
        long high = load(new Address(base, operand.offset() + 1, true, true));
        return new Address(Terms.mix(Terms.mix(low, high), get(mode.reads())), 0, false, false);
    }

    /** Real values keep the promise, which the simulator tests. */
    @Override
    long settleCarry(long computed, int promised) {
        return promised;
    }

    @Override
    long garbage() {
        return terms.unknown(~noise++, 0);
    }
}
