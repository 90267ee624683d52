package ual.testbench.library;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;

/** Makes arguments for the library. */
final class Dice {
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
        return quote(text());
    }

    String text() {
        return bytes(9, "aaabb11 AZ.-]^$(%\t\0\u007f\u00e9");
    }

    String numeral() {
        String digits = pick(
                bytes(3, "01239afFgxb -"),
                bytes(11, "0123456789"),
                "429496729" + below(10),
                "0x" + bytes(10, "0fF8"),
                "0B" + "1".repeat(30 + below(4)));
        return bytes(1, " \t") + bytes(1, "+-") + digits + bytes(1, " \n");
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

    static String quote(String bytes) {
        StringBuilder text = new StringBuilder("\"");
        for (char c : bytes.toCharArray()) {
            text.append(c < ' ' || c > '~' || c == '"' ? String.format(Locale.ROOT, "\\x%02X", (int) c) : c);
        }
        return text.append('"').toString();
    }
}
