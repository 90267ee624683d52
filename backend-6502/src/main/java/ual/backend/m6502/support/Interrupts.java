package ual.backend.m6502.support;

import static ual.backend.m6502.isa.Mnemonic.AND;
import static ual.backend.m6502.isa.Mnemonic.BCC;
import static ual.backend.m6502.isa.Mnemonic.BNE;
import static ual.backend.m6502.isa.Mnemonic.CLD;
import static ual.backend.m6502.isa.Mnemonic.CLI;
import static ual.backend.m6502.isa.Mnemonic.JMP;
import static ual.backend.m6502.isa.Mnemonic.JSR;
import static ual.backend.m6502.isa.Mnemonic.LDA;
import static ual.backend.m6502.isa.Mnemonic.LSR;
import static ual.backend.m6502.isa.Mnemonic.ORA;
import static ual.backend.m6502.isa.Mnemonic.PHA;
import static ual.backend.m6502.isa.Mnemonic.PHP;
import static ual.backend.m6502.isa.Mnemonic.PLA;
import static ual.backend.m6502.isa.Mnemonic.RTI;
import static ual.backend.m6502.isa.Mnemonic.RTS;
import static ual.backend.m6502.isa.Mnemonic.SEI;
import static ual.backend.m6502.isa.Mnemonic.STA;
import static ual.backend.m6502.isa.Mnemonic.TAX;
import static ual.backend.m6502.isa.Mnemonic.TAY;
import static ual.backend.m6502.isa.Mnemonic.TSX;

import java.util.List;
import java.util.Map;
import ual.backend.m6502.isa.Mode;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/**
 * Calls the handlers. The KERNAL saves A, X and Y and jumps through a vector, which the program takes over while it runs.
 *
 * <p>The handler {@code raster} runs for the video chip, and {@code timer} and {@code tick} for timer A of the first
 * CIA. That is the KERNAL's own timer: with a {@code timer} handler the board package scans the keyboard, and otherwise
 * the KERNAL's routine follows, with interrupts on so that it does not delay a raster line.
 *
 * <p>Some KERNAL calls turn interrupts on. So each goes through a wrapper, which notes in a byte that they are meant to
 * be off. An interrupt that finds that byte set returns at once with interrupts off, and stays pending.
 */
public final class Interrupts {
    public static final String RASTER = "raster";
    public static final String TIMER = "timer";
    public static final String TICK = "tick";

    private static final Expression VECTOR = Expression.of(0x0314);
    private static final Expression VIDEO_FLAGS = Expression.of(0xD019);
    private static final Expression VIDEO_MASK = Expression.of(0xD01A);
    private static final Expression TIMER_LATCH = Expression.of(0xDC04);
    private static final Expression TIMER_FLAGS = Expression.of(0xDC0D);
    /** Cycles in a sixtieth of a second, as the KERNAL sets them on a PAL machine. */
    private static final int JIFFY = 16_421;
    /** Indexed by the stack pointer, the interrupted status register, above Y, X and A. */
    private static final Expression SAVED_STATUS = Expression.of(0x0104);

    private static final int INTERRUPTS_OFF = 4;

    private final Map<String, Label> handlers;
    private final boolean handlersRecurse;
    private final Label entry = new Label("interrupt.enter");
    private final Label chain = new Label();
    private final Label afterRom = new Label();
    private final Expression held = new Expression(entry, 1);
    private final Expression oldVector = new Expression(chain, 1);

    public Interrupts(Map<String, Label> handlers, boolean handlersRecurse) {
        this.handlers = handlers;
        this.handlersRecurse = handlersRecurse;
    }

    public Label entry() {
        return entry;
    }

    /** Leaves interrupts off. */
    void install(CodeBuilder code) {
        code.implied(SEI).immediate(LDA, 0).with(STA, Mode.ABSOLUTE, held);
        copyVector(code, VECTOR, oldVector);
        code.low(LDA, Expression.of(entry)).with(STA, Mode.ABSOLUTE, VECTOR);
        code.high(LDA, Expression.of(entry)).with(STA, Mode.ABSOLUTE, VECTOR.plus(1));
    }

