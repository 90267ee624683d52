package ual.backend.m6502.inline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.ir.Assembly;
import ual.ir.Place;
import ual.ir.Rejection;

/** Parses one piece of inline assembly. The bytes of the slots become ports, in order and low byte first. */
public final class AssemblyParser {
    private static final Pattern LABEL = Pattern.compile("\\s*([A-Za-z_]\\w*)\\s*:");
    private static final Pattern TOKEN = Pattern.compile("\\s*(;.*|\\{\\d+(?:\\.\\d)?\\}|'.'|[$%.]?\\w+|\\S)");

    /** An operand: a byte of a slot, or else a label or nothing, plus a number. */
    private record Sum(int slot, @Nullable Label label, int offset) {}

    private final Assembly assembly;
    private final Place place;
    private final Map<String, Label> labels = new HashMap<>();
    private final List<List<Label>> slotBytes = new ArrayList<>();
    private final Set<Label> pointers = new HashSet<>();
    private final List<Item> items = new ArrayList<>();
    private final List<String> tokens = new ArrayList<>();
    private int line;
    private int next;

    private AssemblyParser(Assembly assembly, Place place) {
        this.assembly = assembly;
        this.place = place;
        for (Assembly.Slot slot : assembly.slots()) {
            List<Label> bytes = new ArrayList<>();
            for (int i = 0; i < slot.type().bytes(); i++) {
                bytes.add(new Label());
            }
            slotBytes.add(bytes);
        }
    }

    /**
     * Gives the code, with labels of its own.
     *
     * @throws Rejection if a line is not an instruction of the 6502
     */
    public static InlineCode parse(Assembly assembly, Place place) {
        AssemblyParser parser = new AssemblyParser(assembly, place);
        List<String> lines = assembly.text().lines().toList();
        for (parser.line = 0; parser.line < lines.size(); parser.line++) {
            Matcher label = LABEL.matcher(lines.get(parser.line));
            if (label.lookingAt() && parser.labels.put(label.group(1), new Label()) != null) {
                throw parser.error("the label `" + label.group(1) + "` is defined twice");
            }
        }
        for (parser.line = 0; parser.line < lines.size(); parser.line++) {
            parser.parseLine(lines.get(parser.line));
        }
        return new InlineCode(parser.items, parser.ports());
    }

    private List<InlineCode.Port> ports() {
        List<InlineCode.Port> ports = new ArrayList<>();
        int inputs = 0;
        int outputs = 0;
        for (int i = 0; i < slotBytes.size(); i++) {
            Assembly.Slot slot = assembly.slots().get(i);
            for (Label symbol : slotBytes.get(i)) {
                int input = slot.isRead() ? inputs++ : InlineCode.NONE;
                int output = slot.isWritten() ? outputs++ : InlineCode.NONE;
                ports.add(new InlineCode.Port(symbol, input, output, pointers.contains(symbol)));
            }
        }
        return ports;
    }

    private Rejection error(String cause) {
        return assembly.reject(place, line, cause);
    }

    private void parseLine(String text) {
        Matcher label = LABEL.matcher(text);
        boolean isLabelled = label.lookingAt();
        if (isLabelled) {
            items.add(labels.get(label.group(1)));
        }
        tokens.clear();
        next = 0;
        Matcher token = TOKEN.matcher(isLabelled ? text.substring(label.end()) : text);
        while (token.find() && !token.group(1).startsWith(";")) {
            tokens.add(token.group(1));
        }
        if (accept(".byte")) {
            do {
                items.add(new Directive.Word(1, 0, Expression.of(immediateNumber(sum()))));
            } while (accept(","));
        } else if (!tokens.isEmpty()) {
            items.add(instruction(mnemonic(tokens.get(next++))).at(place));
        }
        if (next < tokens.size()) {
            throw error("the instruction goes on after its operand");
        }
    }

    private Mnemonic mnemonic(String name) {
        for (Mnemonic mnemonic : Mnemonic.values()) {
            if (mnemonic.name().equalsIgnoreCase(name)) {
                return mnemonic;
            }
        }
        throw error("the line does not start with an instruction of the 6502");
    }

    private boolean accept(String wanted) {
        boolean isThere = next < tokens.size() && tokens.get(next).equalsIgnoreCase(wanted);
        next += isThere ? 1 : 0;
        return isThere;
    }

    private void expect(String wanted) {
        if (!accept(wanted)) {
            throw error("expected `" + wanted + "` in the operand");
        }
    }

    private Instruction instruction(Mnemonic mnemonic) {
        if (next == tokens.size() || (mnemonic.has(Mode.ZERO_PAGE) && tokens.size() == 2 && accept("a"))) {
            return make(mnemonic, Mode.IMPLIED, Expression.of(0));
        }
        if (accept("#")) {
            return immediate(mnemonic);
        }
        if (accept("(")) {
            return indirect(mnemonic);
        }
        Sum sum = sum();
        if (mnemonic.has(Mode.RELATIVE)) {
            if (sum.label() == null) {
                throw error("a branch goes to a label of the same assembly");
            }
            return make(mnemonic, Mode.RELATIVE, address(sum));
        }
        if (!accept(",")) {
            return direct(mnemonic, sum, Mode.ZERO_PAGE, Mode.ABSOLUTE);
        }
        if (sum.slot() >= 0) {
            throw error("a variable cannot be indexed, as its bytes need not lie together");
        }
        if (accept("x")) {
            return direct(mnemonic, sum, Mode.ZERO_PAGE_X, Mode.ABSOLUTE_X);
        }
        expect("y");
        return direct(mnemonic, sum, Mode.ZERO_PAGE_Y, Mode.ABSOLUTE_Y);
    }

