package ual.backend.m6502.support;

import static ual.backend.m6502.isa.Mnemonic.BNE;
import static ual.backend.m6502.isa.Mnemonic.DEC;
import static ual.backend.m6502.isa.Mnemonic.DEX;
import static ual.backend.m6502.isa.Mnemonic.INC;
import static ual.backend.m6502.isa.Mnemonic.INY;
import static ual.backend.m6502.isa.Mnemonic.LDA;
import static ual.backend.m6502.isa.Mnemonic.LDX;
import static ual.backend.m6502.isa.Mnemonic.LDY;
import static ual.backend.m6502.isa.Mnemonic.RTS;
import static ual.backend.m6502.isa.Mnemonic.STA;
import static ual.backend.m6502.isa.Mnemonic.STX;
import static ual.backend.m6502.isa.Mnemonic.TAX;
import static ual.backend.m6502.isa.Mnemonic.TSX;
import static ual.backend.m6502.isa.Mnemonic.TXS;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.split.Products;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.ir.Data;

/**
 * The way from BASIC into the program and back. It does only what this program needs.
 *
 * @param leave where the way back starts
 * @param leavesFromCalls whether the program can end with return addresses on the stack
 * @param savedZeroPage where BASIC's zero page is kept, if the program borrows it
 * @param hidesBasic whether the program needs the RAM under BASIC's ROM
 */
public record Startup(
        Label leave, boolean leavesFromCalls, @Nullable Data savedZeroPage, boolean hidesBasic, boolean hasDeepStack) {
    public static final int LOAD_ADDRESS = 0x0801;
    public static final int SAVED_BYTES = ZeroPage.BASIC_END - ZeroPage.BASIC_START;

    private static final int SYS_TOKEN = 0x9E;
    private static final int LINE_BYTES = 12;
    /** The processor's port, whose lowest bit shows BASIC's ROM. It is set when BASIC starts the program. */
    private static final int BANKING = 0x01;

    private static final int MOST_UNROLLED_PAGES = 5;

    /** {@code 10 SYS2061}, and the end of the BASIC program. */
    public static List<Item> basicLine() {
        return List.of(
                new Directive.Word(2, 0, Expression.of(LOAD_ADDRESS + LINE_BYTES - 2)),
                new Directive.Word(2, 0, Expression.of(10)),
                new Directive.Bytes(new byte[] {(byte) SYS_TOKEN}),
                new Directive.Bytes(Integer.toString(LOAD_ADDRESS + LINE_BYTES).getBytes(StandardCharsets.US_ASCII)),
                new Directive.Bytes(new byte[3]));
    }

    /** The operand of the first instruction of the way back. */
    public Expression stackAtStart() {
        return new Expression(leave, 1);
    }

    /** Falls into the program's entry. */
    public List<Item> enter(int zeroedBytes, Map<Data, Integer> zeroPageData, @Nullable Data squares) {
        Assembly code = new Assembly();
        if (leavesFromCalls) {
            code.implied(TSX).with(STX, Mode.ABSOLUTE, stackAtStart());
        }
        if (hidesBasic) {
            code.zeroPage(DEC, BANKING);
        }
        copyZeroPage(code, true);
        SortedMap<Integer, List<Expression>> placesByValue = new TreeMap<>();
        zeroPageData.keySet().forEach(datum -> {
            byte[] contents = datum.section() == Data.Section.ZEROED ? new byte[datum.size()] : datum.contents();
            for (int i = 0; i < contents.length; i++) {
                placesByValue
                        .computeIfAbsent(contents[i] & 0xFF, key -> new ArrayList<>())
                        .add(new Expression(Symbol.of(datum), i));
            }
        });
        clear(code, zeroedBytes);
        placesByValue.forEach((value, places) -> {
            if (value != 0 || zeroedBytes == 0) {
                code.immediate(LDA, value);
            }
            places.forEach(place -> code.with(STA, Mode.ZERO_PAGE, place));
        });
        for (int plane = 0; squares != null && plane < Products.PLANES; plane++) {
            code.high(LDA, new Expression(Symbol.of(squares), plane * Products.PLANE_BYTES));
            code.zeroPage(STA, Products.POINTERS + 2 * plane + 1);
        }
        if (hasDeepStack) {
            DeepStack.empty(code);
        }
        return code.items();
    }

    /** Leaves 0 in A, if it does anything. */
    private static void clear(Assembly code, int count) {
        Expression start = Expression.of(Symbol.Boundary.DATA_END);
        int pages = (count + 255) / 256;
        if (pages > MOST_UNROLLED_PAGES) {
            int pointer = ZeroPage.TEMPORARIES;
            int skipped = 256 * pages - count;
            code.low(LDA, start.plus(-skipped)).zeroPage(STA, pointer);
            code.high(LDA, start.plus(-skipped)).zeroPage(STA, pointer + 1);
            code.immediate(LDX, pages).immediate(LDY, skipped).immediate(LDA, 0);
            Label again = code.here();
            code.through(STA, pointer).implied(INY).to(BNE, again);
            code.zeroPage(INC, pointer + 1).implied(DEX).to(BNE, again);
        } else if (count > 2) {
            int each = (count + pages - 1) / pages;
            code.immediate(LDA, 0);
            if (each == 256) {
                code.implied(TAX);
            } else {
                code.immediate(LDX, each);
            }
            Label again = code.here();
            for (int page = 0; page < pages; page++) {
                int first = Math.min(page * each, count - each);
                code.with(STA, Mode.ABSOLUTE_X, start.plus(each == 256 ? first : first - 1));
            }
            code.implied(DEX).to(BNE, again);
        } else if (count > 0) {
            code.immediate(LDA, 0);
            for (int i = 0; i < count; i++) {
                code.with(STA, Mode.ABSOLUTE, start.plus(i));
            }
        }
    }

    private void copyZeroPage(Assembly code, boolean saves) {
        if (savedZeroPage != null) {
            Expression original = Expression.of(ZeroPage.BASIC_START - 1);
            Expression copy = new Expression(Symbol.of(savedZeroPage), -1);
            code.immediate(LDX, SAVED_BYTES);
            Label again = code.here();
            code.with(LDA, saves ? Mode.ZERO_PAGE_X : Mode.ABSOLUTE_X, saves ? original : copy);
            code.with(STA, saves ? Mode.ABSOLUTE_X : Mode.ZERO_PAGE_X, saves ? copy : original);
            code.implied(DEX).to(BNE, again);
        }
    }

    /** The code at {@link #leave}. */
    public List<Item> exit() {
        Assembly code = new Assembly();
        if (leavesFromCalls) {
            code.immediate(LDX, 0).implied(TXS);
        }
        copyZeroPage(code, false);
        if (hidesBasic) {
            code.zeroPage(INC, BANKING);
        }
        return code.implied(RTS).items();
    }
}
