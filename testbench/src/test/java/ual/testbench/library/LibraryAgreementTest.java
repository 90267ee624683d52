package ual.testbench.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import ual.frontend.tree.Builtin;

/** The library in ual against the interpreter's, which shares no code with it. */
class LibraryAgreementTest {
    private static final List<String> ITEMS = List.of(
            "a", "b", "1", " ", ".", ".", "%a", "%d", "%s", "%w", "%l", "%u", "%p", "%x", "%c", "%g", "%A", "%D", "%S",
            "%W", "%P", "%.", "%-", "%z", "%%", "[ab]", "[^a]", "[a-c1]", "[%d ]", "[]a]", "[^]]", "[a-]", "[%]-]",
            "[+-%a]", "[(]");
    private static final List<String> EDGES = List.of(
            "0",
            "1",
            "-1",
            "2",
            "3",
            "-2",
            "-4",
            "9",
            "10",
            "65",
            "99",
            "100",
            "255",
            "256",
            "-256",
            "65535",
            "65536",
            "65537",
            "999999999",
            "1000000000",
            "-1000000000",
            "2147483647",
            "0x80000000");
    private static final List<String> OTHERS = List.of("nil", "[]", "[1, \"a\"]", "[nil]", "{}", "dstack", "main");

    private static final class Dice {
        private final Random random;

        Dice(long seed) {
            random = new Random(seed);
        }

        int below(int bound) {
            return random.nextInt(bound);
        }

        String pick(List<String> choices) {
            return choices.get(below(choices.size()));
        }

        String pick(String... choices) {
            return pick(List.of(choices));
        }

        String several(int most, Supplier<String> part) {
            StringBuilder text = new StringBuilder();
            for (int left = below(most + 1); left > 0; left--) {
                text.append(part.get());
            }
            return text.toString();
        }

        String bytes(int most, String alphabet) {
            return several(most, () -> String.valueOf(alphabet.charAt(below(alphabet.length()))));
        }

        String integer() {
            return below(4) > 0 ? pick(EDGES) : Integer.toString(random.nextInt() >> below(32));
        }

        String subject() {
            return quote(bytes(9, "aaabb11 AZ.-]^$(%\t\0\u007f\u00e9"));
        }

        String value() {
            return pick(integer(), integer(), subject(), pick(OTHERS));
        }

        String pattern(int depth) {
            return several(
                    3,
                    () -> depth > 0 && below(4) == 0
                            ? "(" + pattern(depth - 1) + ")"
                            : pick(ITEMS) + pick("", "", "*", "+", "-", "?"));
        }

        /** The literal itself, or the same string where the lowering cannot see it. */
        String perhapsHidden(String bytes) {
            return below(2) == 0 ? quote(bytes) : "same(" + quote(bytes) + ")";
        }
    }

    private static String quote(String bytes) {
        StringBuilder text = new StringBuilder("\"");
        for (char c : bytes.toCharArray()) {
            text.append(c < ' ' || c > '~' || c == '"' ? String.format(Locale.ROOT, "\\x%02X", (int) c) : c);
        }
        return text.append('"').toString();
    }

    private static Trial program(String body) {
        return Trial.of("""
                package main
                import "con"
                import "fmt"
                import "io"
                import "math"
                import "str"
                function same(x) return x end
                function main()
                """ + body + "\nend\n");
    }

    private static void assertAgreement(Trial trial, String body) {
        try {
            assertThat(trial.agreedOutput()).isNotEmpty();
        } catch (AssertionError disagreement) {
            throw new AssertionError(body, disagreement);
        }
    }

    private static void assertAgreement(String body) {
        assertAgreement(program(body), body);
    }

    private static String search(Dice dice, String pattern) {
        String subject = "same(" + dice.subject() + ")";
        String start = dice.pick("", "", ", 2", ", -3", ", 0", ", 10", ", " + dice.integer());
        return "print(" + subject + ":find(" + pattern + start + "))\n"
                + "print(" + subject + ":match(" + pattern + start + "))\n"
                + "for a, b, c in " + subject + ":gmatch(" + pattern + ") do print(a, b, c) end\n";
    }

    @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
    void patterns(@ForAll long seed) {
        Dice dice = new Dice(seed);
        String pattern = dice.perhapsHidden(dice.pick("", "", "^") + dice.pattern(2) + dice.pick("", "", "$"));
        assertAgreement(search(dice, pattern) + dice.several(10, () -> search(dice, pattern)));
    }

    @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
    void patternsThatMayBeMalformed(@ForAll long seed) {
        Dice dice = new Dice(seed);
        assertAgreement(search(dice, dice.perhapsHidden(dice.bytes(5, "ab1%%[]()^$*-?.f\0"))));
    }

    @Property(tries = 30, seed = "3", shrinking = ShrinkingMode.OFF)
    void formats(@ForAll long seed) {
        Dice dice = new Dice(seed);
        assertAgreement("print()\n"
                + dice.several(20, () -> {
                    String verb = dice.pick("d", "u", "x", "X", "b", "c", "s", "v");
                    String directive =
                            "%" + dice.bytes(2, "-00") + dice.pick("", "1", "2", "8", "8", "11", "40") + verb;
                    String format =
                            dice.perhapsHidden(dice.pick("", "<", "%%", "a\0b") + directive + dice.pick("", "|\n"));
                    String value = "sv".contains(verb) ? dice.value() : dice.integer();
                    String arguments = "(" + format + ", " + dice.pick(value, "same(" + value + ")") + ")";
                    return dice.pick("fmt.Printf" + arguments, "print(fmt.Sprintf" + arguments + ")") + "\n";
                }));
    }

