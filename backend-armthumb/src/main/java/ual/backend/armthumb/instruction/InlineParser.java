package ual.backend.armthumb.instruction;

import static ual.backend.armthumb.instruction.Inline.FIRST_VARIABLE;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.ir.Assembly;
import ual.ir.Place;
import ual.ir.Rejection;

/** Reads inline assembly by matching each line against the texts of the {@link Form}s. */
public final class InlineParser {
    private static final String REGISTER = "(r\\d{1,2}|sp|lr|pc|ip|%\\d)";
    private static final String NUMBER = "#?(-?(?:0x[0-9a-f]{1,8}|0b[01]{1,32}|\\d{1,10}))";
    private static final Pattern LABEL = Pattern.compile("([.\\w]+):(.*)");
    private static final Pattern BRANCH = Pattern.compile("b([a-z]{2})? ([.\\w]+)");
    private static final Pattern LITERAL = Pattern.compile("ldr " + REGISTER + ",=" + NUMBER);
    private static final Pattern LISTED = Pattern.compile("r([0-7])(?:-r([0-7]))?");
    private static final int FORBIDDEN = Registers.bit(Registers.STACK_BOUND)
            | Registers.bit(Registers.SP)
            | Registers.bit(Registers.LR)
            | Registers.bit(Registers.PC);

    private final Assembly assembly;
    private final Place place;
    private final Core core;
    private final List<Inline.Statement> statements = new ArrayList<>();
    private final Set<String> labels = new HashSet<>();
    private final Map<String, Integer> firstJumps = new LinkedHashMap<>();
    private int line;
    private int pushed;

    private InlineParser(Assembly assembly, Place place, Core core) {
        this.assembly = assembly;
        this.place = place;
        this.core = core;
    }

    /**
     * Gives the code, with {@link Inline#FIRST_VARIABLE variables} as registers.
     *
     * @throws Rejection for a line that is no instruction, or that would upset the code around it
     */
    public static Inline parse(Assembly assembly, Place place, Core core) {
        return new InlineParser(assembly, place, core).parse();
    }

    private Rejection reject(String cause) {
        return assembly.reject(place, line, cause);
    }

    private Inline parse() {
        if (assembly.slots().size() > 8) {
            throw reject("this assembly has more variables than the eight low registers");
        }
        List<String> lines = assembly.expand((slot, part) -> part == Assembly.WHOLE ? "%" + slot : "%")
                .lines()
                .toList();
        for (line = 0; line < lines.size(); line++) {
            parseLine(lines.get(line).replaceFirst("(@|;|//).*", "").strip().toLowerCase(Locale.ROOT));
        }
        for (Map.Entry<String, Integer> jump : firstJumps.entrySet()) {
            if (!labels.contains(jump.getKey())) {
                line = jump.getValue();
                throw reject("there is no label '" + jump.getKey() + "' in this assembly");
            }
        }
        if (pushed != 0) {
            line = lines.size() - 1;
            throw reject("this assembly must take off the stack as much as it puts on");
        }
        return new Inline(statements, 0);
    }

    private void parseLine(String whole) {
        Matcher label = LABEL.matcher(whole);
        boolean isLabelled = label.matches();
        if (isLabelled) {
            if (!labels.add(label.group(1))) {
                throw reject("the label '" + label.group(1) + "' is defined twice");
            }
            statements.add(new Inline.Mark(label.group(1)));
        }
        String text = squeeze(isLabelled ? label.group(2) : whole);
        Matcher literal = LITERAL.matcher(text);
        Matcher branch = BRANCH.matcher(text);
        Condition condition = branch.matches() ? conditionNamed(branch.group(1)) : null;
        if (literal.matches()) {
            int register = register(literal.group(1));
            check(Plain.immediate(Form.MOVS_IMMEDIATE, register, 0), text);
            statements.add(new Inline.Load(register, number(literal.group(2))));
        } else if (condition != null) {
            firstJumps.putIfAbsent(branch.group(2), line);
            statements.add(new Inline.Jump(condition, branch.group(2)));
        } else if (!text.isEmpty()) {
            Plain instruction = instruction(text);
            check(instruction, text);
            pushed += instruction.pushedBytes();
            statements.add(new Inline.Execute(instruction));
        }
    }

    /** Leaves one space, after the mnemonic. */
    private static String squeeze(String text) {
        String[] parts = text.strip().split("\\s+|(?=\\{)", 2);
        return parts.length == 1 ? parts[0] : parts[0] + " " + parts[1].replaceAll("\\s", "");
    }

    private static String mnemonic(String text) {
        return text.split(" ", 2)[0];
    }

    private static @Nullable Condition conditionNamed(@Nullable String suffix) {
        String name = suffix == null ? "" : suffix.replace("cs", "hs").replace("cc", "lo");
        for (Condition condition : Condition.values()) {
            if (condition.suffix().equals(name)) {
                return condition;
            }
        }
        return null;
    }

    private Plain instruction(String text) {
        String name = mnemonic(text).replace("mia", "m");
        List<Form> forms = new ArrayList<>(List.of(Form.values()));
        forms.removeIf(
                form -> !mnemonic(form.text()).equals(name) || form.text().endsWith("T"));
        if (name.equals("bx") || name.equals("bl") || name.equals("blx")) {
            throw reject("inline assembly cannot call or return");
        } else if (forms.isEmpty()) {
            throw reject("'" + name + "' is not a Thumb instruction that ual knows");
        } else if (!core.has(forms.get(0))) {
            throw reject("the Cortex-M0 has no '" + name + "'");
        }
        for (String spelling :
                spellings(name, text.substring(mnemonic(text).length()).strip())) {
            for (Form form : forms) {
                Plain plain = match(form, spelling);
                if (plain != null && asLow(plain).isEncodable()) {
                    return plain;
                }
            }
        }
        List<String> shapes = forms.stream().map(InlineParser::shape).distinct().toList();
        throw reject("these operands do not fit '" + name + "', which takes " + String.join(" or ", shapes));
    }

