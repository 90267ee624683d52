package ual.backend.avr.select;

import ual.backend.avr.emit.Expansion;
import ual.backend.avr.emit.Routine;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Registers;
import ual.codegen.allocate.Step;
import ual.codegen.assembly.Label;

/**
 * Unsigned division, a bit at a time. The operands are the dividend, which becomes the quotient, the remainder, which
 * starts as 0, the divisor and a counter.
 *
 * <p>The fast form takes the dividend byte by byte. It so shifts only one byte of it and only as much of the remainder as
 * can be in use, and it passes a whole byte in one step while the remainder stays below the divisor. Values are mostly far
 * smaller than their ranges allow.
 */
record LongDivision(int dividendSize, int divisorSize, boolean isFast) implements Expansion {
    @Override
    public void expand(Step.Perform step, Routine out) {
        if (!isFast) {
            loop(step, 0, dividendSize, divisorSize, dividendSize > divisorSize, out);
        } else if (dividendSize == 1) {
            for (int bit = 0; bit < 8; bit++) {
                oneBit(step, 0, 1, 1, false, out);
            }
        } else {
            for (int done = 0; done < dividendSize; done++) {
                oneByte(step, done, out);
            }
        }
    }

    private void oneByte(Step.Perform step, int done, Routine out) {
        int index = dividendSize - 1 - done;
        int width = Math.min(done + 1, divisorSize);
        Label slowly = new Label();
        Label end = new Label();
        for (int i = 0; i < Math.max(divisorSize, Math.min(done, divisorSize) + 1); i++) {
            int next = i == 0 ? step.register(index) : i <= done ? remainder(step, i - 1) : Registers.ZERO;
            out.add(i == 0 ? Opcode.CP : Opcode.CPC, next, i < divisorSize ? divisor(step, i) : Registers.ZERO);
        }
        out.add(Branch.on(Opcode.BRSH, slowly));
        for (int i = width - 1; i >= 0; i--) {
            out.add(Opcode.MOV, remainder(step, i), i == 0 ? step.register(index) : remainder(step, i - 1));
        }
        out.add(Opcode.MOV, step.register(index), Registers.ZERO);
        out.add(Jump.to(end));
        out.add(slowly);
        loop(step, index, 1, width, done >= divisorSize, out);
        out.add(end);
    }

    private void loop(Step.Perform step, int low, int count, int width, boolean mayCarry, Routine out) {
        int counter = step.register(dividendSize + 2 * divisorSize);
        Label again = new Label();
        out.add(Opcode.LDI, counter, Literal.of(8 * count));
        out.add(again);
        oneBit(step, low, count, width, mayCarry, out);
        out.add(Opcode.DEC, counter);
        out.add(Branch.on(Opcode.BRNE, again));
    }

    private void oneBit(Step.Perform step, int low, int count, int width, boolean mayCarry, Routine out) {
        Label fits = new Label();
        Label end = new Label();
        for (int i = 0; i < count; i++) {
            out.add(i == 0 ? Opcode.ADD : Opcode.ADC, step.register(low + i), step.register(low + i));
        }
        for (int i = 0; i < width; i++) {
            out.add(Opcode.ADC, remainder(step, i), remainder(step, i));
        }
        if (mayCarry) {
            out.add(Branch.on(Opcode.BRLO, fits));
        }
        for (int i = 0; i < width; i++) {
            out.add(i == 0 ? Opcode.CP : Opcode.CPC, remainder(step, i), divisor(step, i));
        }
        out.add(Branch.on(Opcode.BRLO, end));
        out.add(fits);
        for (int i = 0; i < width; i++) {
            out.add(i == 0 ? Opcode.SUB : Opcode.SBC, remainder(step, i), divisor(step, i));
        }
        out.add(Opcode.INC, step.register(low));
        out.add(end);
    }

    private int remainder(Step.Perform step, int index) {
        return step.register(dividendSize + index);
    }

    private int divisor(Step.Perform step, int index) {
        return step.register(dividendSize + divisorSize + index);
    }
}