    @Property(tries = 50, seed = "4", shrinking = ShrinkingMode.OFF)
    void formatsThatMayBeMalformed(@ForAll long seed) {
        Dice dice = new Dice(seed);
        String format = quote(dice.bytes(7, "%%%%-0259dsxcq\0"));
        assertAgreement("print()\nfmt.Printf(same(" + format + ")" + dice.several(3, () -> ", " + dice.value()) + ")");
    }

    @Property(tries = 10, seed = "5", shrinking = ShrinkingMode.OFF)
    void numbersAsText(@ForAll long seed) {
        Dice dice = new Dice(seed);
        assertAgreement("print()\n"
                + dice.several(80, () -> {
                    String digits = dice.pick(
                            dice.bytes(3, "01239afFgxb -"),
                            dice.bytes(11, "0123456789"),
                            "429496729" + dice.below(10),
                            "0x" + dice.bytes(10, "0fF8"),
                            "0B" + "1".repeat(30 + dice.below(4)));
                    return "print(tonumber("
                            + quote(dice.bytes(1, " \t") + dice.bytes(1, "+-") + digits + dice.bytes(1, " \n"))
                            + "))\n";
                }));
    }

    @Property(tries = 120, seed = "6", shrinking = ShrinkingMode.OFF)
    void functionsOfValues(@ForAll long seed) {
        Dice dice = new Dice(seed);
        List<Builtin> builtins = List.of(Builtin.values()).stream()
                .filter(builtin -> List.of("", "string", "str", "math").contains(builtin.owner()))
                .toList();
        Builtin builtin = builtins.get(dice.below(builtins.size()));
        assertAgreement(
                "print()\n" + dice.several(12, () -> "show(" + call(dice, builtin) + ")\n")
                        + "end\nfunction show(...)\nif type((...)) == \"array\" then for x in (...) do print(x) end end\nprint(...)");
    }

    private static String call(Dice dice, Builtin builtin) {
        String[] arguments = new String[builtin.parameterCount()];
        for (int i = 0; i < arguments.length; i++) {
            ual.frontend.tree.Kind kind = builtin.parameterKind(i);
            String argument = kind == null || dice.below(25) == 0
                    ? dice.value()
                    : switch (kind) {
                        case STRING -> quote(dice.bytes(i == 0 ? 6 : 2, "aabZ,{"));
                        case ARRAY ->
                            "[" + dice.several(3, () -> dice.pick(dice.subject(), dice.integer()) + ", ") + "7]";
                        default -> builtin == Builtin.STRING_REP ? dice.pick("-1", "0", "1", "5") : dice.integer();
                    };
            arguments[i] = "same(" + argument + ")";
        }
        if (builtin.owner().equals("string")) {
            List<String> others = List.of(arguments).subList(1, arguments.length);
            return arguments[0] + ":" + builtin.member() + "(" + String.join(", ", others) + ")";
        }
        return dice.pick(builtin.spelling(), "same(" + builtin.spelling() + ")") + "(" + String.join(", ", arguments)
                + ")";
    }

    @Property(tries = 20, seed = "7", shrinking = ShrinkingMode.OFF)
    void consoleInput(@ForAll long seed) {
        Dice dice = new Dice(seed);
        String input = dice.several(8, () -> dice.pick("\r", "\n", "\r\n", "a", "x".repeat(dice.below(60))));
        String body = "print()\n"
                + dice.several(9, () -> dice.below(5) == 0 ? "print(con.Key())\n" : "print(con.ReadLine())\n");
        assertAgreement(program(body).withInput(input), body + quote(input));
    }

    @Property(tries = 30, seed = "8", shrinking = ShrinkingMode.OFF)
    void embeddedFiles(@ForAll long seed) {
        Dice dice = new Dice(seed);
        String contents = dice.bytes(12, "ab\r\n\n");
        String mode = dice.below(3) > 0
                ? dice.pick("nil", "\"r\"", "\"rb\"")
                : dice.pick("\"w\"", "\"ab\"", "\"\"", "\"r+\"", "1");
        String body = "local r = io.open(" + quote(dice.pick("f", "f", "f", "g")) + ", " + mode + ")\n"
                + "print(r.Err)\nlocal file = r.Ok\n"
                + dice.several(
                        8,
                        () -> "r = file" + dice.pick(".", ":")
                                + dice.pick(
                                        "read()",
                                        "read()",
                                        "read(\"*l\")",
                                        "read(\"*line\")",
                                        "read(\"*a\")",
                                        "read(\"*all\")",
                                        "write(1)",
                                        "close()",
                                        dice.pick("read(1)", "read(\"x\")", "write()", "read()", "read()"))
                                + " or {}\nprint(r.Ok, r.Err)\n");
        assertAgreement(program(body).withFile("f", contents), body + quote(contents));
    }
}
