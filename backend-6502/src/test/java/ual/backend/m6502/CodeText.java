package ual.backend.m6502;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/**
 * Finished code as text, with a line or a semicolon after each item. Numbers are decimal. A call or a return passes A. A
 * last {@code !} marks a sum that stays in range, and {@code ?} a volatile access. Other routines' names are capitalised.
 */
public final class CodeText {
    private static final Pattern OPERAND = Pattern.compile("([#(]?)(\\w+)(\\)?(?:,[xy])?)");

    private final Map<String, Label> labels = new HashMap<>();
    private final Map<Label, String> names = new HashMap<>();

    public List<Item> parse(String text) {
        List<Item> items = new ArrayList<>();
        for (String line : List.of(text.strip().split("\\s*[;\n]\\s*"))) {
            items.add(line.endsWith(":") ? label(line.substring(0, line.length() - 1)) : instruction(line));
        }
        return items;
    }

    public Label label(String name) {
        Label label = labels.computeIfAbsent(name, key -> new Label(Character.isUpperCase(key.charAt(0)) ? key : ""));
        names.put(label, name);
        return label;
    }

    public Instruction instruction(String line) {
        Mnemonic mnemonic = Mnemonic.valueOf(line.substring(0, 3).toUpperCase(Locale.ROOT));
        Matcher operand = OPERAND.matcher(line.substring(3));
        Instruction instruction;
        if (!operand.find()) {
            instruction = Instruction.of(mnemonic);
        } else if (Character.isDigit(operand.group(2).charAt(0))) {
            int number = Integer.parseInt(operand.group(2));
            Mode mode =
                    switch (operand.group(1) + operand.group(3)) {
                        case "#" -> Mode.IMMEDIATE;
                        case ",x" -> Mode.ABSOLUTE_X;
                        case ",y" -> Mode.ABSOLUTE_Y;
                        case "(),y" -> Mode.INDIRECT_Y;
                        default -> number < 256 ? Mode.ZERO_PAGE : Mode.ABSOLUTE;
                    };
            instruction = Instruction.of(mnemonic, mode, Expression.of(number));
        } else {
            instruction = Instruction.to(mnemonic, label(operand.group(2)));
        }
        return instruction
                .with(mnemonic == Mnemonic.JSR || mnemonic == Mnemonic.RTS ? Resource.A : 0)
                .with(line.endsWith("!") ? Instruction.IN_RANGE : line.endsWith("?") ? Instruction.VOLATILE : 0);
    }

    public String print(List<Item> items) {
        StringBuilder text = new StringBuilder();
        for (Item item : items) {
            text.append(item instanceof Instruction instruction ? "  " + print(instruction) : name((Label) item) + ":");
            text.append('\n');
        }
        return text.toString();
    }

    private String name(Label label) {
        return names.computeIfAbsent(label, key -> "new");
    }

    private String print(Instruction instruction) {
        Expression operand = instruction.operand();
        String value = operand.symbol() instanceof Label label ? name(label) : Integer.toString(operand.offset());
        return instruction.mnemonic().name().toLowerCase(Locale.ROOT)
                + switch (instruction.mode()) {
                    case IMPLIED -> "";
                    case IMMEDIATE -> " #" + value;
                    case ABSOLUTE_X -> " " + value + ",x";
                    case ABSOLUTE_Y -> " " + value + ",y";
                    case INDIRECT_Y -> " (" + value + "),y";
                    default -> " " + value;
                }
                + (instruction.is(Instruction.IN_RANGE) ? " !" : instruction.is(Instruction.VOLATILE) ? " ?" : "");
    }
}