    private Instruction immediate(Mnemonic mnemonic) {
        boolean isHigh = accept(">");
        boolean isHalf = isHigh || accept("<");
        Sum sum = sum();
        Expression value = isHalf && sum.slot() < 0 ? address(sum) : Expression.of(immediateNumber(sum));
        if (value.isNumber()) {
            return make(mnemonic, Mode.IMMEDIATE, Expression.of((value.offset() >> (isHigh ? 8 : 0)) & 0xFF));
        }
        return make(mnemonic, Mode.IMMEDIATE, value).with(isHigh ? Instruction.HIGH_BYTE : 0);
    }

    private int immediateNumber(Sum sum) {
        if (sum.slot() >= 0) {
            throw error("a variable lies in zero page, and is read without `#`");
        }
        if (sum.label() != null || sum.offset() < -128 || sum.offset() > 255) {
            throw error("the value does not fit in a byte; `<` and `>` give the halves of an address");
        }
        return sum.offset() & 0xFF;
    }

    private Instruction direct(Mnemonic mnemonic, Sum sum, Mode inZeroPage, Mode anywhere) {
        Instruction instruction =
                make(mnemonic, isInZeroPage(sum) && mnemonic.has(inZeroPage) ? inZeroPage : anywhere, address(sum));
        if (sum.slot() >= 0) {
            Assembly.Slot slot = assembly.slots().get(sum.slot());
            if ((instruction.writes() & Resource.OPERAND) != 0 && !slot.isWritten()) {
                throw error("this changes `" + slot.name() + "`, which is only read: write `{+" + slot.name() + "}`");
            }
        }
        return instruction;
    }

    private Instruction indirect(Mnemonic mnemonic) {
        Sum sum = sum();
        Mode mode = Mode.INDIRECT_X;
        if (accept(",")) {
            expect("x");
            expect(")");
        } else {
            expect(")");
            mode = accept(",") ? Mode.INDIRECT_Y : Mode.INDIRECT;
        }
        if (mode == Mode.INDIRECT_Y) {
            expect("y");
        }
        if (mode != Mode.INDIRECT && !isInZeroPage(sum)) {
            throw error("a pointer must lie in zero page");
        }
        if (mode == Mode.INDIRECT && (sum.label() != null || (sum.slot() < 0 && (sum.offset() & 0xFF) == 0xFF))) {
            throw error("the vector may lie at the end of a page, where the 6502 reads its second byte wrongly");
        }
        Expression address = address(sum);
        if (sum.slot() >= 0) {
            if (sum.offset() % 2 != 0 || slotBytes.get(sum.slot()).size() < 2) {
                throw error("a pointer takes two bytes of a variable, from an even one on");
            }
            pointers.add(slotBytes.get(sum.slot()).get(sum.offset()));
        }
        return make(mnemonic, mode, address);
    }

    private static boolean isInZeroPage(Sum sum) {
        return sum.slot() >= 0 || (sum.label() == null && sum.offset() >= 0 && sum.offset() < 256);
    }

    private Instruction make(Mnemonic mnemonic, Mode mode, Expression operand) {
        if (!mnemonic.has(mode)) {
            String name = mnemonic.name().toLowerCase(Locale.ROOT);
            throw error("`" + name + (mode == Mode.IMPLIED ? "` needs an operand" : "` does not take such an operand"));
        }
        return Instruction.of(mnemonic, mode, operand);
    }

    private Expression address(Sum sum) {
        if (sum.slot() < 0) {
            if (sum.label() == null && (char) sum.offset() != sum.offset()) {
                throw error("an address is from 0 to $FFFF");
            }
            return new Expression(sum.label(), sum.offset());
        }
        List<Label> bytes = slotBytes.get(sum.slot());
        if (sum.offset() < 0 || sum.offset() >= bytes.size()) {
            throw error("`" + assembly.slots().get(sum.slot()).name() + "` has no byte " + sum.offset());
        }
        return Expression.of(bytes.get(sum.offset()));
    }

    private Sum sum() {
        String first = next < tokens.size() ? tokens.get(next) : "";
        Label label = labels.get(first);
        int slot = -1;
        int offset;
        if (first.length() > 2 && first.startsWith("{")) {
            String[] parts = first.substring(1, first.length() - 1).split("\\.", -1);
            slot = Integer.parseInt(parts[0]);
            offset = parts.length > 1 ? Integer.parseInt(parts[1]) : 0;
            next++;
        } else if (label != null) {
            offset = 0;
            next++;
        } else {
            offset = accept("-") ? -number() : number();
        }
        while (true) {
            if (accept("+")) {
                offset += number();
            } else if (accept("-")) {
                offset -= number();
            } else {
                return new Sum(slot, label, offset);
            }
        }
    }

    private int number() {
        String text = next < tokens.size() ? tokens.get(next++) : "";
        if (text.length() == 3 && text.startsWith("'")) {
            return text.charAt(1);
        }
        int radix = text.startsWith("$") || text.startsWith("0x") ? 16 : text.startsWith("%") ? 2 : 10;
        try {
            int value = Integer.parseInt(text.substring(radix == 10 ? 0 : text.startsWith("0x") ? 2 : 1), radix);
            if (value > 0xFFFF) {
                throw error("a number is at most $FFFF");
            }
            return value;
        } catch (NumberFormatException e) {
            boolean isName = !text.isEmpty() && Character.isLetter(text.charAt(0));
            throw error(isName ? "there is no label `" + text + "`; a variable stands in braces" : "expected a number");
        }
    }
}
