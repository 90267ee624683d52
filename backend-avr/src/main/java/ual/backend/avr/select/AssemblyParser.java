package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ual.backend.avr.isa.Core;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Registers;
import ual.ir.Assembly;
import ual.ir.Place;
import ual.ir.Rejection;

/** Reads inline assembly, by matching each line against the texts of the instruction table. */
final class AssemblyParser {
    /** A register by its number, or, if {@code slot} is not negative, that byte of a variable. */
    record Register(int slot, int number) {
        static final Register UNUSED = new Register(-1, 0);
    }

    /** An instruction, and the line that it is on. A port's number stands where a register's would. */
    record Parsed(Opcode opcode, Register d, Register r, int k, int line) {}

    private static final Pattern LABEL = Pattern.compile("\\s*([A-Za-z_.][\\w.]*)\\s*:");
    private static final Pattern REGISTER = Pattern.compile("r([12]?\\d|3[01])|\\{(\\d+)(?:\\.(\\d))?\\}");
    private static final Pattern NUMBER =
            Pattern.compile("(-?)(?:(?:0x|\\$)([0-9a-f]{1,7})|0b([01]{1,28})|(\\d{1,9}))");
    private static final Set<Opcode> LEAVING =
            EnumSet.of(Opcode.RCALL, Opcode.CALL, Opcode.JMP, Opcode.IJMP, Opcode.RET, Opcode.RETI);
    private static final Set<Opcode> SKIPS =
            EnumSet.of(Opcode.CPSE, Opcode.SBRC, Opcode.SBRS, Opcode.SBIC, Opcode.SBIS);
    private static final Map<String, String> ON_ITSELF = Map.of("lsl", "add", "rol", "adc", "clr", "eor", "tst", "and");
    private static final Map<String, String> SYNONYMS = Map.of("brcs", "brlo", "brcc", "brsh", "sbr", "ori");
    private static final Map<String, String> HALVES =
            Map.of("xl", "r26", "xh", "r27", "yl", "r28", "yh", "r29", "zl", "r30", "zh", "r31");

    private final Assembly assembly;
    private final Place place;
    private final Core core;
    private final List<Parsed> instructions = new ArrayList<>();
    private final Map<String, Integer> labels = new HashMap<>();
    private final Map<Integer, String> targets = new TreeMap<>();
    private final List<Integer> addresses = new ArrayList<>(List.of(0));
    private int line;

    AssemblyParser(Assembly assembly, Place place, Core core) {
        this.assembly = assembly;
        this.place = place;
        this.core = core;
    }

    /** Throws a {@link Rejection} at the first line that is wrong. */
    List<Parsed> parse() {
        for (String text : assembly.text().lines().toList()) {
            parseLine(text.split(";", -1)[0].toLowerCase(Locale.ROOT));
            line++;
        }
        targets.forEach((index, label) -> {
            Parsed branch = instructions.get(index);
            line = branch.line();
            Integer address = labels.get(label);
            if (address == null) {
                throw error("there is no label `" + label + "` in this assembly");
            }
            int distance = address - addresses.get(index + 1);
            int reach = 1 << (branch.opcode().width('K') - 1);
            if (distance < -reach || distance >= reach) {
                throw error("`" + label + "` is " + Math.abs(distance) + " words away, too far for this instruction");
            }
            instructions.set(index, new Parsed(branch.opcode(), branch.d(), branch.r(), distance, line));
        });
        if (!instructions.isEmpty()
                && SKIPS.contains(instructions.get(instructions.size() - 1).opcode())) {
            line = instructions.get(instructions.size() - 1).line();
            throw error("the assembly ends in a skip, with no instruction to skip");
        }
        return instructions;
    }

    private void parseLine(String text) {
        String rest = text;
        for (Matcher label = LABEL.matcher(rest); label.lookingAt(); label = LABEL.matcher(rest)) {
            if (labels.put(label.group(1), addresses.get(instructions.size())) != null) {
                throw error("the label `" + label.group(1) + "` is defined twice");
            }
            rest = rest.substring(label.end());
        }
        if (rest.isBlank()) {
            return;
        }
        List<String> words = withoutAliases(words(rest));
        String expected = "";
        for (Opcode opcode : Opcode.values()) {
            List<String> form = words(opcode.text());
            if (form.get(0).equals(words.get(0))) {
                if (LEAVING.contains(opcode)) {
                    throw error(
                            "inline assembly cannot use `" + words.get(0) + "`: it may only jump to its own labels");
                }
                if (hasShape(words, form)) {
                    add(opcode, words, form);
                    return;
                }
                expected += (expected.isEmpty() ? "`" : " or `")
                        + opcode.text()
                                .replace("D", "Rd")
                                .replace(", R", ", Rr")
                                .replace("Rrd", "Rd") + "`";
            }
        }
        throw error(
                expected.isEmpty()
                        ? "`" + words.get(0) + "` is not an AVR instruction that ual knows"
                        : "expected " + expected);
    }

