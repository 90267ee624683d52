package ual.backend.m6502.support;

import static ual.backend.m6502.isa.Mnemonic.BCS;
import static ual.backend.m6502.isa.Mnemonic.BNE;
import static ual.backend.m6502.isa.Mnemonic.CLD;
import static ual.backend.m6502.isa.Mnemonic.DEX;
import static ual.backend.m6502.isa.Mnemonic.INC;
import static ual.backend.m6502.isa.Mnemonic.INY;
import static ual.backend.m6502.isa.Mnemonic.JMP;
import static ual.backend.m6502.isa.Mnemonic.LDA;
import static ual.backend.m6502.isa.Mnemonic.LDX;
import static ual.backend.m6502.isa.Mnemonic.LDY;
import static ual.backend.m6502.isa.Mnemonic.RTS;
import static ual.backend.m6502.isa.Mnemonic.STA;
import static ual.backend.m6502.isa.Mnemonic.STX;
import static ual.backend.m6502.isa.Mnemonic.TSX;
import static ual.backend.m6502.isa.Mnemonic.TXS;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.split.Products;
import ual.backend.m6502.support.Computer.Launcher;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.ir.Data;

/**
 * The way into the program and out of it. It does only what this program needs, and sets up all its data, so that it can
 * be run again without being loaded again.
 *
 * @param leave where the way out starts
 * @param leavesFromCalls whether the program can end with return addresses on the stack
 * @param keptStack where the stack pointer is kept, if the code is in ROM
 * @param savedZeroPage where the machine's zero page is kept, if the program borrows it
 * @param uncovered null unless the program needs the RAM under a ROM
 * @param squares the tables for multiplying, if there are any
 */
