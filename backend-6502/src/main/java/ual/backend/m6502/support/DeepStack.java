package ual.backend.m6502.support;

import static ual.backend.m6502.isa.Mnemonic.ADC;
import static ual.backend.m6502.isa.Mnemonic.BCC;
import static ual.backend.m6502.isa.Mnemonic.BNE;
import static ual.backend.m6502.isa.Mnemonic.CLC;
import static ual.backend.m6502.isa.Mnemonic.CMP;
import static ual.backend.m6502.isa.Mnemonic.CPX;
import static ual.backend.m6502.isa.Mnemonic.CPY;
import static ual.backend.m6502.isa.Mnemonic.DEC;
import static ual.backend.m6502.isa.Mnemonic.DEY;
import static ual.backend.m6502.isa.Mnemonic.INC;
import static ual.backend.m6502.isa.Mnemonic.INY;
import static ual.backend.m6502.isa.Mnemonic.JMP;
import static ual.backend.m6502.isa.Mnemonic.JSR;
import static ual.backend.m6502.isa.Mnemonic.LDA;
import static ual.backend.m6502.isa.Mnemonic.LDY;
import static ual.backend.m6502.isa.Mnemonic.PHA;
import static ual.backend.m6502.isa.Mnemonic.PLA;
import static ual.backend.m6502.isa.Mnemonic.RTS;
import static ual.backend.m6502.isa.Mnemonic.STA;
import static ual.backend.m6502.isa.Mnemonic.STY;
import static ual.backend.m6502.isa.Mnemonic.TSX;
import static ual.backend.m6502.isa.Mnemonic.TYA;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.arrange.StackRoutines;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;

/**
 * The call stack in RAM, which takes what the hardware stack has no room for.
 *
 * <p>Calls and saves always use the hardware stack, as nothing is faster. When a guard finds the stack pointer below
 * the floor, {@code deepen} moves the bytes below the floor to RAM, whatever they are, and calls the rest of the guarded
 * routine, which never looks at them. When that returns it puts them back. So the first levels cost only the guard, and
 * each deeper one costs the moving of one frame; there is no boundary at which a loop of calls would thrash.
 *
 * <p>The stack in RAM grows upwards, in chunks that each end with their length. A page is always free above it.
 */
public final class DeepStack {
    /** An interrupt may find the pointer a page too low, and a chunk being written above it. */
    static final int HANDLER_PAGES = 2;

    /** What it needs to hold nothing: the page in which it starts and the free ones, each perhaps unaligned. */
    public static final int OVERHEAD = (4 + HANDLER_PAGES) * 256;

    private final Computer.ZeroPageUse zeroPage;
    private final int pointer;
    private final int keptA;
    private final int keptY;
    /** A return address on the way in, and a count on the way back. */
    private final int spare;

    private final Label floor;
    private final Expression limit;
    private final @Nullable Label handler;
    private final List<Item> unwind;

    /**
     * Describes a program's stack.
     *
     * @param top where it must end
     * @param isInterrupted whether a handler may use it too
     * @param handler where to go when it is full; null if it cannot be
     * @param unwind puts the hardware stack pointer back as the program found it
     */
    public DeepStack(
            Computer.ZeroPageUse zeroPage,
            Label floor,
            Expression top,
            boolean isInterrupted,
            @Nullable Label handler,
            List<Item> unwind) {
        this.zeroPage = zeroPage;
        pointer = zeroPage.stack();
        keptA = zeroPage.temporaries();
        keptY = keptA + 1;
        spare = keptA + 2;
        this.floor = floor;
        limit = top.plus(-256 * (isInterrupted ? 1 + HANDLER_PAGES : 1));
        this.handler = handler;
        this.unwind = unwind;
    }

    /** Any low byte will do. */
    static void empty(CodeBuilder code, Computer.ZeroPageUse zeroPage) {
        code.high(LDA, new Expression(Symbol.Boundary.STACK_LIMIT, 255)).zeroPage(STA, zeroPage.stack() + 1);
    }

