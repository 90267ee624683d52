package ual.testbench.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.frontend.tree.Pattern;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;

/** The library's ual source, interpreted, against {@link JavaLibrary}, which shares no code with it. */
class JavaLibraryTest {
    private static final int PROGRAMS = 60;
    private static final int CALLS = 25;
    private static final String PRELUDE = """
            package main import "con" import "io" import "math" import "mem" import "str"
            function show(...)
              local first = ...
              print(...)
              if type(first) == "array" then for x in first do print(x) end end
              if type(first) == "function" then for a, b, c in first do print(a, b, c) end end
            end
            function both(result) return result.Ok, result.Err end
            file = {
              open = function(mode) local r = io.open("f", mode) opened = r.Ok or opened return r.Err end,
              read = function(what) return both(opened.read(what)) end,
              write = function(value) return both(opened:write(value)) end,
              close = function() return opened.close() end,
            }
            function main()
            opened = io.open("f").Ok opened.close()
            """;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tonumber",
                "assert pairs ipairs",
                "string.len string.sub string.byte string.upper string.lower string.rep",
                "string.find",
                "string.match",
                "string.gmatch",
                "str.Index str.Split str.Join str.Char",
                "math.Abs math.Min math.Max math.U8 math.I8 math.U16 math.I16",
                "math.Pow math.Sqrt",
                "math.Random math.Seed",
                "mem.Peek mem.Peek16 mem.Peek32 mem.Poke mem.Poke16 mem.Poke32 mem.Copy mem.Fill",
                "con.ReadLine con.ReadLine con.Key",
                "file.open file.read file.read file.read file.read file.write file.close"
            })
    void agreesOnGeneratedCalls(String names) {
        for (int seed = 0; seed < PROGRAMS; seed++) {
            Dice dice = new Dice(31L * names.hashCode() + 7919L * seed);
            String input = dice.several(20, () -> dice.pick("\r", "\n", "\r\n", "a", "x".repeat(dice.below(60))));
            String file = dice.bytes(12, "ab\r\n\n");
            JavaLibrary library = new JavaLibrary(input, file);
            StringBuilder program = new StringBuilder(PRELUDE);
            StringBuilder expected = new StringBuilder();
            try {
                for (int i = 0; i < CALLS; i++) {
                    String name = dice.pick(names.split(" ", -1));
                    Object[] arguments = arguments(dice, name);
                    program.append("show(").append(call(name, arguments)).append(")\n");
                    expected.append(shown(library.call(name, arguments)));
                }
            } catch (Fault e) {
                expected.append(e.report().replaceFirst("\n$", " at example.ual:\n"));
            }
            String output = Trial.of(program + "end\n")
                    .withInput(input)
                    .withFile("f", file)
                    .interpretedOutput();
            assertThat(output.replaceFirst("(example.ual:)\\d+\n$", "$1\n"))
                    .as("%s", program)
                    .isEqualTo(expected.toString());
        }
    }

    @Test
    void theWarningKnowsAMalformedPattern() {
        Dice dice = new Dice(1);
        for (int i = 0; i < 5000; i++) {
            String text = dice.bytes(7, "ab1%%[]()^$*-?.f");
            assertThat(Pattern.fault(text))
                    .as(text)
                    .isEqualTo(JavaPattern.parse(text, i % 2 == 0).malformed());
        }
    }

    private static Object[] arguments(Dice dice, String name) {
        String signature = JavaLibrary.signature(name);
        Object[] arguments = new Object[signature.length()];
        for (int i = 0; i < arguments.length; i++) {
            char letter = signature.charAt(i);
            boolean isReceiver = i == 0 && name.startsWith("string.");
            if (!isReceiver && dice.below(Character.isUpperCase(letter) ? 3 : 60) == 0) {
                arguments[i] = dice.below(20) == 0 ? new Object[0] : Nil.NIL;
            } else {
                arguments[i] = switch (Character.toLowerCase(letter)) {
                    case 'i' -> integer(dice, name, i);
                    case 's' -> string(dice, name, i);
                    case 'a' -> array(dice);
                    default -> value(dice, name);
                };
            }
        }
        return arguments;
    }

    private static int integer(Dice dice, String name, int position) {
        boolean isStored = position == 1 && !name.equals("mem.Copy");
        if (name.startsWith("mem.") && !isStored) {
            return position == 2 ? dice.below(30) - 1 : dice.below(JavaLibrary.MEMORY_BYTES / 2);
        }
        if (name.equals("string.rep") || (name.startsWith("string.") && dice.below(3) > 0)) {
            return dice.below(20) - 8;
        }
        int any = Long.decode(dice.integer()).intValue();
        return switch (dice.below(8) == 0 ? "" : name) {
            case "str.Char" -> any & 0xFF;
            case "math.Random" -> (any & 0xFFFF) + 1;
            case "math.Pow", "math.Sqrt" -> any & Integer.MAX_VALUE;
            default -> any;
        };
    }

    private static String string(Dice dice, String name, int position) {
        if (name.startsWith("file.")) {
            boolean isWrong = dice.below(20) == 0;
            return isWrong
                    ? dice.pick("", "r+", "x")
                    : name.equals("file.open")
                            ? dice.pick("r", "rb", "w", "ab")
                            : dice.pick("*l", "*line", "*a", "*all");
        }
        if (name.startsWith("str.")) {
            return dice.bytes(position == 0 ? 8 : 2, "aab,");
        }
        if (position == 0) {
            return dice.text();
        }
        return dice.below(12) == 0
                ? dice.bytes(5, "ab1%%[]()^$*-?.f\0")
                : dice.pick("", "", "^") + dice.pattern(2) + dice.pick("", "", "$");
    }

    private static Object[] array(Dice dice) {
        return Stream.generate(() -> dice.below(60) == 0 ? Nil.NIL : scalar(dice))
                .limit(dice.below(4))
                .toArray();
    }

    private static Object scalar(Dice dice) {
        return dice.below(2) == 0
                ? dice.text()
                : (Object) Long.decode(dice.integer()).intValue();
    }

    private static Object value(Dice dice, String name) {
        return switch (dice.below(20) == 0 ? "" : name) {
            case "tonumber" -> dice.numeral();
            case "ipairs" -> array(dice);
            case "string.find" -> dice.below(4) == 0 ? 1 : 0;
            default -> scalar(dice);
        };
    }

    private static String call(String name, Object[] arguments) {
        List<String> written =
                Arrays.stream(arguments).map(JavaLibraryTest::literal).toList();
        return name.startsWith("string.")
                ? "(" + written.get(0) + "):" + name.substring("string.".length()) + "("
                        + String.join(", ", written.subList(1, written.size())) + ")"
                : name + "(" + String.join(", ", written) + ")";
    }

    private static String literal(Object value) {
        if (value instanceof Object[] array) {
            return Arrays.stream(array).map(JavaLibraryTest::literal).collect(Collectors.joining(", ", "[", "]"));
        }
        return value instanceof String text ? Dice.quote(text) : Kinds.text(value);
    }

    private static String shown(Object[] results) {
        StringBuilder text = new StringBuilder(line(results));
        if (Kinds.at(results, 0) instanceof Object[] array) {
            Arrays.stream(array).forEach(item -> text.append(line(JavaLibrary.result(item))));
        } else if (Kinds.at(results, 0) instanceof Supplier<?> iterator) {
            for (Object[] round = (Object[]) iterator.get(); round[0] != Nil.NIL; round = (Object[]) iterator.get()) {
                text.append(line(JavaLibrary.results(round[0], Kinds.at(round, 1), Kinds.at(round, 2))));
            }
        }
        return text.toString();
    }

    private static String line(Object[] values) {
        return Arrays.stream(values)
                .map(value -> value instanceof Supplier ? "function" : Kinds.text(value))
                .collect(Collectors.joining(" ", "", "\n"));
    }
}
