package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.List;
import ual.backend.avr.emit.Expansion;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Registers;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Access;

/** The loads and stores through X, Y and Z. */
final class Pointers {
    /** The furthest byte that a displacement reaches. */
    static final int REACH = 63;

    /** What happens to the pointer. */
    enum Mode {
        KEPT,
        /** Steps over each byte after reaching it. */
        UP,
        /** Steps back to each byte before reaching it. */
        DOWN
    }

    private final Bytes code;

    Pointers(Bytes code) {
        this.code = code;
    }

    /** Unless the mode keeps it, the pointer is two virtual registers, which change. */
    List<Source> load(List<? extends Source> pointer, int displacement, Mode mode, Access.Space space, int size) {
        boolean isRom = space == Access.Space.ROM;
        List<Virtual> bytes = code.fresh(size);
        List<MachineOperand> operands = new ArrayList<>();
        operands.add(operand(pointer, mode, isRom ? Registers.ONLY_Z : choice(mode, displacement + size - 1)));
        for (int i = 0; i < size; i++) {
            boolean isEarly = i < size - 1 && mode == Mode.KEPT;
            operands.add(
                    isEarly
                            ? MachineOperand.writeEarly(bytes.get(i), Registers.ANY)
                            : MachineOperand.write(bytes.get(i), Registers.ANY));
        }
        Expansion expansion = (step, out) -> {
            Opcode opcode = isRom ? (mode == Mode.UP ? Opcode.LPM_UP : Opcode.LPM) : loading(step.register(0), mode);
            for (int turn = 0; turn < size; turn++) {
                int i = mode == Mode.DOWN ? size - 1 - turn : turn;
                out.add(opcode, step.register(1 + i), Literal.of(mode == Mode.KEPT ? displacement + i : 0));
            }
        };
        code.perform(new Template(expansion, space == Access.Space.VOLATILE, false, false), operands);
        return List.copyOf(bytes);
    }

    /** The high byte goes first, unless the pointer steps up. */
    void store(List<? extends Source> pointer, int displacement, Mode mode, List<Source> bytes) {
        int size = bytes.size();
        List<MachineOperand> operands = new ArrayList<>();
        operands.add(operand(pointer, mode, choice(mode, displacement + size - 1)));
        int[] positions = new int[size];
        for (int i = 0; i < size; i++) {
            if (!bytes.get(i).equals(Bytes.ZERO)) {
                positions[i] = operands.size();
                operands.add(code.input(bytes.get(i), Registers.ANY));
            }
        }
        code.perform(
                Template.effect((step, out) -> {
                    int pair = step.register(0);
                    int[] registers = new int[size];
                    for (int i = 0; i < size; i++) {
                        registers[i] = positions[i] == 0 ? Registers.ZERO : step.register(positions[i]);
                        // Storing a half of the pointer that is being stepped is undefined.
                        if (mode != Mode.KEPT && registers[i] / 2 == pair / 2) {
                            out.add(Opcode.MOV, registers[i] - pair, registers[i]);
                            registers[i] -= pair;
                        }
                    }
                    for (int turn = 0; turn < size; turn++) {
                        int i = mode == Mode.UP ? turn : size - 1 - turn;
                        out.add(
                                storing(pair, mode),
                                registers[i],
                                Literal.of(mode == Mode.KEPT ? displacement + i : 0));
                    }
                }),
                operands);
    }

    private static RegisterSet choice(Mode mode, int furthest) {
        return mode == Mode.KEPT && furthest > 0 ? Registers.DISPLACEABLE : Registers.POINTERS;
    }

    private static MachineOperand operand(List<? extends Source> pointer, Mode mode, RegisterSet allowed) {
        MachineOperand.Role role = mode == Mode.KEPT ? MachineOperand.Role.READ : MachineOperand.Role.MODIFY;
        return MachineOperand.pair(role, pointer.get(0), pointer.get(1), allowed);
    }

    private static Opcode loading(int pair, Mode mode) {
        return switch (mode) {
            case KEPT -> through(pair, Opcode.LD_X, Opcode.LD_Y, Opcode.LD_Z);
            case UP -> through(pair, Opcode.LD_X_UP, Opcode.LD_Y_UP, Opcode.LD_Z_UP);
            case DOWN -> through(pair, Opcode.LD_X_DOWN, Opcode.LD_Y_DOWN, Opcode.LD_Z_DOWN);
        };
    }

    private static Opcode storing(int pair, Mode mode) {
        return switch (mode) {
            case KEPT -> through(pair, Opcode.ST_X, Opcode.ST_Y, Opcode.ST_Z);
            case UP -> through(pair, Opcode.ST_X_UP, Opcode.ST_Y_UP, Opcode.ST_Z_UP);
            case DOWN -> through(pair, Opcode.ST_X_DOWN, Opcode.ST_Y_DOWN, Opcode.ST_Z_DOWN);
        };
    }

    private static Opcode through(int pair, Opcode x, Opcode y, Opcode z) {
        return pair == Registers.X ? x : pair == Registers.Y ? y : z;
    }
}
