package ual.backend.m6502.select;

import static ual.backend.m6502.select.Contents.A;
import static ual.backend.m6502.select.Contents.X;
import static ual.backend.m6502.select.Contents.Y;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.bytes.Step.Carry;
import ual.backend.m6502.bytes.Step.Kind;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.codegen.assembly.Label;

/** The ways to do each step that computes. Each method does one of them, by the choices that it is given. */
final class DataPatterns {
    private static final int ANY_REGISTER = 7;
    private static final int INDEX_REGISTERS = 6;
    private static final List<Mnemonic> COMPARE = List.of(Mnemonic.CMP, Mnemonic.CPX, Mnemonic.CPY);

    private final Registers cpu;

    DataPatterns(Registers cpu) {
        this.cpu = cpu;
    }

    void move(Task task) {
        Source from = task.step.input(0);
        Source to = task.step.outputs().get(0);
        if (to instanceof Memory target) {
            store(from, target);
            return;
        }
        int register = cpu.chooseAmong(from instanceof Memory.Indirect ? 1 : ANY_REGISTER);
        cpu.load(register, from);
        cpu.spend(task.spent);
        if (!(from instanceof Memory) && !task.spends(cpu.key(from)) && cpu.choose(2) == 1) {
            cpu.forget(cpu.key(to));
            cpu.emit(Registers.STORE.get(register), Mode.ZERO_PAGE, to);
        } else {
            cpu.free(register);
            cpu.define(register, (Cell) to);
        }
    }

    private void store(Source from, Memory to) {
        boolean isPlain = to instanceof Memory.Direct && to.index().is(0);
        int holders = cpu.holders(cpu.key(from));
        int register = isPlain ? cpu.chooseAmong(holders != 0 ? holders : ANY_REGISTER) : A;
        if (!isPlain && holders != 1 && cpu.choose(2) == 1) {
            cpu.reach(to, Mnemonic.STA);
        }
        cpu.load(register, from);
        Mnemonic mnemonic = Registers.STORE.get(register);
        cpu.emit(mnemonic, cpu.reach(to, mnemonic), to);
    }

    /** The logical operations, adding and subtracting. */
    void combine(Task task, Mnemonic mnemonic) {
        Step step = task.step;
        if (canCount(task) && cpu.choose(2) == 1) {
            count(task);
            return;
        }
        boolean maySwap = mnemonic == Mnemonic.SBC ? cpu.holders(cpu.key(step.input(1))) != 0 : isWorthSwapping(step);
        boolean swaps = maySwap && cpu.choose(2) == 1;
        Source operand = step.input(swaps ? 0 : 1);
        cpu.load(A, step.input(swaps ? 1 : 0));
        Mode mode = cpu.reach(operand, mnemonic);
        cpu.spend(task.spent);
        cpu.free(A);
        if (step.writesCarry()) {
            setCarry(step.carry());
        }
        if (swaps && mnemonic == Mnemonic.SBC) {
            // Subtracting is adding the complement, with the same flags.
            cpu.emit(Mnemonic.EOR, Mode.IMMEDIATE, Source.Literal.ONES);
            cpu.emit(Mnemonic.ADC, mode, operand);
        } else {
            cpu.emit(mnemonic, mode, operand, step.staysInRange() ? Instruction.IN_RANGE : 0);
        }
        if (step.kind() == Kind.SUBTRACT_SIGNED) {
            Label fine = skipIf(Mnemonic.BVC);
            cpu.emit(Mnemonic.EOR, Mode.IMMEDIATE, Source.of(0x80));
            mark(fine);
        }
        finish(A, step.output());
    }

    private boolean isWorthSwapping(Step step) {
        Source second = step.input(1);
        return cpu.holders(cpu.key(second)) != 0 || (second instanceof Memory && step.input(0) instanceof Memory);
    }

    private void setCarry(Carry carry) {
        if (carry != Carry.CHAIN) {
            cpu.emit(carry == Carry.SET ? Mnemonic.SEC : Mnemonic.CLC);
        }
    }

    private void finish(int register, @Nullable Source output) {
        if (output instanceof Cell cell) {
            cpu.define(register, cell);
        } else if (output != null) {
            cpu.unlockAll();
            cpu.lock(register);
            Mnemonic mnemonic = Registers.STORE.get(register);
            cpu.emit(mnemonic, cpu.reach(output, mnemonic), output);
        }
    }

