package ual.backend.m6502.select;

import static ual.backend.m6502.select.Contents.A;
import static ual.backend.m6502.select.Contents.NOTHING;
import static ual.backend.m6502.select.Contents.X;
import static ual.backend.m6502.select.Contents.Y;

import java.util.ArrayList;
import java.util.List;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Label;

/** The ways to do any step, and to get from one state of the registers to another. */
final class Patterns {
    private static final int[][] LOADING_ORDERS = {{X, Y, A}, {A, X, Y}, {Y, X, A}};

    private final Registers cpu;
    private final Contents contents;
    private final DataPatterns data;
    private final Signature own;
    private final Links links;

    Patterns(Registers cpu, Contents contents, Signature own, Links links) {
        this.cpu = cpu;
        this.contents = contents;
        this.own = own;
        this.links = links;
        data = new DataPatterns(cpu);
    }

    boolean isInRom() {
        return links.isInRom();
    }

    /** For a jump through a table, this only gets the key into A or, unless {@code dispatchesFast}, into X or Y. */
    void perform(Task task, boolean dispatchesFast) {
        Step step = task.step;
        if (cpu.flags() == Registers.FLAGS_FROM_MEMORY && step.kind() != Step.Kind.TEST) {
            cpu.setFlags(0);
        }
        switch (step.kind()) {
            case MOVE -> data.move(task);
            case AND -> data.combine(task, Mnemonic.AND);
            case OR -> data.combine(task, Mnemonic.ORA);
            case XOR -> data.combine(task, Mnemonic.EOR);
            case ADD -> data.combine(task, Mnemonic.ADC);
            case SUBTRACT, SUBTRACT_SIGNED -> data.combine(task, Mnemonic.SBC);
            case SIGN -> data.sign(task);
            case SHIFT_LEFT, SHIFT_RIGHT -> data.shift(task);
            case COMPARE, EQUAL -> data.compare(task);
            case TEST -> data.test(task, step.input(0), task.isCarryNeeded);
            case INCREMENT -> data.increment(task);
            case DECREMENT -> data.decrement(task);
            case ENTER -> receive(step.outputs(), own.parametersInRegisters());
            case CALL -> call(task);
            case RETURN -> giveBack(step);
            case DISPATCH -> prepareDispatch(task, dispatchesFast);
            case GUARD -> guard();
            case PUSH -> {
                cpu.load(A, step.input(0));
                cpu.emit(Mnemonic.PHA);
            }
            case PULL -> {
                cpu.free(A);
                cpu.emit(Mnemonic.PLA);
                cpu.define(A, (Cell) step.outputs().get(0));
            }
        }
        for (int key : task.dead) {
            cpu.forget(key);
        }
    }

    /** Stores leave the flags alone, so one can serve all of a block's exits. */
    void storeSome() {
        for (int register = A; register <= Y; register++) {
            if (cpu.isDirty(register) && cpu.choose(2) == 1) {
                cpu.flush(cpu.held(register));
            }
        }
    }

    /** The registers hold nothing that is dead. The carry survives. */
    void changeTo(long wanted) {
        int missing = 0;
        for (int register = A; register <= Y; register++) {
            int key = Contents.held(wanted, register);
            if (key != NOTHING && key == cpu.held(register)) {
                cpu.lock(register);
            } else if (key != NOTHING) {
                missing++;
            }
        }
        for (int register : LOADING_ORDERS[missing > 1 ? cpu.choose(LOADING_ORDERS.length) : 0]) {
            int key = Contents.held(wanted, register);
            if (key != NOTHING) {
                cpu.load(register, contents.source(key));
            }
        }
        for (int register = A; register <= Y; register++) {
            if (cpu.isDirty(register) && !mayStayDirty(wanted, cpu.held(register))) {
                cpu.flush(cpu.held(register));
            }
        }
    }

