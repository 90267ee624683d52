package ual.backend.avr.emit;

import java.util.Collections;
import java.util.List;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.link.Linker;
import ual.ir.Goal;

/** What runs from reset until the program's entry, with interrupts off. */
final class StartUp {
    private static final int UNROLLED = 8;
    private static final int COUNTER = 24;

    private StartUp() {}

    static void write(Linker linker, boolean usesStack, Goal goal, Routine out) {
        out.add(Opcode.EOR, Registers.ZERO, Registers.ZERO);
        if (usesStack) {
            // Reset does this too, but a boot loader may have run since.
            emptyStack(out);
        }
        if (linker.initialisedBytes() + linker.zeroedBytes() > 0) {
            load(Registers.X, Expression.of(Symbol.Boundary.DATA_START), out);
        }
        if (linker.initialisedBytes() > 0) {
            load(Registers.Z, Expression.of(Symbol.Boundary.DATA_IMAGE), out);
            List<Plain> copy =
                    List.of(Plain.of(Opcode.LPM_UP, Registers.SCRATCH), Plain.of(Opcode.ST_X_UP, Registers.SCRATCH));
            repeat(copy, linker.initialisedBytes(), out);
        }
        int zeroed = linker.zeroedBytes();
        int stride = goal == Goal.SPEED && zeroed >= 4 * UNROLLED ? UNROLLED : 1;
        Plain clear = Plain.of(Opcode.ST_X_UP, Registers.ZERO);
        repeat(Collections.nCopies(stride, clear), zeroed / stride, out);
        repeat(List.of(clear), zeroed % stride, out);
    }

    /** Interrupts must be off, as the stack pointer is written in two halves. */
    static void emptyStack(Routine out) {
        load(COUNTER, Expression.of(Symbol.Boundary.STACK_TOP).plus(-1), out);
        out.add(Opcode.OUT, COUNTER + 1, Literal.of(Registers.STACK_HIGH));
        out.add(Opcode.OUT, COUNTER, Literal.of(Registers.STACK_LOW));
    }

    private static void repeat(List<Plain> body, int times, Routine out) {
        if (times * body.size() <= body.size() + 3) {
            Collections.nCopies(times, body).forEach(copy -> copy.forEach(out::add));
            return;
        }
        boolean isShort = times <= 256;
        if (isShort) {
            out.add(Opcode.LDI, COUNTER, Literal.of(times & 0xFF));
        } else {
            load(COUNTER, Expression.of(times), out);
        }
        Label again = new Label();
        out.add(again);
        body.forEach(out::add);
        out.add(isShort ? Opcode.SUBI : Opcode.SBIW, COUNTER, Literal.of(1));
        out.add(Branch.on(Opcode.BRNE, again));
    }

    private static void load(int pair, Expression value, Routine out) {
        out.add(Opcode.LDI, pair, Literal.byteOf(value, 0));
        out.add(Opcode.LDI, pair + 1, Literal.byteOf(value, 1));
    }
}
