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
import static ual.backend.m6502.isa.Mnemonic.LDX;
import static ual.backend.m6502.isa.Mnemonic.LDY;
import static ual.backend.m6502.isa.Mnemonic.PHA;
import static ual.backend.m6502.isa.Mnemonic.PLA;
import static ual.backend.m6502.isa.Mnemonic.RTS;
import static ual.backend.m6502.isa.Mnemonic.STA;
import static ual.backend.m6502.isa.Mnemonic.STY;
import static ual.backend.m6502.isa.Mnemonic.TSX;
import static ual.backend.m6502.isa.Mnemonic.TXS;
import static ual.backend.m6502.isa.Mnemonic.TYA;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.arrange.StackRoutines;
import ual.backend.m6502.isa.Mode;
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

    private static final int POINTER = ZeroPage.STACK_POINTER;
    private static final int KEPT_A = ZeroPage.TEMPORARIES;
    private static final int KEPT_Y = KEPT_A + 1;
    private static final int RESUME = KEPT_A + 2;
    private static final int COUNT = RESUME;
    private static final List<Integer> HANDLER_SAVES = List.of(KEPT_A, KEPT_Y, RESUME, RESUME + 1, POINTER + 1);

    private final Label floor;
    private final Expression limit;
    private final @Nullable Label handler;
    private final Expression stackAtStart;

    /**
     * Describes a program's stack.
     *
     * @param top where it must end
     * @param isInterrupted whether a handler may use it too
     * @param handler where to go when it is full; null if it cannot be
     * @param stackAtStart the byte that holds the hardware stack pointer as the program found it
     */
    public DeepStack(
            Label floor, Expression top, boolean isInterrupted, @Nullable Label handler, Expression stackAtStart) {
        this.floor = floor;
        limit = top.plus(-256 * (isInterrupted ? 1 + HANDLER_PAGES : 1));
        this.handler = handler;
        this.stackAtStart = stackAtStart;
    }

    /** Any low byte will do. */
    static void empty(CodeBuilder code) {
        code.high(LDA, new Expression(Symbol.Boundary.STACK_LIMIT, 255)).zeroPage(STA, POINTER + 1);
    }

    /** Lets a handler use the stack, whatever the program was doing with it. */
    static void enterHandler(CodeBuilder code) {
        for (int address : HANDLER_SAVES) {
            code.zeroPage(LDA, address).implied(PHA);
        }
        for (int page = 0; page < HANDLER_PAGES; page++) {
            code.zeroPage(INC, POINTER + 1);
        }
    }

    static void leaveHandler(CodeBuilder code) {
        for (int i = HANDLER_SAVES.size() - 1; i >= 0; i--) {
            code.implied(PLA).zeroPage(STA, HANDLER_SAVES.get(i));
        }
    }

    /** Keeps A and Y on the way in, and all the registers on the way back. */
    public List<Item> deepen() {
        CodeBuilder code = new CodeBuilder();
        code.zeroPage(STA, KEPT_A).zeroPage(STY, KEPT_Y);
        takeReturnAddress(code);
        code.immediate(LDY, 0);
        Label out = code.here();
        code.implied(PLA).through(STA, POINTER).implied(INY, TSX);
        code.low(CPX, new Expression(floor, 2)).to(BCC, out);
        code.implied(TYA).through(STA, POINTER);
        advance(code);
        Label resume = new Label();
        Label finish = new Label();
        code.to(JSR, resume);

        code.zeroPage(STA, KEPT_A).zeroPage(STY, KEPT_Y);
        code.zeroPage(DEC, POINTER + 1)
                .immediate(LDY, 255)
                .through(LDA, POINTER)
                .zeroPage(STA, COUNT);
        Label back = code.here();
        code.implied(DEY)
                .through(LDA, POINTER)
                .implied(PHA)
                .zeroPage(DEC, COUNT)
                .to(BNE, back);
        retreat(code);
        code.to(JMP, finish);

        code.mark(resume);
        giveReturnAddress(code);
        code.mark(finish).zeroPage(LDY, KEPT_Y).zeroPage(LDA, KEPT_A).implied(RTS);
        return code.items();
    }

    /** See {@link StackRoutines}. */
    public List<Item> stash() {
        CodeBuilder code = new CodeBuilder();
        takeReturnAddress(code);
        code.immediate(LDY, 0);
        Label out = code.here();
        code.implied(PLA)
                .through(STA, POINTER)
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
        code.zeroPage(DEC, POINTER + 1).immediate(LDY, 0);
        Label back = code.here();
        code.implied(DEY)
                .through(LDA, POINTER)
                .implied(PHA)
                .immediate(CPY, -StackRoutines.CHUNK)
                .to(BNE, back);
        retreat(code);
        giveReturnAddress(code);
        return code.implied(RTS).items();
    }

    private static void takeReturnAddress(CodeBuilder code) {
        code.implied(PLA).zeroPage(STA, RESUME).implied(PLA).zeroPage(STA, RESUME + 1);
    }

    private static void giveReturnAddress(CodeBuilder code) {
        code.zeroPage(LDA, RESUME + 1).implied(PHA).zeroPage(LDA, RESUME).implied(PHA);
    }

    /** Adds A and the carry, which is set, to the pointer. */
    private void advance(CodeBuilder code) {
        Label done = new Label();
        code.zeroPage(ADC, POINTER).zeroPage(STA, POINTER).to(BCC, done).zeroPage(INC, POINTER + 1);
        if (handler != null) {
            code.zeroPage(LDA, POINTER + 1).high(CMP, limit).to(BCC, done);
            code.with(LDX, Mode.ABSOLUTE, stackAtStart).implied(TXS);
            empty(code);
            code.to(JMP, handler);
        }
        code.mark(done);
    }

    /** Adds Y to the pointer, which has been moved a page down. */
    private static void retreat(CodeBuilder code) {
        Label done = new Label();
        code.implied(TYA, CLC)
                .zeroPage(ADC, POINTER)
                .zeroPage(STA, POINTER)
                .to(BCC, done)
                .zeroPage(INC, POINTER + 1);
        code.mark(done);
    }
}