    /** The mnemonic, then the operands without spaces. */
    private static List<String> words(String text) {
        String[] parts = text.strip().split("\\s+", 2);
        List<String> words = new ArrayList<>(List.of(parts[0]));
        if (parts.length > 1) {
            words.addAll(List.of(parts[1].replaceAll("\\s", "").split(",", -1)));
        }
        return words;
    }

    private List<String> withoutAliases(List<String> words) {
        String mnemonic = words.get(0);
        words.replaceAll(word -> HALVES.getOrDefault(word, word));
        if (ON_ITSELF.containsKey(mnemonic) && words.size() == 2) {
            return List.of(ON_ITSELF.getOrDefault(mnemonic, mnemonic), words.get(1), words.get(1));
        }
        if (mnemonic.equals("ser") && words.size() == 2) {
            return List.of("ldi", words.get(1), "255");
        }
        if (mnemonic.equals("cbr") && words.size() == 3) {
            return List.of("andi", words.get(1), Integer.toString(~number(words.get(2), -128, 255) & 0xFF));
        }
        if (mnemonic.equals("lpm") && words.size() == 1) {
            return List.of("lpm", "r0", "z");
        }
        if ((mnemonic.equals("ld") || mnemonic.equals("st")) && (words.contains("y") || words.contains("z"))) {
            words.replaceAll(word -> word.equals("y") || word.equals("z") ? word + "+0" : word);
            mnemonic += "d";
        }
        words.set(0, SYNONYMS.getOrDefault(mnemonic, mnemonic));
        return words;
    }

    private static boolean hasShape(List<String> words, List<String> form) {
        for (int i = 1; i < form.size() && words.size() == form.size(); i++) {
            String expected = form.get(i);
            boolean matches =
                    switch (expected) {
                        case "D", "R" -> REGISTER.matcher(words.get(i)).matches();
                        case "K", "P" -> true;
                        case "Y+K", "Z+K" ->
                            words.get(i).startsWith(expected.substring(0, 2).toLowerCase(Locale.ROOT));
                        default -> words.get(i).equalsIgnoreCase(expected);
                    };
            if (!matches) {
                return false;
            }
        }
        return words.size() == form.size();
    }

    private void add(Opcode opcode, List<String> words, List<String> form) {
        if (opcode.effect() == Opcode.Effect.MULTIPLIES && !core.hasMultiplier()) {
            throw error("the " + core.part() + " has no multiplier");
        }
        Register d = Register.UNUSED;
        Register r = Register.UNUSED;
        int k = 0;
        int most = (1 << opcode.width('K')) - 1;
        for (int i = 1; i < form.size(); i++) {
            String word = words.get(i);
            switch (form.get(i)) {
                case "D" -> d = register(word, opcode);
                case "R" -> r = register(word, opcode);
                case "P" -> d = new Register(-1, number(word, 0, 31));
                case "Y+K", "Z+K" -> k = number(word.substring(2), 0, most);
                case "K" -> {
                    if (opcode.isRelative()) {
                        targets.put(instructions.size(), word);
                    } else {
                        k = number(word, most == 0xFF ? -128 : 0, most) & most;
                    }
                }
                default -> {}
            }
        }
        if (d.slot() < 0 && opcode.writesRegister() && d.number() == Registers.ZERO) {
            throw error("r2 must stay 0");
        }
        if (d.slot() < 0 && d.number() / 2 * 2 == opcode.steppedPointer()) {
            throw error("the result is undefined, as the register is part of the pointer that steps");
        }
        addresses.add(addresses.get(instructions.size()) + opcode.size() / 2);
        instructions.add(new Parsed(opcode, d, r, k, line));
    }

    private Register register(String word, Opcode opcode) {
        Matcher match = REGISTER.matcher(word);
        if (match.matches() && match.group(1) == null) {
            return new Register(
                    Integer.parseInt(match.group(2)), match.group(3) == null ? 0 : Integer.parseInt(match.group(3)));
        }
        int number = Integer.parseInt(word.substring(1));
        if (!opcode.registers().contains(number)) {
            List<Integer> allowed = opcode.registers().toList();
            String which = allowed.contains(allowed.get(0) + 1) ? "" : "an even one of ";
            throw error("this instruction cannot take " + word + ", only " + which + "r" + allowed.get(0) + " to r"
                    + allowed.get(allowed.size() - 1));
        }
        return new Register(-1, number);
    }

    private int number(String word, int least, int most) {
        Matcher match = NUMBER.matcher(word);
        if (match.matches()) {
            int group = match.group(2) != null ? 2 : match.group(3) != null ? 3 : 4;
            int number = Integer.parseInt(match.group(1) + match.group(group), group == 2 ? 16 : group == 3 ? 2 : 10);
            if (least <= number && number <= most) {
                return number;
            }
        }
        throw error("expected a number from " + least + " to " + most);
    }

    private Rejection error(String cause) {
        return assembly.reject(place, line, cause);
    }
}
