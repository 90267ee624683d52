package ual.testbench.library;

import static org.assertj.core.api.Assertions.assertThat;
import static ual.testbench.library.Dice.quote;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import ual.frontend.resolve.RuntimePackages;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Function;
import ual.frontend.tree.Kind;

/** The library as it is lowered, against the same as it is interpreted. */
class LibraryAgreementTest {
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
        assertAgreement("print()\n" + dice.several(80, () -> "print(tonumber(" + quote(dice.numeral()) + "))\n"));
    }

    @Property(tries = 120, seed = "6", shrinking = ShrinkingMode.OFF)
    void functionsOfValues(@ForAll long seed) {
        Dice dice = new Dice(seed);
        List<Function> functions = Stream.of(Function.BASE, "string", "str", "math")
                .flatMap(name -> RuntimePackages.ofInterpreter().publicFunctions(name).stream())
                .toList();
        Function function = functions.get(dice.below(functions.size()));
        assertAgreement(
                "print()\n" + dice.several(12, () -> "show(" + call(dice, function) + ")\n")
                        + "end\nfunction show(...)\nif type((...)) == \"array\" then for x in (...) do print(x) end end\nprint(...)");
    }

    private static String call(Dice dice, Function function) {
        String[] arguments = new String[function.contract().parameters().size()];
        for (int i = 0; i < arguments.length; i++) {
            Set<Kind> kinds = function.contract().parameters().get(i).kinds();
            Kind kind = kinds.equals(Contract.Terms.ANY.kinds()) ? null : Collections.min(kinds);
            String argument = kind == null || dice.below(25) == 0
                    ? dice.value()
                    : switch (kind) {
                        case STRING -> quote(dice.bytes(i == 0 ? 6 : 2, "aabZ,{"));
                        case ARRAY ->
                            "[" + dice.several(3, () -> dice.pick(dice.subject(), dice.integer()) + ", ") + "7]";
                        default -> function.name().equals("rep") ? dice.pick("-1", "0", "1", "5") : dice.integer();
                    };
            arguments[i] = "same(" + argument + ")";
        }
        if (function.packageName().equals("string")) {
            List<String> others = List.of(arguments).subList(1, arguments.length);
            return arguments[0] + ":" + function.name() + "(" + String.join(", ", others) + ")";
        }
        return dice.pick(function.spelling(), "same(" + function.spelling() + ")") + "(" + String.join(", ", arguments)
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
