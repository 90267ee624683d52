package ual.backend.m6502.select;

import static ual.backend.m6502.select.Contents.A;
import static ual.backend.m6502.select.Contents.NOTHING;
import static ual.backend.m6502.select.Contents.X;
import static ual.backend.m6502.select.Contents.Y;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;
import ual.ir.Data;
import ual.ir.Place;

/**
 * A model of the CPU, on which one way of doing a step is tried. It tracks what the registers hold and what has been
 * spent, and asks its {@link Choices} wherever there is more than one way. Only the winner is replayed with an output.
 *
 * <p>A cell that is computed stays in its register, and is stored only if it is still needed when the register is
 * wanted for something else. Nothing here but {@link #emit} touches the carry.
 */
final class Registers {
    /** The flags were set by the cell that the last step changed in memory. 1 to 3 stand for the registers. */
    static final int FLAGS_FROM_MEMORY = 4;

    static final List<Mnemonic> LOAD = List.of(Mnemonic.LDA, Mnemonic.LDX, Mnemonic.LDY);
    static final List<Mnemonic> STORE = List.of(Mnemonic.STA, Mnemonic.STX, Mnemonic.STY);

    private static final int ALL = 7;
    private static final int[] NO_KEYS = {};

    private final Contents contents;
    private final Choices choices = new Choices();
    private final int[] held = new int[3];
    private int dirty;
    private int flags;
    private int locked;
    private int[] spent = NO_KEYS;
    private int cycles;
    private int size;
    private boolean hasFailed;
    private @Nullable List<Line> output;
    private Place place = Place.NOWHERE;

    Registers(Contents contents) {
        this.contents = contents;
    }

    Choices choices() {
        return choices;
    }

    void setOutput(List<Line> output, Place place) {
        this.output = output;
        this.place = place;
    }

    void stopOutput() {
        output = null;
    }

    void start(long state) {
        for (int register = A; register <= Y; register++) {
            held[register] = Contents.held(state, register);
        }
        dirty = Contents.dirty(state);
        flags = Contents.flags(state);
        locked = 0;
        spent = NO_KEYS;
        cycles = 0;
        size = 0;
        hasFailed = false;
    }

    long state(boolean keepsFlags) {
        return Contents.pack(held, dirty, keepsFlags ? flags : 0);
    }

    double cost(Prices prices) {
        return cycles * prices.cycle() + size * prices.size();
    }

    boolean hasFailed() {
        return hasFailed;
    }

    void fail() {
        hasFailed = true;
    }

    int choose(int ways) {
        return hasFailed ? 0 : choices.choose(ways);
    }

    /** One of a set of registers. The attempt fails if there is none. */
    int chooseAmong(int registers) {
        hasFailed |= registers == 0;
        return hasFailed ? X : choices.chooseBit(registers);
    }

    int key(Source source) {
        return contents.key(source);
    }

    /** The set of registers that hold it. */
    int holders(int key) {
        return key == NOTHING ? 0 : (held[A] == key ? 1 : 0) | (held[X] == key ? 2 : 0) | (held[Y] == key ? 4 : 0);
    }

    int held(int register) {
        return held[register];
    }

    boolean isDirty(int register) {
        return (dirty & (1 << register)) != 0;
    }

    int flags() {
        return flags;
    }

    void setFlags(int flags) {
        this.flags = flags;
    }

    /** The registers that no operand has claimed. */
    int unlocked() {
        return ALL & ~locked;
    }

    void lock(int register) {
        locked |= 1 << register;
    }

    void unlockAll() {
        locked = 0;
    }

    /** Says that these cells will not be read again, once the next instruction has run. */
    void spend(int[] keys) {
        spent = keys;
    }

    void forget(int key) {
        for (int register = A; register <= Y; register++) {
            if (held[register] == key) {
                clear(register);
            }
        }
    }

    void clear(int register) {
        set(register, NOTHING, false);
    }

    private void set(int register, int key, boolean isDirty) {
        held[register] = key;
        dirty = (dirty & ~(1 << register)) | (isDirty ? 1 << register : 0);
    }

    /** The register now holds the cell's new value, and nothing else does. */
    void define(int register, Cell cell) {
        int key = key(cell);
        forget(key);
        set(register, key, true);
    }

    /** Makes sure that a cell's byte of memory is up to date. */
    void flush(int key) {
        int holders = holders(key) & dirty;
        if (holders != 0) {
            emit(STORE.get(Integer.numberOfTrailingZeros(holders)), Mode.ZERO_PAGE, contents.source(key));
            dirty &= ~holders;
        }
    }

    /** Lets a register be overwritten. What is only there and still needed is stored, or moved to one of {@code refuges}. */
    void free(int register, int refuges) {
        int key = held[register];
        if (isDirty(register) && (holders(key) & refuges & ~(1 << register)) == 0 && !isSpent(key)) {
            int idle = refuges & unlocked() & ~dirty & (register == A ? 6 : held[A] == NOTHING ? 1 : 0);
            int refuge = chooseAmong(idle | 8);
            if (refuge > Y || hasFailed) {
                flush(key);
            } else {
                transfer(register, refuge);
            }
        }
        clear(register);
    }

    void free(int register) {
        free(register, ALL);
    }

    private boolean isSpent(int key) {
        for (int each : spent) {
            if (each == key) {
                return true;
            }
        }
        return false;
    }

    /** One of the two is A. */
    void transfer(int from, int to) {
        Mnemonic toAccumulator = from == X ? Mnemonic.TXA : Mnemonic.TYA;
        emit(to == A ? toAccumulator : to == X ? Mnemonic.TAX : Mnemonic.TAY);
        set(to, held[from], isDirty(from));
    }