public record Startup(
        Computer computer,
        Label leave,
        boolean leavesFromCalls,
        @Nullable Expression keptStack,
        @Nullable Data savedZeroPage,
        Computer.@Nullable Covered uncovered,
        boolean hasDeepStack,
        @Nullable Data squares,
        @Nullable Interrupts interrupts) {
    /** Bytes to be copied, or cleared if there is no source. */
    public record Fill(@Nullable Symbol source, Symbol target, int count) {}

    private static final int SYS_TOKEN = 0x9E;
    private static final int MOST_UNROLLED_PAGES = 5;

    /** The address of the first instruction. A line of BASIC has eight bytes beside that number's digits. */
    static int entry(Launcher launcher, int origin) {
        int least = origin + 8;
        return launcher != Launcher.BASIC
                ? origin
                : least
                        + Integer.toString(least + Integer.toString(least).length())
                                .length();
    }

    /** What comes before it: nothing, or such as {@code 10 SYS2061} and the end of the BASIC program. */
    public static List<Item> header(Launcher launcher, int origin) {
        int entry = entry(launcher, origin);
        return launcher != Launcher.BASIC
                ? List.of()
                : List.of(
                        new Directive.Word(2, 0, Expression.of(entry - 2)),
                        new Directive.Word(2, 0, Expression.of(10)),
                        new Directive.Bytes(new byte[] {(byte) SYS_TOKEN}),
                        new Directive.Bytes(Integer.toString(entry).getBytes(StandardCharsets.US_ASCII)),
                        new Directive.Bytes(new byte[3]));
    }

    private boolean ownsMachine() {
        return computer.launcher() == Launcher.RESET;
    }

    /** Code in RAM keeps it as the operand of the first instruction of the way out. */
    private Expression stackAtStart() {
        return keptStack == null ? new Expression(leave, 1) : keptStack;
    }

    /** Puts the stack pointer back as the program found it. */
    public List<Item> unwind() {
        Instruction load =
                ownsMachine() ? Instruction.immediate(LDX, 0xFF) : Instruction.of(LDX, Mode.ABSOLUTE, stackAtStart());
        return List.of(load, Instruction.of(TXS));
    }

    /** Falls into the program's entry. */
    public List<Item> enter(List<Fill> fills, Map<Data, Integer> zeroPageData) {
        CodeBuilder code = new CodeBuilder();
        if (ownsMachine()) {
            code.implied(CLD).add(unwind());
        } else if (leavesFromCalls) {
            code.implied(TSX).with(STX, Mode.ABSOLUTE, stackAtStart());
        }
        if (uncovered != null) {
            code.add(uncovered.open());
        }
        copyZeroPage(code, true);
        boolean holdsZero = false;
        for (Fill fill : fills) {
            if (fill.count() > 0) {
                fill(code, fill);
                holdsZero = fill.source() == null;
            }
        }
        setZeroPage(code, zeroPageData, holdsZero);
        for (int plane = 0; squares != null && plane < Products.PLANES; plane++) {
            code.high(LDA, new Expression(Symbol.of(squares), plane * Products.PLANE_BYTES));
            code.zeroPage(STA, computer.addresses().products() + 2 * plane + 1);
        }
        if (hasDeepStack) {
            DeepStack.empty(code, computer.zeroPage());
        }
        if (interrupts != null) {
            interrupts.install(code);
        }
        return code.items();
    }

    private static void setZeroPage(CodeBuilder code, Map<Data, Integer> zeroPageData, boolean holdsZero) {
        SortedMap<Integer, List<Expression>> placesByValue = new TreeMap<>();
        for (Data datum : zeroPageData.keySet()) {
            byte[] contents = datum.section() == Data.Section.ZEROED ? new byte[datum.size()] : datum.contents();
            for (int i = 0; i < contents.length; i++) {
                placesByValue
                        .computeIfAbsent(contents[i] & 0xFF, key -> new ArrayList<>())
                        .add(new Expression(Symbol.of(datum), i));
            }
        }
        placesByValue.forEach((value, places) -> {
            if (value != 0 || !holdsZero) {
                code.immediate(LDA, value);
            }
            places.forEach(place -> code.with(STA, Mode.ZERO_PAGE, place));
        });
    }

    private void fill(CodeBuilder code, Fill fill) {
        Symbol source = fill.source();
        int count = fill.count();
        int pages = (count + 255) / 256;
        if (pages > MOST_UNROLLED_PAGES) {
            fillThroughPointers(code, fill, pages);
            return;
        }
        int each = (count + pages - 1) / pages;
        boolean isLoop = count > (source == null ? 2 : 1);
        Mode mode = isLoop ? Mode.ABSOLUTE_X : Mode.ABSOLUTE;
        if (source == null) {
            code.immediate(LDA, 0);
        }
        if (isLoop) {
            code.immediate(LDX, each);
        }
        Label again = code.here();
        for (int part = 0; part < (isLoop ? pages : count); part++) {
            // X runs from the count down to 1, or from 0 round to 1. The last part may overlap the one before.
            int first = isLoop ? Math.min(part * each, count - each) - (each == 256 ? 0 : 1) : part;
            if (source != null) {
                code.with(LDA, mode, new Expression(source, first));
            }
            code.with(STA, mode, new Expression(fill.target(), first));
        }
        if (isLoop) {
            code.implied(DEX).to(BNE, again);
        }
    }

    /** Y starts part of the way through the first page, so that the last one is whole. */
    private void fillThroughPointers(CodeBuilder code, Fill fill, int pages) {
        Symbol source = fill.source();
        int to = computer.zeroPage().temporaries();
        int from = to + 2;
        int skipped = 256 * pages - fill.count();
        code.point(to, new Expression(fill.target(), -skipped));
        if (source == null) {
            code.immediate(LDA, 0);
        } else {
            code.point(from, new Expression(source, -skipped));
        }
        code.immediate(LDX, pages).immediate(LDY, skipped);
        Label again = code.here();
        if (source != null) {
            code.through(LDA, from);
        }
        code.through(STA, to).implied(INY).to(BNE, again);
        if (source != null) {
            code.zeroPage(INC, from + 1);
        }
        code.zeroPage(INC, to + 1).implied(DEX).to(BNE, again);
    }

    private void copyZeroPage(CodeBuilder code, boolean saves) {
        if (savedZeroPage != null) {
            Expression original = Expression.of(computer.zeroPage().borrowed().start() - 1);
            Expression copy = new Expression(Symbol.of(savedZeroPage), -1);
            code.immediate(LDX, savedZeroPage.size());
            Label again = code.here();
            code.with(LDA, saves ? Mode.ZERO_PAGE_X : Mode.ABSOLUTE_X, saves ? original : copy);
            code.with(STA, saves ? Mode.ABSOLUTE_X : Mode.ZERO_PAGE_X, saves ? copy : original);
            code.implied(DEX).to(BNE, again);
        }
    }

    /** The code at {@link #leave}. With {@code again}, it goes there in place of leaving if the carry is set. */
    public List<Item> exit(@Nullable Label again) {
        CodeBuilder code = new CodeBuilder();
        if (leavesFromCalls && !ownsMachine()) {
            code.add(keptStack == null ? List.of(Instruction.immediate(LDX, 0), Instruction.of(TXS)) : unwind());
        }
        if (interrupts != null) {
            interrupts.remove(code);
        }
        copyZeroPage(code, false);
        if (uncovered != null) {
            code.add(uncovered.close());
        }
        if (again != null) {
            code.to(BCS, again);
        }
        return (ownsMachine() ? code.to(JMP, code.here()) : code.implied(RTS)).items();
    }
}