    /** The operands as written, then as the table has them where an assembler takes another spelling too. */
    private static List<String> spellings(String name, String operands) {
        List<String> spellings = List.of(
                operands,
                operands.replaceFirst("\\[(\\w+|%\\d)]", "[$1,0]"),
                operands.replaceFirst("^([^,]+),\\1,", "$1,"),
                operands.replaceFirst("^([^,]+),", "$1,$1,"),
                name.equals("muls") ? operands.replaceFirst("^([^,]+),([^,]+),\\1$", "$1,$2") : operands);
        return spellings.stream()
                .map(each -> (name + " " + each).strip())
                .distinct()
                .toList();
    }

    private static String shape(Form form) {
        StringBuilder shape = new StringBuilder();
        for (char letter :
                form.text().substring(mnemonic(form.text()).length()).strip().toCharArray()) {
            switch (letter) {
                case 'D', 'X', 'S', 'N', 'M' -> shape.append(form.limit(letter) == 8 ? "low" : "reg");
                case 'I' -> shape.append("0..").append((form.limit('I') - 1) * form.scale());
                case 'L' -> shape.append("{r0-r7}");
                default -> shape.append(letter);
            }
        }
        return shape.isEmpty() ? "none" : "'" + shape + "'";
    }

    private @Nullable Plain match(Form form, String text) {
        StringBuilder pattern = new StringBuilder();
        StringBuilder fields = new StringBuilder();
        for (char letter : squeeze(form.text()).replace("#", "").toCharArray()) {
            fields.append(Character.isUpperCase(letter) ? String.valueOf(letter) : "");
            switch (letter) {
                case 'D', 'X', 'S', 'N', 'M' -> pattern.append(REGISTER);
                case 'I' -> pattern.append(NUMBER);
                case 'L' -> pattern.append("\\{(.*)}");
                default -> pattern.append(Pattern.quote(String.valueOf(letter)));
            }
        }
        Matcher matcher = Pattern.compile(pattern.toString()).matcher(text);
        if (!matcher.matches()) {
            return null;
        }
        int[] values = new int[4];
        for (int i = 0; i < fields.length(); i++) {
            String operand = matcher.group(i + 1);
            switch (fields.charAt(i)) {
                case 'N' -> values[1] = register(operand);
                case 'M' -> values[2] = register(operand);
                case 'I' -> values[3] = number(operand);
                case 'L' -> values[3] = list(operand);
                default -> values[0] = register(operand);
            }
        }
        return new Plain(form, values[0], values[1], values[2], values[3]);
    }

    private int register(String name) {
        int number =
                switch (name) {
                    case "ip" -> 12;
                    case "sp" -> Registers.SP;
                    case "lr" -> Registers.LR;
                    case "pc" -> Registers.PC;
                    default -> Integer.parseInt(name.substring(1));
                };
        boolean isVariable = name.startsWith("%");
        if (number >= (isVariable ? assembly.slots().size() : 16)) {
            throw reject("there is no register '" + name + "'");
        }
        return isVariable ? FIRST_VARIABLE + number : number;
    }

    private int number(String text) {
        String digits = text.replace("-", "");
        int radix = digits.startsWith("0x") ? 16 : digits.startsWith("0b") ? 2 : 10;
        long value = Long.parseLong(radix == 10 ? digits : digits.substring(2), radix);
        if (value > 0xFFFF_FFFFL) {
            throw reject(text + " does not fit 32 bits");
        }
        return (int) (text.startsWith("-") ? -value : value);
    }

    private int list(String text) {
        int mask = 0;
        for (String entry : text.split(",", -1)) {
            Matcher range = LISTED.matcher(entry);
            if (!range.matches()) {
                throw reject("a list may hold only r0 to r7, and no variables");
            }
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            mask |= last < first ? 0 : (2 << last) - (1 << first);
        }
        return mask;
    }

    /** A variable gets a low register that the text does not name. */
    private static Plain asLow(Plain plain) {
        int unlisted = plain.form().has('L') ? Integer.numberOfTrailingZeros(~plain.number()) : 0;
        return plain.renamed(register -> register >= FIRST_VARIABLE ? unlisted : register);
    }

    private void check(Plain instruction, String text) {
        if (!asLow(instruction).isEncodable()) {
            throw reject("'" + mnemonic(text) + "' needs a low register here");
        }
        int named = instruction.namedRegisters();
        if ((instruction.writes() & FORBIDDEN) != 0 || Registers.has(named, Registers.PC)) {
            throw reject("inline assembly cannot change r11, sp or lr, or use pc");
        }
        if (instruction.form() == Form.STM && Registers.has(instruction.number(), instruction.first())) {
            throw reject("the base of 'stm' cannot be in its list");
        }
        for (int slot = 0; slot < assembly.slots().size(); slot++) {
            Assembly.Slot variable = assembly.slots().get(slot);
            if (Registers.has(instruction.writes(), FIRST_VARIABLE + slot) && !variable.isWritten()) {
                throw reject("this changes {" + variable.name() + "}; write it as {+" + variable.name() + "} or {="
                        + variable.name() + "}");
            }
        }
    }
}