    /** Gets a byte into a register, and locks that. */
    void load(int register, Source source) {
        int key = key(source);
        if (key != NOTHING && held[register] == key) {
            lock(register);
            return;
        }
        hasFailed |= (locked & (1 << register)) != 0;
        int before = locked;
        if (source instanceof Memory) {
            // The index cannot be in the register that is loaded, unless that is A.
            locked |= register == A ? 0 : 1 << register;
            Mode mode = reach(source, LOAD.get(register));
            free(register);
            emit(LOAD.get(register), mode, source);
        } else {
            locked |= holders(key) | (1 << register);
            free(register);
            locked = before;
            fetch(register, source, key);
        }
        locked = before | (1 << register);
    }

    private void fetch(int register, Source source, int key) {
        int holders = holders(key);
        if (holders != 0 && (register == A || (holders & 1) != 0)) {
            transfer(register == A ? Integer.numberOfTrailingZeros(holders) : A, register);
        } else if ((holders & dirty) != 0 && (unlocked() & ~dirty & 1) != 0 && choose(2) == 0) {
            transfer(Integer.numberOfTrailingZeros(holders), A);
            transfer(A, register);
        } else {
            emit(LOAD.get(register), reach(source, LOAD.get(register)), source);
            set(register, key, false);
        }
    }

    /** Makes a byte ready to be the instruction's operand, and locks the index register that this takes. */
    Mode reach(Source source, Mnemonic mnemonic) {
        Mode mode;
        if (source instanceof Memory.Direct memory) {
            mode = reachDirect(memory, mnemonic);
        } else if (source instanceof Memory.Indirect memory) {
            // Only (zp,X) stores without reading the address first.
            mode = memory.mayBeDevice() && mnemonic == Mnemonic.STA ? Mode.INDIRECT_X : Mode.INDIRECT_Y;
            hasFailed |= !mnemonic.has(mode);
            flush(key(memory.low()));
            flush(key(memory.high()));
            load(mode == Mode.INDIRECT_X ? X : Y, memory.index());
        } else if (source instanceof Memory.Through memory) {
            mode = Mode.INDIRECT_Y;
            load(Y, memory.index());
        } else {
            flush(key(source));
            mode = source instanceof Cell ? Mode.ZERO_PAGE : Mode.IMMEDIATE;
        }
        hasFailed |= !mnemonic.has(mode);
        return mode;
    }

    private Mode reachDirect(Memory.Direct memory, Mnemonic mnemonic) {
        if (memory.index().is(0)) {
            return memory.data() == null && (char) memory.offset() < 256 ? Mode.ZERO_PAGE : Mode.ABSOLUTE;
        }
        int possible = (mnemonic.has(Mode.ABSOLUTE_X) ? 2 : 0) | (mnemonic.has(Mode.ABSOLUTE_Y) ? 4 : 0);
        int ready = possible & holders(key(memory.index()));
        int register = ready != 0 ? Integer.numberOfTrailingZeros(ready) : chooseAmong(possible & unlocked());
        load(register, memory.index());
        return register == X ? Mode.ABSOLUTE_X : Mode.ABSOLUTE_Y;
    }

    void emit(Mnemonic mnemonic) {
        emit(mnemonic, Mode.IMPLIED, Source.Literal.ZERO, 0);
    }

    void emit(Mnemonic mnemonic, Mode mode, Source operand) {
        emit(mnemonic, mode, operand, 0);
    }

    void emit(Mnemonic mnemonic, Mode mode, Source operand, int traits) {
        charge(mnemonic.cycles(mode), mode.size());
        int writes = mnemonic.writes(mode);
        if ((writes & Resource.RESULT) != 0) {
            int registers = writes & Resource.REGISTERS;
            flags = registers == 0 ? 0 : 1 + Integer.numberOfTrailingZeros(registers);
        }
        if (output != null) {
            output.add(line(mnemonic, mode, operand, traits));
        }
    }

    void charge(int moreCycles, int moreSize) {
        cycles += moreCycles;
        size += moreSize;
    }

    boolean isWriting() {
        return output != null;
    }

    /** Adds a line that has been charged for. */
    void write(Line line) {
        if (output != null) {
            output.add(line);
        }
    }

    void write(Instruction instruction) {
        write(new Line.Code(instruction.at(place), List.of()));
    }

    private Line line(Mnemonic mnemonic, Mode mode, Source operand, int moreTraits) {
        int traits = moreTraits | (operand instanceof Memory memory && memory.isVolatile() ? Instruction.VOLATILE : 0);
        Expression expression = Expression.of(0);
        List<Cell> cells = List.of();
        if (operand instanceof Source.Literal literal) {
            expression = Expression.of(literal.value());
        } else if (operand instanceof Source.AddressByte half) {
            expression = new Expression(Symbol.of(half.data()), half.offset());
            traits |= half.isHigh() ? Instruction.HIGH_BYTE : 0;
        } else if (operand instanceof Memory.Direct memory) {
            Data data = memory.data();
            expression = data == null
                    ? Expression.of(memory.offset() & 0xFFFF)
                    : new Expression(Symbol.of(data), (short) memory.offset());
        } else if (operand instanceof Memory.Indirect memory) {
            cells = List.of((Cell) memory.low(), (Cell) memory.high());
        } else if (operand instanceof Memory.Through memory) {
            expression = Expression.of(memory.pointer());
        } else {
            cells = List.of((Cell) operand);
        }
        return new Line.Code(new Instruction(mnemonic, mode, expression, traits, place), cells);
    }
}