    /** Leaves interrupts on. */
    void remove(CodeBuilder code) {
        code.implied(SEI);
        if (handlers.containsKey(RASTER)) {
            code.immediate(LDA, 0).with(STA, Mode.ABSOLUTE, VIDEO_MASK);
        }
        if (handlers.containsKey(TIMER)) {
            code.immediate(LDA, JIFFY).with(STA, Mode.ABSOLUTE, TIMER_LATCH);
            code.immediate(LDA, JIFFY >> 8).with(STA, Mode.ABSOLUTE, TIMER_LATCH.plus(1));
        }
        copyVector(code, oldVector, VECTOR);
        code.implied(CLI);
    }

    private static void copyVector(CodeBuilder code, Expression from, Expression to) {
        for (int i = 0; i < 2; i++) {
            code.with(LDA, Mode.ABSOLUTE, from.plus(i)).with(STA, Mode.ABSOLUTE, to.plus(i));
        }
    }

    /** The code at {@link #entry}. */
    public List<Item> dispatch() {
        CodeBuilder code = new CodeBuilder();
        Label defer = new Label();
        Label done = new Label();
        code.immediate(LDA, 0).to(BNE, defer).implied(CLD);
        if (handlers.containsKey(RASTER)) {
            Label other = new Label();
            code.with(LDA, Mode.ABSOLUTE, VIDEO_FLAGS)
                    .with(AND, Mode.ABSOLUTE, VIDEO_MASK)
                    .implied(LSR)
                    .to(BCC, other);
            call(code, RASTER);
            code.to(JMP, done).mark(other);
        }
        code.with(LDA, Mode.ABSOLUTE, TIMER_FLAGS).implied(LSR).to(BCC, done);
        call(code, TICK);
        call(code, TIMER);
        if (handlers.containsKey(TIMER)) {
            code.to(JMP, done);
        } else {
            code.implied(CLI);
        }
        code.mark(chain).with(JMP, Mode.ABSOLUTE, Expression.of(0xFFFF));
        code.mark(defer).implied(TSX).with(LDA, Mode.ABSOLUTE_X, SAVED_STATUS);
        code.immediate(ORA, INTERRUPTS_OFF).with(STA, Mode.ABSOLUTE_X, SAVED_STATUS);
        code.mark(done).implied(PLA, TAY, PLA, TAX, PLA, RTI);

        Label restore = new Label();
        code.mark(afterRom)
                .implied(SEI, PHA)
                .with(LDA, Mode.ABSOLUTE, held)
                .immediate(AND, INTERRUPTS_OFF)
                .to(BNE, restore);
        code.with(STA, Mode.ABSOLUTE, held).implied(PLA, CLI, RTS);
        code.mark(restore).immediate(LDA, 0).with(STA, Mode.ABSOLUTE, held).implied(PLA, RTS);
        return code.items();
    }

    private void call(CodeBuilder code, String name) {
        Label handler = handlers.get(name);
        if (handler != null && handlersRecurse) {
            DeepStack.enterHandler(code);
            code.to(JSR, handler);
            DeepStack.leaveHandler(code);
        } else if (handler != null) {
            code.to(JSR, handler);
        }
    }

    /**
     * Calls a routine of the KERNAL, and keeps its registers and carry.
     *
     * @param holdsAlways whether no interrupt may come meanwhile, because a handler uses the KERNAL too
     */
    public List<Item> wrapper(int address, boolean holdsAlways) {
        CodeBuilder code = new CodeBuilder();
        code.implied(PHA, PHP, PLA).immediate(AND, INTERRUPTS_OFF);
        if (holdsAlways) {
            code.immediate(ORA, 1);
        }
        code.with(STA, Mode.ABSOLUTE, held).implied(PLA);
        return code.with(JSR, Mode.ABSOLUTE, Expression.of(address))
                .to(JMP, afterRom)
                .items();
    }
}