    private static boolean canCount(Task task) {
        Step step = task.step;
        boolean isPlain = step.kind() == Kind.ADD
                ? step.carry() == Carry.CLEAR
                : step.kind() == Kind.SUBTRACT && step.carry() == Carry.SET;
        return isPlain
                && !task.isCarryNeeded
                && step.output() != null
                && (step.input(1).is(1) || step.input(1).is(2) || step.input(1).is(3));
    }

    /** Adds or takes a small number by increments, in an index register or in place. */
    private void count(Task task) {
        Step step = task.step;
        boolean isUp = step.kind() == Kind.ADD;
        int times = ((Source.Literal) step.input(1)).value();
        int register = cpu.chooseAmong(isInPlace(step) ? ANY_REGISTER : INDEX_REGISTERS);
        if (register == A) {
            modifyInPlace(isUp ? Mnemonic.INC : Mnemonic.DEC, step.input(0), times);
            return;
        }
        cpu.load(register, step.input(0));
        cpu.spend(task.spent);
        cpu.free(register);
        for (int i = 0; i < times; i++) {
            cpu.emit(counter(register, isUp));
        }
        finish(register, step.output());
    }

    private static Mnemonic counter(int register, boolean isUp) {
        return register == X ? (isUp ? Mnemonic.INX : Mnemonic.DEX) : (isUp ? Mnemonic.INY : Mnemonic.DEY);
    }

    private static boolean isInPlace(Step step) {
        return step.input(0) instanceof Memory read
                ? step.output() instanceof Memory written && read.isAt(written)
                : step.input(0).equals(step.output());
    }

    private void modifyInPlace(Mnemonic mnemonic, Source place, int times) {
        Mode mode = cpu.reach(place, mnemonic);
        cpu.forget(cpu.key(place));
        for (int i = 0; i < times; i++) {
            cpu.emit(mnemonic, mode, place);
        }
        cpu.setFlags(Registers.FLAGS_FROM_MEMORY);
    }

    void shift(Task task) {
        Step step = task.step;
        boolean isLeft = step.kind() == Kind.SHIFT_LEFT;
        Mnemonic mnemonic = step.carry() == Carry.CLEAR
                ? (isLeft ? Mnemonic.ASL : Mnemonic.LSR)
                : (isLeft ? Mnemonic.ROL : Mnemonic.ROR);
        if (step.carry() == Carry.SET) {
            setCarry(Carry.SET);
        }
        Source input = step.input(0);
        boolean mayWreck = step.output() == null && input instanceof Cell && task.spends(cpu.key(input));
        if ((mayWreck || isInPlace(step)) && cpu.choose(2) == 1) {
            modifyInPlace(mnemonic, input, 1);
            return;
        }
        takeIntoAccumulator(task);
        cpu.emit(mnemonic, Mode.IMPLIED, Source.Literal.ZERO, step.staysInRange() ? Instruction.IN_RANGE : 0);
        finish(A, step.output());
    }

    /** Loads the first input, to be overwritten. */
    void takeIntoAccumulator(Task task) {
        cpu.load(A, task.step.input(0));
        cpu.spend(task.spent);
        cpu.free(A);
    }

    void sign(Task task) {
        takeIntoAccumulator(task);
        cpu.emit(Mnemonic.ORA, Mode.IMMEDIATE, Source.of(0x7F));
        Label negative = skipIf(Mnemonic.BMI);
        cpu.emit(Mnemonic.LDA, Mode.IMMEDIATE, Source.Literal.ZERO);
        mark(negative);
        finish(A, task.step.output());
    }

    void compare(Task task) {
        Step step = task.step;
        boolean swaps = step.kind() == Kind.EQUAL
                && (isWorthSwapping(step) || step.input(1) instanceof Memory)
                && cpu.choose(2) == 1;
        Source operand = step.input(swaps ? 0 : 1);
        int register = cpu.chooseAmong(ANY_REGISTER);
        cpu.load(register, step.input(swaps ? 1 : 0));
        cpu.emit(COMPARE.get(register), cpu.reach(operand, COMPARE.get(register)), operand);
    }

