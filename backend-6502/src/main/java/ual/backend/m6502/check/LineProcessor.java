package ual.backend.m6502.check;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.backend.m6502.select.Line;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.ir.Data;

/** Runs selected code, whose cells have no addresses yet, on bytes. */
final class LineProcessor extends Processor {
    /** In place of a position, once the routine has returned or stopped. */
    static final int END = -1;

    private final Signature own;
    private final List<Line> lines;
    private final Map<Label, Integer> positions;
    private final byte[] cells;
    private final BitSet filled = new BitSet();
    private World world = new World(0, World.NO_FAVOURITE);
    private List<Cell> operandCells = List.of();
    private int tableKey;
    private int brokenPromises;
    private long noise;

    LineProcessor(Terms terms, Signature own, List<Line> lines, Map<Label, Integer> positions, int cellCount) {
        super(terms);
        this.own = own;
        this.lines = lines;
        this.positions = positions;
        cells = new byte[cellCount];
    }

    /** Fills the registers and the cells with garbage. */
    void reset(World newWorld) {
        world = newWorld;
        filled.clear();
        stack = null;
        brokenPromises = 0;
        destroy(Resource.REGISTERS | Resource.FLAGS);
    }

    /** See {@link StepMachine#brokenPromises}. */
    int brokenPromises() {
        return brokenPromises;
    }

    /** What a cell's byte of memory holds. */
    int cell(int number) {
        return filled.get(number) ? cells[number] & 0xFF : (int) garbage();
    }

    void setCell(int number, long value) {
        cells[number] = (byte) value;
        filled.set(number);
    }

    void spoilCell(int number) {
        cells[number] ^= (byte) (garbage() | 1);
    }

    /** Takes what the caller or a callee has given. */
    void receive(int inRegisters, List<Cell> inMemory) {
        for (int i = 0; i < inRegisters; i++) {
            set(1 << i, world.given(i));
        }
        for (int i = 0; i < inMemory.size(); i++) {
            setCell(inMemory.get(i).number(), world.given(inRegisters + i));
        }
    }

    private void pass(int inRegisters, List<Cell> inMemory) {
        for (int i = 0; i < inRegisters; i++) {
            world.observe(get(1 << i));
        }
        inMemory.forEach(cell -> world.observe(cell(cell.number())));
    }

    /** Runs one line, and gives the position of the next. */
    int run(int position) {
        Line line = lines.get(position);
        if (line instanceof Line.Code code) {
            operandCells = code.cells();
            return run(code.instruction(), position + 1);
        }
        if (line instanceof Line.Call call) {
            Signature callee = call.callee();
            pass(callee.parametersInRegisters(), call.arguments());
            world.call(terms.nameOf(callee));
            destroy(Resource.A
                    | Resource.FLAGS
                    | (callee.keepsX() ? 0 : Resource.X)
                    | (callee.keepsY() ? 0 : Resource.Y));
            receive(callee.resultsInRegisters(), call.results());
            carry = world.given(-1) & 1;
            return call.instruction().endsFlow() ? END : position + 1;
        }
        if (line instanceof Line.Return end) {
            pass(own.resultsInRegisters(), end.results());
            return END;
        }
        if (line instanceof Line.Dispatch dispatch) {
            if (dispatch.instruction().mnemonic() == Mnemonic.RTS) {
                pull();
                pull();
            }
            List<Label> targets = dispatch.targets();
            return tableKey < targets.size() ? Objects.requireNonNull(positions.get(targets.get(tableKey))) : END;
        }
        return position + 1;
    }

    private int run(Instruction instruction, int next) {
        Mnemonic mnemonic = instruction.mnemonic();
        Label target = instruction.target();
        if (target != null) {
            boolean isTaken = !instruction.isBranch() || isTaken(mnemonic, flagOf(mnemonic));
            return isTaken ? Objects.requireNonNull(positions.get(target)) : next;
        }
        if (instruction.endsFlow()) {
            return END;
        }
        if (mnemonic == Mnemonic.JSR) {
            destroy(instruction.writes());
        } else {
            perform(instruction);
        }
        return next;
    }

    @Override
    long read(Instruction instruction) {
        if (operandCells.size() == 1) {
            return cell(operandCells.get(0).number());
        }
        if (instruction.mode() == Mode.IMMEDIATE) {
            return (valueOfOperand(instruction) >> (instruction.is(Instruction.HIGH_BYTE) ? 8 : 0)) & 0xFF;
        }
        if (instruction.operand().symbol() instanceof Label) {
            tableKey = index(instruction);
            return garbage();
        }
        return world.read(address(instruction), instruction.is(Instruction.VOLATILE));
    }

    @Override
    void write(Instruction instruction, long value) {
        if (operandCells.size() == 1) {
            setCell(operandCells.get(0).number(), value);
        } else if (instruction.operand().symbol() instanceof Label) {
            tableKey = (int) value / 2;
        } else {
            world.write(address(instruction), instruction.is(Instruction.VOLATILE), (int) value);
        }
    }

    private int valueOfOperand(Instruction instruction) {
        Data data = instruction.operand().symbol() instanceof Symbol.OfData of ? of.data() : null;
        return StepMachine.addressOf(data, instruction.operand().offset(), terms);
    }

    private int index(Instruction instruction) {
        int register = instruction.mode().reads();
        return register == 0 ? 0 : (int) get(register);
    }

    /** With (zp,X) the index must be 0, and then it does not matter where it is added. */
    private int address(Instruction instruction) {
        int base = valueOfOperand(instruction);
        if (operandCells.size() == 2) {
            base = cell(operandCells.get(0).number())
                    + 256 * cell(operandCells.get(1).number());
        } else if (instruction.mode() == Mode.INDIRECT_Y) {
            base = world.read(base, false) + 256 * world.read(base + 1, false);
        }
        return (base + index(instruction)) & 0xFFFF;
    }

    @Override
    long settleCarry(long computed, int promised) {
        brokenPromises += computed == promised ? 0 : 1;
        return computed;
    }

    @Override
    long garbage() {
        return Terms.mix(noise++, 0) >>> 56;
    }
}
