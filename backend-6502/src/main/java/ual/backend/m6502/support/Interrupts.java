package ual.backend.m6502.support;

import static ual.backend.m6502.isa.Mnemonic.AND;
import static ual.backend.m6502.isa.Mnemonic.BCC;
import static ual.backend.m6502.isa.Mnemonic.BNE;
import static ual.backend.m6502.isa.Mnemonic.CLD;
import static ual.backend.m6502.isa.Mnemonic.CLI;
import static ual.backend.m6502.isa.Mnemonic.JMP;
import static ual.backend.m6502.isa.Mnemonic.JSR;
import static ual.backend.m6502.isa.Mnemonic.LDA;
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
import static ual.backend.m6502.isa.Mnemonic.TXA;
import static ual.backend.m6502.isa.Mnemonic.TYA;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Mode;
import ual.codegen.Board;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/**
 * Calls the handlers. The 6502 has one interrupt, so each source is asked in turn whether it is the cause.
 *
 * <p>A machine's ROM may save A, X and Y and jump through a vector, which the program takes over while it runs. The source
 * which that ROM serves comes last. Unless its handler is there to do the ROM's work, the ROM's routine follows, with
 * interrupts on so that it does not delay the other sources.
 *
 * <p>Some calls of such a ROM turn interrupts on. So each goes through a wrapper, which notes in a byte that they are meant
 * to be off. An interrupt that finds that byte set returns at once with interrupts off, and stays pending.
 */
public final class Interrupts {
    /** Indexed by the stack pointer, the interrupted status register, above Y, X and A. */
    private static final Expression SAVED_STATUS = Expression.of(0x0104);

    private static final int INTERRUPTS_OFF = 4;

    private final Board board;
    private final Computer computer;
    private final Computer.Irq irq;
    private final SortedMap<String, Label> handlers;
    private final boolean handlersRecurse;
    private final boolean isInRom;
    private final Label entry = new Label("interrupt.enter");
    private final Label chain = new Label();
    private final Label afterRom = new Label();
    private final Expression held;
    private final Expression oldVector;

    /** Code in ROM needs three bytes of {@code variables}, at an even address. Code in RAM keeps them in its operands. */
    public Interrupts(
            Board board,
            Computer computer,
            SortedMap<String, Label> handlers,
            boolean handlersRecurse,
            @Nullable Expression variables) {
        this.board = board;
        this.computer = computer;
        this.handlers = handlers;
        this.handlersRecurse = handlersRecurse;
        irq = computer.irq();
        isInRom = variables != null;
        oldVector = variables == null ? new Expression(chain, 1) : variables;
        held = variables == null ? new Expression(entry, 1) : variables.plus(2);
    }

    public Label entry() {
        return entry;
    }

    /** Leaves interrupts off, as a reset does. */
    void install(CodeBuilder code) {
        if (irq.vector() != null) {
            Expression vector = Expression.of(irq.vector());
            code.implied(SEI).immediate(LDA, 0).with(STA, Mode.ABSOLUTE, held);
            copyVector(code, vector, oldVector);
            code.low(LDA, Expression.of(entry)).with(STA, Mode.ABSOLUTE, vector);
            code.high(LDA, Expression.of(entry)).with(STA, Mode.ABSOLUTE, vector.plus(1));
        }
    }

    /** Leaves interrupts on only for a machine's ROM. */
    void remove(CodeBuilder code) {
        code.implied(SEI);
        handlers.keySet().forEach(name -> code.add(irq.stops().getOrDefault(name, List.of())));
        if (irq.vector() != null) {
            copyVector(code, oldVector, Expression.of(irq.vector()));
            code.implied(CLI);
        }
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
        if (irq.vector() == null) {
            serve(code.implied(PHA, TXA, PHA, TYA, PHA, CLD), done);
            return code.mark(done).implied(PLA, TAY, PLA, TAX, PLA, RTI).items();
        }
        (isInRom ? code.with(LDA, Mode.ABSOLUTE, held) : code.immediate(LDA, 0)).to(BNE, defer);
        serve(code.implied(CLD), done);
        code.mark(chain)
                .with(JMP, isInRom ? Mode.INDIRECT : Mode.ABSOLUTE, isInRom ? oldVector : Expression.of(0xFFFF));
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

    /** Falls out if the machine's ROM is to go on. */
    private void serve(CodeBuilder code, Label done) {
        List<Integer> systems = board.vectors().getOrDefault(irq.system(), List.of());
        new TreeMap<>(irq.tests()).forEach((source, test) -> {
            List<Label> served = servedBy(source);
            if (!served.isEmpty() && !systems.contains(source)) {
                Label other = new Label();
                call(code.add(test).to(BCC, other), served);
                code.to(JMP, done).mark(other);
            }
        });
        for (int source : systems) {
            call(code.add(irq.tests().getOrDefault(source, List.of())).to(BCC, done), servedBy(source));
            if (handlers.containsKey(irq.system())) {
                code.to(JMP, done);
            } else {
                code.implied(CLI);
            }
        }
    }

    private List<Label> servedBy(int source) {
        return handlers.entrySet().stream()
                .filter(handler -> board.vectorsOf(handler.getKey()).contains(source))
                .map(Map.Entry::getValue)
                .toList();
    }

    private void call(CodeBuilder code, List<Label> served) {
        for (Label handler : served) {
            if (handlersRecurse) {
                DeepStack.callHandler(code, handler, computer.zeroPage());
            } else {
                code.to(JSR, handler);
            }
        }
    }

    /**
     * Calls a routine of the machine's ROM, and keeps its registers and carry.
     *
     * @param holdsAlways whether no interrupt may come meanwhile, because a handler uses that ROM too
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