    /** Sets the zero and sign flags by a byte. */
    void test(Task task, Source tested, boolean keepsCarry) {
        int flags = cpu.flags();
        int holders = cpu.holders(cpu.key(tested));
        if (flags == Registers.FLAGS_FROM_MEMORY
                ? task.followsItsInput
                : flags > 0 && (holders & (1 << (flags - 1))) != 0) {
            return;
        }
        int register = cpu.chooseAmong(ANY_REGISTER);
        if ((holders & (1 << register)) == 0) {
            cpu.load(register, tested);
        } else if (keepsCarry) {
            cpu.fail();
        } else {
            cpu.emit(COMPARE.get(register), Mode.IMMEDIATE, Source.Literal.ZERO);
        }
    }

    /** {@code inc lo; bne done; inc hi}, with any of the bytes in an index register. */
    void increment(Task task) {
        List<Source> places = task.step.inputs();
        if (places.get(0) instanceof Memory memory) {
            cpu.reach(memory, Mnemonic.INC);
        }
        int[] homes = settle(places);
        Label done = task.step.readsCarry() ? skipIf(Mnemonic.BCC) : newLabel();
        for (int i = 0; i < homes.length; i++) {
            if (i > 0) {
                branch(Mnemonic.BNE, done, i == 1 && !task.step.readsCarry());
            }
            countOnce(places.get(i), homes[i], true, i == 0 && !task.step.readsCarry());
        }
        mark(done);
        cpu.setFlags(0);
    }

    void decrement(Task task) {
        List<Source> places = task.step.inputs();
        int[] homes = settle(places);
        Label low;
        if (task.step.readsCarry()) {
            low = skipIf(Mnemonic.BCS);
        } else {
            cpu.setFlags(0);
            test(task, places.get(0), false);
            low = skipIf(Mnemonic.BNE);
        }
        countOnce(places.get(homes.length - 1), homes[homes.length - 1], false, false);
        mark(low);
        if (task.step.readsCarry()) {
            cpu.setFlags(0);
        } else {
            countOnce(places.get(0), homes[0], false, true);
            cpu.setFlags(homes[0] == A ? Registers.FLAGS_FROM_MEMORY : 1 + homes[0]);
        }
    }

    /** Puts each byte in an index register or, where this gives A, in memory. */
    private int[] settle(List<Source> places) {
        int[] homes = new int[places.size()];
        for (int i = 0; i < homes.length; i++) {
            Source place = places.get(i);
            int ready = cpu.holders(cpu.key(place)) & INDEX_REGISTERS;
            int possible = i == 0 && place instanceof Cell ? cpu.unlocked() : 1;
            homes[i] = ready != 0 ? Integer.numberOfTrailingZeros(ready) : cpu.chooseAmong(possible);
            if (homes[i] == A) {
                cpu.flush(cpu.key(place));
            } else {
                cpu.load(homes[i], place);
            }
        }
        return homes;
    }

    private void countOnce(Source place, int home, boolean isUp, boolean isUsual) {
        Mnemonic mnemonic = home == A ? (isUp ? Mnemonic.INC : Mnemonic.DEC) : counter(home, isUp);
        Mode mode = home != A ? Mode.IMPLIED : place instanceof Cell ? Mode.ZERO_PAGE : cpu.reach(place, mnemonic);
        cpu.emit(mnemonic, mode, home == A ? place : Source.Literal.ZERO);
        cpu.charge(isUsual ? 0 : -mnemonic.cycles(mode), 0);
        if (home == X || home == Y) {
            cpu.define(home, (Cell) place);
        } else {
            cpu.forget(cpu.key(place));
        }
    }

    /** Null while searching. */
    @Nullable
    Label skipIf(Mnemonic condition) {
        Label label = newLabel();
        branch(condition, label, true);
        return label;
    }

    private @Nullable Label newLabel() {
        return cpu.isWriting() ? new Label() : null;
    }

    private void branch(Mnemonic condition, @Nullable Label label, boolean isUsual) {
        cpu.charge(isUsual ? 3 : 0, 2);
        if (label != null) {
            cpu.write(Instruction.to(condition, label));
        }
    }

    void mark(@Nullable Label label) {
        if (label != null) {
            cpu.write(new Line.Mark(label));
        }
    }
}