    private static boolean mayStayDirty(long state, int key) {
        for (int register = A; register <= Y; register++) {
            if (Contents.held(state, register) == key) {
                return (Contents.dirty(state) & (1 << register)) != 0;
            }
        }
        return false;
    }

    private void receive(List<Source> outputs, int inRegisters) {
        for (int i = 0; i < outputs.size(); i++) {
            if (i < inRegisters) {
                cpu.define(i, (Cell) outputs.get(i));
            } else {
                cpu.forget(cpu.key(outputs.get(i)));
            }
        }
    }

    private void pass(List<Source> inputs, int inRegisters) {
        for (int i = inRegisters; i < inputs.size(); i++) {
            cpu.flush(cpu.key(inputs.get(i)));
        }
        for (int register : LOADING_ORDERS[inRegisters > 1 ? cpu.choose(2) : 0]) {
            if (register < inRegisters) {
                cpu.load(register, inputs.get(register));
            }
        }
    }

    private void call(Task task) {
        Step step = task.step;
        Signature callee = step.callee();
        int kept = (callee.keepsX() ? Resource.X : 0) | (callee.keepsY() ? Resource.Y : 0);
        pass(step.inputs(), callee.parametersInRegisters());
        cpu.spend(task.spent);
        for (int register = A; register <= Y; register++) {
            if ((kept & (1 << register)) == 0) {
                cpu.free(register, kept);
            }
        }
        if (cpu.isWriting()) {
            Instruction jump = Instruction.of(Mnemonic.JSR, Mode.ABSOLUTE, links.address(callee))
                    .with(Instruction.passing((1 << callee.parametersInRegisters()) - 1, kept))
                    .with(callee.inline() == null ? 0 : Instruction.NEEDS_RETURN)
                    .at(step.place());
            cpu.write(new Line.Call(
                    jump,
                    callee,
                    inMemory(step.inputs(), callee.parametersInRegisters()),
                    inMemory(step.outputs(), callee.resultsInRegisters())));
        }
        cpu.setFlags(0);
        receive(step.outputs(), callee.resultsInRegisters());
    }

    private void giveBack(Step step) {
        int inRegisters = own.resultsInRegisters();
        pass(step.inputs(), inRegisters);
        if (cpu.isWriting()) {
            Instruction instruction = Instruction.of(Mnemonic.RTS).with((1 << inRegisters) - 1);
            cpu.write(new Line.Return(instruction.at(step.place()), inMemory(step.inputs(), inRegisters)));
        }
    }

    static List<Cell> inMemory(List<Source> bytes, int inRegisters) {
        List<Cell> cells = new ArrayList<>();
        for (int i = inRegisters; i < bytes.size(); i++) {
            cells.add((Cell) bytes.get(i));
        }
        return cells;
    }

    private void prepareDispatch(Task task, boolean isFast) {
        if (isFast) {
            data.takeIntoAccumulator(task);
        } else {
            int register = X + cpu.choose(2);
            cpu.load(register, task.step.input(0));
            cpu.spend(task.spent);
            cpu.free(A);
            cpu.setFlags(1 + register);
        }
        for (int register = X; register <= Y; register++) {
            if (cpu.isDirty(register) && !task.spends(cpu.held(register)) && cpu.choose(2) == 1) {
                cpu.flush(cpu.held(register));
            }
        }
    }

    private void guard() {
        cpu.free(X);
        cpu.emit(Mnemonic.TSX);
        cpu.setFlags(0);
        if (cpu.isWriting()) {
            cpu.write(Instruction.of(Mnemonic.CPX, Mode.IMMEDIATE, Expression.of(links.stackFloor())));
            Label fine = data.skipIf(Mnemonic.BCS);
            cpu.write(Instruction.to(Mnemonic.JSR, links.deepen())
                    .with(Instruction.passing(0, Resource.A | Resource.Y) | Instruction.NEEDS_RETURN));
            data.mark(fine);
        }
    }
}