    /** Lets the handler use the stack, whatever the program was doing with it. */
    static void callHandler(CodeBuilder code, Label handler, Computer.ZeroPageUse zeroPage) {
        int first = zeroPage.temporaries();
        List<Integer> saved = List.of(first, first + 1, first + 2, first + 3, zeroPage.stack() + 1);
        saved.forEach(address -> code.zeroPage(LDA, address).implied(PHA));
        for (int page = 0; page < HANDLER_PAGES; page++) {
            code.zeroPage(INC, zeroPage.stack() + 1);
        }
        code.to(JSR, handler);
        for (int i = saved.size() - 1; i >= 0; i--) {
            code.implied(PLA).zeroPage(STA, saved.get(i));
        }
    }

    /** Keeps A and Y on the way in, and all the registers on the way back. */
    public List<Item> deepen() {
        CodeBuilder code = new CodeBuilder();
        code.zeroPage(STA, keptA).zeroPage(STY, keptY);
        takeReturnAddress(code);
        code.immediate(LDY, 0);
        Label out = code.here();
        code.implied(PLA).through(STA, pointer).implied(INY, TSX);
        code.low(CPX, new Expression(floor, 2)).to(BCC, out);
        code.implied(TYA).through(STA, pointer);
        advance(code);
        Label resume = new Label();
        Label finish = new Label();
        code.to(JSR, resume);

        code.zeroPage(STA, keptA).zeroPage(STY, keptY);
        code.zeroPage(DEC, pointer + 1)
                .immediate(LDY, 255)
                .through(LDA, pointer)
                .zeroPage(STA, spare);
        Label back = code.here();
        code.implied(DEY)
                .through(LDA, pointer)
                .implied(PHA)
                .zeroPage(DEC, spare)
                .to(BNE, back);
        retreat(code);
        code.to(JMP, finish);

        code.mark(resume);
        giveReturnAddress(code);
        code.mark(finish).zeroPage(LDY, keptY).zeroPage(LDA, keptA).implied(RTS);
        return code.items();
    }

    /** See {@link StackRoutines}. */
    public List<Item> stash() {
        CodeBuilder code = new CodeBuilder();
        takeReturnAddress(code);
        code.immediate(LDY, 0);
        Label out = code.here();
        code.implied(PLA)
                .through(STA, pointer)
                .implied(INY)
                .immediate(CPY, StackRoutines.CHUNK)
                .to(BCC, out);
        code.implied(DEY, TYA);
        advance(code);
        giveReturnAddress(code);
        return code.implied(RTS).items();
    }

    public List<Item> unstash() {
        CodeBuilder code = new CodeBuilder();
        takeReturnAddress(code);
        code.zeroPage(DEC, pointer + 1).immediate(LDY, 0);
        Label back = code.here();
        code.implied(DEY)
                .through(LDA, pointer)
                .implied(PHA)
                .immediate(CPY, -StackRoutines.CHUNK)
                .to(BNE, back);
        retreat(code);
        giveReturnAddress(code);
        return code.implied(RTS).items();
    }

    private void takeReturnAddress(CodeBuilder code) {
        code.implied(PLA).zeroPage(STA, spare).implied(PLA).zeroPage(STA, spare + 1);
    }

    private void giveReturnAddress(CodeBuilder code) {
        code.zeroPage(LDA, spare + 1).implied(PHA).zeroPage(LDA, spare).implied(PHA);
    }

    /** Adds A and the carry, which is set, to the pointer. */
    private void advance(CodeBuilder code) {
        Label done = new Label();
        code.zeroPage(ADC, pointer).zeroPage(STA, pointer).to(BCC, done).zeroPage(INC, pointer + 1);
        if (handler != null) {
            code.zeroPage(LDA, pointer + 1).high(CMP, limit).to(BCC, done);
            empty(code.add(unwind), zeroPage);
            code.to(JMP, handler);
        }
        code.mark(done);
    }

    /** Adds Y to the pointer, which has been moved a page down. */
    private void retreat(CodeBuilder code) {
        Label done = new Label();
        code.implied(TYA, CLC)
                .zeroPage(ADC, pointer)
                .zeroPage(STA, pointer)
                .to(BCC, done)
                .zeroPage(INC, pointer + 1);
        code.mark(done);
    }
}
